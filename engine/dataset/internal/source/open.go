package source

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/reading"
)

const (
	bufferSize = 64 << 10
	sniffSize  = 1024
	maxNesting = 3
)

var bzip2Magic = regexp.MustCompile(`^BZh[1-9]1AY&SY`)

// Options say what the user knows of a file.
type Options struct {
	// Path is where the file is, if anywhere, for advice on converting it.
	Path string
	// Sheet names a sheet of a workbook or a file of an archive.
	Sheet string
	// Lists means that rows are lists of any length, with no titles above them.
	Lists bool
	// Header is "yes" or "no" for whether there are names, or "" to detect it.
	Header string
	// KeepRows means that every row below the names is data.
	KeepRows bool
	// Transposed means that rows are variables, and NumbersAreData that a row of
	// different numbers is then no header.
	Transposed, NumbersAreData bool
	// Keys are names that the user expects in the header, or else, if the file is
	// transposed, at the start of a row.
	Keys []string
	// Progress, if set, is told how many bytes were read.
	Progress func(int64)
}

func (o Options) isKey(text string) bool {
	return slices.ContainsFunc(o.Keys, func(key string) bool { return strings.EqualFold(strings.TrimSpace(key), text) })
}

// opener takes the wrappings off a file, one after the other.
type opener struct {
	Options
	ctx       context.Context
	memory    *budget.Budget
	wrappings []string // from the outside in
	notes     []reading.Note
}

// Open finds the table in r, whatever its format. The caller must close it.
func Open(ctx context.Context, r io.Reader, memory *budget.Budget, o Options) (*Table, error) {
	ctx, stop := context.WithCancel(ctx)
	op := &opener{Options: o, ctx: ctx, memory: memory}
	table, err := op.open(r)
	if err == nil && op.Sheet != "" {
		err = advice.About("Sheet", "chooses within a workbook or an archive, but the file is "+table.Format)
	}
	if err == nil {
		table.Head = &Head{table: *table}
		err = table.locate(o)
	}
	if err != nil {
		stop()
		return nil, err
	}
	slices.Reverse(op.wrappings)
	table.Format = strings.Join(append([]string{table.Format}, op.wrappings...), ", ")
	table.notes = append(op.notes, table.notes...)
	table.stop = stop
	return table, nil
}

func (op *opener) open(input io.Reader) (*Table, error) {
	direct := rest(input)
	r := Watch(op.ctx, input, op.Progress)
	for range maxNesting {
		buffered := bufio.NewReaderSize(r, bufferSize)
		head, err := buffered.Peek(sniffSize)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		var table *Table
		switch {
		case bytes.HasPrefix(head, []byte("\x1f\x8b")):
			op.wrappings = append(op.wrappings, "packed with gzip")
			r, err = gzip.NewReader(buffered)
			if err != nil {
				return nil, fmt.Errorf("the gzip data is damaged: %w", err)
			}
		case bzip2Magic.Match(head):
			op.wrappings = append(op.wrappings, "packed with bzip2")
			r = bzip2.NewReader(buffered)
		case bytes.HasPrefix(head, []byte("PK\x03\x04")):
			r, table, err = op.openZip(buffered, direct)
			if table != nil || err != nil {
				return table, err
			}
		case bytes.HasPrefix(head, []byte(npyMagic)):
			return op.openArray(buffered)
		default:
			return op.openText(cell.Decode(buffered))
		}
		r, direct = op.guard(r), nil
	}
	return nil, errors.New("the file is an archive within archives; unpack it first")
}

// newTable returns a table whose rows are counted in the given unit.
func (op *opener) newTable(format, unit string) *Table {
	return &Table{Format: format, Unit: unit, Head: &Head{Cut: true}, lists: op.Lists, room: &rowRoom{ctx: op.ctx, memory: op.memory}}
}

// guard bounds what a compressed stream may grow to, and ends it with the context.
func (op *opener) guard(r io.Reader) io.Reader { return &unpacker{ctx: op.ctx, r: r} }

type unpacker struct {
	ctx  context.Context
	r    io.Reader
	size int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.r.Read(p)
	u.size += int64(n)
	switch {
	case u.ctx.Err() != nil:
		return 0, u.ctx.Err()
	case u.size > maxUnpacked:
		return 0, fmt.Errorf("the file unpacks to more than the limit of %d GiB", maxUnpacked>>30)
	case err != nil && !errors.Is(err, io.EOF):
		return n, fmt.Errorf("the compressed data is damaged or cut short: %w", err)
	}
	return n, err
}

// rowRoom charges for the buffers through which every row passes. They grow to
// hold the largest row, and stay that large.
type rowRoom struct {
	ctx     context.Context
	memory  *budget.Budget
	largest int
}

// fit makes sure that buffers of the given size are paid for.
func (r *rowRoom) fit(size int) error {
	if size <= bufferSize {
		return nil
	}
	more := max(size-r.largest, 0)
	r.largest += more
	return cmp.Or(r.ctx.Err(), r.memory.Take(more, 1))
}
