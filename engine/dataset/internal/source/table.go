package source

import (
	"errors"
	"fmt"
	"io"

	"isinglass/engine/dataset/internal/cell"
)

// ErrEmpty means that the input holds no row at all.
var ErrEmpty = errors.New("the file holds no data")

// Table yields the rows of a file, without titles, comments and empty rows.
// The first row may be a header.
type Table struct {
	// Width is the number of columns.
	Width int
	// Unit is what Record.Line counts: "line" or "row".
	Unit string
	// Array means that there is no header, and ByColumn that each record is a
	// column of the array.
	Array, ByColumn bool
	// Headed means that quotes or its width mark the first row as a header.
	Headed bool
	// Comment is the comment just above the table, if it has a cell a column.
	Comment *Record

	read     func(*Record) error
	ahead    []*Record
	spaced   bool // cells are separated by blanks
	minWidth int  // rows may stop here; the cells beyond are empty
	bits     bitColumn
	footer   *Record // the first line of text since the last row
	cells    int
	notes    []string
	disabled int // the first comment among the rows that is shaped like one
}

// Next fills r with the next row, or returns io.EOF.
func (t *Table) Next(r *Record) error {
	for {
		if len(t.ahead) > 0 {
			*r, t.ahead = *t.ahead[0], t.ahead[1:]
		} else if err := t.read(r); err != nil {
			return err
		}
		width, used := t.Width-t.bits.extra(), r.used()
		fits := r.Len() >= t.minWidth && used <= width
		switch {
		case used == 0:
			continue
		case r.hashed && (!fits || width == 1):
			t.sawComment(r, true)
			continue
		case used == 1 && (!fits || width == 1 && t.bits.length > 0 && len(r.Cell(0)) != t.bits.length) && isProse(r.Value(0)):
			if t.footer == nil {
				t.footer = r.Clone()
			}
			continue
		case t.footer != nil:
			return fmt.Errorf("%s %d is not a row of the table: it holds only %q", t.Unit, t.footer.Line, excerpt(t.footer))
		case !fits:
			return t.ragged(r, width)
		}
		if t.cells += t.Width; t.cells > MaxCells {
			return fmt.Errorf("the table has more than the limit of %d cells", MaxCells)
		}
		return t.bits.expand(r, width)
	}
}

// Notes says what was skipped or chosen. It is complete after io.EOF.
func (t *Table) Notes() []string {
	notes := t.notes
	if t.disabled > 0 {
		notes = append(notes, fmt.Sprintf("skipped comments that look like rows, the first on line %d", t.disabled))
	}
	if t.footer != nil {
		notes = append(notes, fmt.Sprintf("skipped the text below the table, from %s %d: %q", t.Unit, t.footer.Line, excerpt(t.footer)))
	}
	return notes
}

func (t *Table) sawComment(r *Record, started bool) {
	switch {
	case !started:
		t.Comment = r.Clone()
	case t.disabled == 0 && r.Len() > 1 && r.Value(r.Len()-1).IsCode() && (r.hashed || r.Value(r.Len()-2).IsCode()):
		t.disabled = r.Line
	}
}

func (t *Table) ragged(r *Record, width int) error {
	cells := "cells"
	if r.Len() == 1 {
		cells = "cell"
	}
	return fmt.Errorf("%s %d has %d %s where the table has %d; every row needs one cell a column, with NA for a missing one",
		t.Unit, r.Line, r.Len(), cells, width)
}

// readSample returns the first rows that are not empty.
func (t *Table) readSample() ([]*Record, error) {
	var sample []*Record
	for size := 0; len(sample) < sampleRows && (size < sampleBytes || len(sample) < sampleMinRows); {
		r := new(Record)
		if err := t.read(r); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if r.used() > 0 {
			sample = append(sample, r)
			size += len(r.text) + 4*len(r.ends)
		}
	}
	if len(sample) == 0 {
		return nil, ErrEmpty
	}
	return sample, nil
}

// isProse reports whether v is text that no row of data is likely to hold alone.
func isProse(v cell.Value) bool {
	return v.Kind == cell.Word && !v.IsCode() && !isBits([]byte(v.Text))
}

// excerpt returns the start of the first text in a row.
func excerpt(r *Record) string {
	for i := range r.Len() {
		if text := cell.Text(r.Cell(i)); text != "" {
			return fmt.Sprintf("%.40s", text)
		}
	}
	return ""
}
