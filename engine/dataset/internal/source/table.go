package source

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/workbook"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// ErrEmpty means that the input holds no row at all.
var ErrEmpty = errors.New("the file holds no data")

// Table yields the rows of data in a file, without its titles, headers, comments
// and empty rows.
type Table struct {
	// Format describes the file to its owner.
	Format string
	// Width is the number of columns, and 0 if the rows are lists.
	Width int
	// Unit is what Record.Line counts: "line" or "row".
	Unit string
	// Array means that there is no header, and ByColumn that each record is a
	// column of the array.
	Array, ByColumn bool
	// Names is the header, or nil.
	Names *Record
	// Tagged means that a survey tool marked the file as its export.
	Tagged bool
	// FirstLine is where the data start.
	FirstLine int
	// Head holds the first rows once they have been read.
	Head *Head
	// Comment is the comment just above the table, if it has a cell a column.
	Comment *Record
	// LikeLists means that the first rows look like lists of items.
	LikeLists bool

	read  func(*Record) error
	stop  func()
	room  *rowRoom
	sheet *workbook.Rows // nil in other formats

	ahead    []*Record
	lists    bool
	spaced   bool // cells are separated by blanks
	minWidth int  // rows may stop here; the cells beyond are empty
	inUse    int  // how many of the first columns hold more than a lone cell
	bits     bitColumn

	fault       error
	notes       []reading.Note
	emptyRows   int     // since the last row that readFilled returned
	footer      *Record // the first line of text since the last row
	disabled    int     // the first comment among the rows that is shaped like one
	remarks     int     // rows with something to the right of the table
	firstRemark string  // its place and text
}

// Close abandons any read that is under way.
func (t *Table) Close() { t.stop() }

// Next fills r with the next row, or returns io.EOF. It passes over rows that do
// not fit, so that the rest can be looked at, and then ends with the error for the
// first of them in place of io.EOF.
func (t *Table) Next(r *Record) error {
	for gap := 0; ; {
		if len(t.ahead) > 0 {
			*r, t.ahead = *t.ahead[0], t.ahead[1:]
		} else if err := t.readFilled(r); err != nil {
			return cmp.Or(t.fault, err)
		}
		gap += r.Gap
		if t.admit(r) {
			r.Gap = gap
			return nil
		}
	}
}

// readFilled reads the next row that is not empty, and counts those before it.
func (t *Table) readFilled(r *Record) error {
	for {
		if err := t.read(r); err != nil {
			return err
		}
		if !t.Head.Cut {
			t.Head.keep(r)
		}
		t.emptyRows += r.Gap
		if r.Used() > 0 {
			r.Gap, t.emptyRows = t.emptyRows, 0
			return nil
		}
		// In a table of text, a line without separators is spacing and not a row.
		if r.Len() > 1 || t.sheet != nil || t.lists {
			t.emptyRows++
		}
	}
}

// EmptyRowsBelow counts the empty rows that end the table. A sheet has no end,
// so there it is 0. It is known after io.EOF.
func (t *Table) EmptyRowsBelow() int {
	if t.sheet != nil || t.footer != nil {
		return 0
	}
	return t.emptyRows
}

// Notes says what was skipped or chosen. It is complete after io.EOF.
func (t *Table) Notes() []reading.Note {
	notes := slices.Clone(t.notes)
	if t.sheet != nil {
		notes = append(notes, t.sheetNotes()...)
	}
	if t.remarks > 0 {
		text := "skipped what stands beside the table in " + t.firstRemark
		if t.remarks > 1 {
			text += " and " + message.Plural(t.remarks-1, "more row")
		}
		notes = append(notes, advice.Note(text))
	}
	if t.disabled > 0 {
		notes = append(notes, advice.Note(fmt.Sprintf("skipped comments that look like rows, the first on line %d", t.disabled)))
	}
	if t.footer != nil {
		notes = append(notes, advice.Note(fmt.Sprintf("skipped the text below the table, from %s %d: %s", t.Unit, t.footer.Line, excerpt(t.footer))))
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

func (t *Table) failRagged(r *Record, width int) {
	t.fail(fmt.Errorf("%s %d has %s where the table has %d; every row needs one cell a column, with NA for a missing one",
		t.Unit, r.Line, message.Plural(r.Len(), "cell"), width))
}

// fail keeps the first error for a row that does not fit, or its deeper cause.
func (t *Table) fail(err error) {
	if t.fault == nil && t.LikeLists {
		t.fault = ListsNote
	}
	t.fault = cmp.Or(t.fault, err)
}

// readSample returns the first rows that are not empty. If one of them cannot
// be read, those above it are still worth a look, so the error waits its turn.
func (t *Table) readSample() ([]*Record, error) {
	var sample []*Record
	for size := 0; wantsMore(len(sample), size); {
		r := new(Record)
		err := t.readFilled(r)
		if errors.Is(err, io.EOF) && len(sample) == 0 {
			return nil, cmp.Or(t.FormulaError(), ErrEmpty)
		}
		if err != nil && len(sample) == 0 {
			return nil, err
		}
		if err != nil {
			t.read = func(*Record) error { return err }
			break
		}
		if err := t.room.memory.Take(r.Size(), 1); err != nil {
			return nil, err
		}
		sample = append(sample, r)
		size += r.length()
	}
	return sample, nil
}

// isProse reports whether v is text that no row of data is likely to hold alone.
func isProse(v cell.Value) bool {
	return v.Kind == cell.Word && !v.IsCode() && !isBits([]byte(v.Text))
}

// excerpt quotes the start of the first text in a row.
func excerpt(r *Record) string {
	for i := range r.Len() {
		if text := cell.Text(r.Cell(i)); text != "" {
			return message.Quote(text)
		}
	}
	return `""`
}
