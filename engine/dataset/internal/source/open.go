package source

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	bufferSize = 64 << 10
	sniffSize  = 1024
	maxNesting = 3
)

// Open finds the table in r, whatever its format.
func Open(ctx context.Context, r io.Reader) (*Table, error) {
	for range maxNesting {
		buffered := bufio.NewReaderSize(r, bufferSize)
		head, err := buffered.Peek(sniffSize)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		switch {
		case bytes.HasPrefix(head, []byte("\x1f\x8b")):
			unpacked, err := gzip.NewReader(buffered)
			if err != nil {
				return nil, fmt.Errorf("the gzip data is damaged: %w", err)
			}
			r = &unpacker{ctx: ctx, r: unpacked}
		case bytes.HasPrefix(head, []byte("PK\x03\x04")):
			member, workbook, err := openZip(buffered)
			if err != nil {
				return nil, err
			}
			if workbook != nil {
				return openWorkbook(ctx, workbook)
			}
			r = &unpacker{ctx: ctx, r: member}
		case bytes.HasPrefix(head, []byte(npyMagic)):
			return openArray(buffered)
		default:
			return openText(Decode(buffered))
		}
	}
	return nil, errors.New("the file is an archive within archives; unpack it first")
}

// unpacker bounds what a compressed stream may grow to.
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

// Decode drops a byte-order mark and turns UTF-16 and UTF-32 into UTF-8. Other
// bytes pass unchanged.
func Decode(r *bufio.Reader) *bufio.Reader {
	head, _ := r.Peek(sniffSize) // the next read meets the same error
	var wide encoding.Encoding
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		_, _ = r.Discard(3)
		return r
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		wide = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")), zerosOnlyAt(head, 1):
		wide = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zerosOnlyAt(head, 0):
		wide = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return r
	}
	return bufio.NewReader(wide.NewDecoder().Reader(r))
}

// zerosOnlyAt reports whether zero bytes fill most odd (1) or even (0) offsets
// and few others, as in UTF-16 text without a byte-order mark.
func zerosOnlyAt(head []byte, parity int) bool {
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	return zeros[parity]*4 > len(head) && zeros[1-parity]*20 < len(head)
}

// refuseForeign names the format of a file that is not a table of text.
func refuseForeign(head []byte) error {
	const advice = "save it as CSV, xlsx or NumPy .npy"
	controls := 0
	for _, c := range head {
		if c < '\a' || c > '\r' && c < 0x1a {
			controls++
		}
	}
	formats := [][2]string{
		{`{"`, "JSON"}, {"{\n", "JSON"}, {"{\r", "JSON"}, {"[[", "JSON"}, {"[{", "JSON"}, {"[\n", "JSON"}, {"[\r", "JSON"},
		{"[0", "JSON"}, {"[1", "JSON"}, {"[-", "JSON"}, {"[ ", "JSON"},
		{"<?xml", "XML"}, {"<!DOCTYPE", "HTML"}, {"<!doctype", "HTML"}, {"<html", "HTML"}, {"%PDF-", "PDF"},
		{"version https://git-lfs", "a Git LFS pointer to the data"},
	}
	binary := controls*50 > len(head)
	if binary {
		formats = [][2]string{
			{"\xd0\xcf\x11\xe0", "an old (.xls) or password-protected workbook"}, {"PAR1", "Parquet"},
			{"\x89HDF", "HDF5"}, {"MATLAB", "a MATLAB file"}, {"$FL", "an SPSS file"}, {"<stata_dta>", "a Stata file"},
			{"RDX", "an R data file"}, {"X\n", "an R data file"}, {"\x80", "a Python pickle"},
			{"BZh", "packed with bzip2"}, {"\xfd7zXZ", "packed with xz"}, {"\x28\xb5\x2f\xfd", "packed with zstd"},
			{"", "binary data of an unknown kind"},
		}
	}
	for _, format := range formats {
		if bytes.HasPrefix(head, []byte(format[0])) {
			return fmt.Errorf("the file is %s, not a table that can be read; %s", format[1], advice)
		}
	}
	return nil
}
