package workbook

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"isinglass/engine/internal/message"
)

// maxColumns is the width of a sheet, A to XFD.
const maxColumns = 1 << 14

// mostMerged ranges are remembered, which is more than any header has.
const mostMerged = 1 << 14

// Rows streams the rows of a sheet. Its fields describe what has been read so far.
type Rows struct {
	// Number is that of the last row, from 1. Empty rows may be passed over.
	Number int
	// HiddenRows counts the rows with values that are hidden or filtered out.
	HiddenRows int
	// HiddenColumns marks columns, from 0.
	HiddenColumns [maxColumns]bool
	// Uncalculated marks the columns that have a formula without a result.
	Uncalculated [maxColumns]bool

	book                  *Book
	sheet                 Sheet
	part                  *part
	sawData               bool
	givesZero, givesOther bool // some formula has the result 0, and some has another
	buffer                []byte
	merged                []string // ranges such as A2:A5
}

// Rows starts reading a sheet.
func (b *Book) Rows(sheet Sheet) *Rows { return &Rows{book: b, sheet: sheet} }

// ZerosStandIn reports whether the results of the formulas seem to be the zeros
// that some programs write in place of calculating them.
func (r *Rows) ZerosStandIn() bool { return r.book.stale && r.givesZero && !r.givesOther }

// MergedFrom returns a range of merged cells that starts in or below a row, or "".
// A sheet lists them after its last row.
func (r *Rows) MergedFrom(row int) string {
	for _, cells := range r.merged {
		corner, _, _ := strings.Cut(cells, ":")
		if top, _ := strconv.Atoi(strings.TrimLeftFunc(corner, unicode.IsLetter)); top >= row {
			return cells
		}
	}
	return ""
}

// Next hands put the cells of the next row that are not empty, from left to
// right, or returns io.EOF. The text is valid until put returns.
func (r *Rows) Next(put func(column int, text []byte) error) error {
	row, err := r.findRow()
	if errors.Is(err, io.EOF) {
		return err
	}
	if err != nil {
		return damaged(fmt.Sprintf("after row %d of the sheet %s", r.Number, message.Quote(r.sheet.Name)), err)
	}
	number, _ := strconv.ParseInt(attribute(row, "r"), 10, 32) // it is optional
	r.Number = max(int(number), r.Number+1)

	var putErr error
	column, filled := -1, false
	err = r.part.children(func(element xml.StartElement) (err error) {
		if element.Name.Local != "c" {
			return nil
		}
		column, err = nextColumn(attribute(element, "r"), column)
		if err != nil {
			return err
		}
		text, err := r.readCell(element, column)
		if err != nil || len(text) == 0 {
			return err
		}
		filled = true
		putErr = put(column, text)
		return putErr
	})
	if err != nil && putErr == nil {
		return damaged(fmt.Sprintf("in row %d of the sheet %s", r.Number, message.Quote(r.sheet.Name)), err)
	}
	if filled && isSet(row, "hidden") {
		r.HiddenRows++
	}
	return putErr
}

// findRow reads on to the start of a row. After the last it reads to the end of
// the file, where the archive verifies its checksum.
func (r *Rows) findRow() (element xml.StartElement, err error) {
	if r.sheet.file == nil {
		return element, errors.New("the sheet is missing from the file")
	}
	if r.part == nil {
		r.part, err = r.book.openPart(r.sheet.file)
	}
	for err == nil {
		var token xml.Token
		token, err = r.part.token()
		element, _ = token.(xml.StartElement)
		switch element.Name.Local {
		case "row":
			return element, nil
		case "sheetData":
			r.sawData = true
		case "mergeCell":
			if len(r.merged) < mostMerged {
				r.merged = append(r.merged, message.Shorten(attribute(element, "ref")))
			}
		case "col":
			from, _ := strconv.Atoi(attribute(element, "min"))
			to, _ := strconv.Atoi(attribute(element, "max"))
			for column, hidden := max(from, 1), isSet(element, "hidden"); hidden && column <= min(to, maxColumns); column++ {
				r.HiddenColumns[column-1] = true
			}
		}
	}
	if errors.Is(err, io.EOF) && !r.sawData {
		err = errors.New("it is cut short")
	}
	return element, err
}

// nextColumn reads a reference such as AB12. Without one, a cell follows the last.
func nextColumn(reference string, last int) (int, error) {
	number := 0
	for _, c := range []byte(reference) {
		letter := int(c|0x20) - 'a'
		if letter < 0 || letter >= 26 || number > maxColumns {
			break
		}
		number = 26*number + letter + 1
	}
	if number == 0 {
		number = last + 2
	}
	if number-1 <= last || number > maxColumns {
		return 0, fmt.Errorf("the cell %s is out of place", message.Quote(reference))
	}
	return number - 1, nil
}

// readCell returns the stored value and not its display, which may round 0.6 to 1.
func (r *Rows) readCell(element xml.StartElement, column int) ([]byte, error) {
	text, hasFormula, hasValue := r.buffer[:0], false, false
	err := r.part.children(func(child xml.StartElement) (err error) {
		switch child.Name.Local {
		case "f":
			hasFormula = true
		case "v":
			hasValue = true
			text, err = r.part.appendText(text[:0])
		case "is":
			text, err = r.part.appendRichText(text[:0])
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	r.buffer = text

	kind := attribute(element, "t")
	givesEmptyText := kind == "str" && hasValue
	switch {
	case !hasFormula:
	case len(text) == 0 && !givesEmptyText:
		r.Uncalculated[column] = true
	case string(text) == "0":
		r.givesZero = true
	default:
		r.givesOther = true
	}
	switch {
	case len(text) == 0:
		return nil, nil
	case kind == "s":
		return r.book.sharedText(text)
	case kind == "" || kind == "n":
		return r.book.asDate(text, attribute(element, "s")), nil
	}
	return unescape(text), nil
}
