package source

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/dataset/internal/workbook"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// Real workbooks shrink some 10 to 30 times when packed. One that shrinks far
// more would only cost minutes before it is refused.
const (
	maxWorkbookRatio = 200
	smallWorkbook    = 16 << 20
)

// openWorkbook opens the sheet that the user named, or else the one that looks
// most like data.
func (op *opener) openWorkbook(archive *zip.Reader, book *workbook.Book, packedSize int64) (*Table, error) {
	var size uint64 // archive/zip holds each file to its declared size
	for _, f := range archive.File {
		size += min(f.UncompressedSize64, maxUnpacked+1)
	}
	if size > min(maxUnpacked, max(smallWorkbook, maxWorkbookRatio*uint64(packedSize))) {
		return nil, fmt.Errorf("the workbook unpacks to more than the limit of %d GiB or %d times its size; save it as CSV",
			maxUnpacked>>30, maxWorkbookRatio)
	}
	if err := book.Load(); err != nil {
		return nil, err
	}
	if len(book.Sheets) == 0 {
		return nil, errors.New("the workbook is damaged, or has no sheet of cells")
	}
	if op.Sheet == "" {
		return op.openLikeliestSheet(book)
	}
	names := sliceops.Map(book.Sheets, sheetName)
	i := findName(names, op.Sheet)
	if i < 0 {
		return nil, noSuchSheet(op.Sheet, names, names[0])
	}
	op.Sheet = ""
	return op.openSheet(book, book.Sheets[i]), nil
}

// findName looks for a name as it is, then in any case, then as a position from 1.
func findName(names []string, name string) int {
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	alike := func(other string) bool { return strings.EqualFold(strings.TrimSpace(other), strings.TrimSpace(name)) }
	if i := slices.IndexFunc(names, alike); i >= 0 {
		return i
	}
	position, err := strconv.Atoi(name)
	if err != nil || position < 1 || position > len(names) {
		return -1
	}
	return position - 1
}

func noSuchSheet(name string, names []string, likeliest string) error {
	text := fmt.Sprintf("names %s, but the file has %s", message.Quote(name), message.List(message.QuoteAll(names)))
	return advice.About("Sheet", text, advice.Set("to read "+message.Quote(likeliest), "Sheet", likeliest))
}

func sheetName(sheet workbook.Sheet) string { return sheet.Name }

// openLikeliestSheet prefers an earlier sheet, unless a later one scores twice as high.
func (op *opener) openLikeliestSheet(book *workbook.Book) (*Table, error) {
	if len(book.Sheets) == 1 {
		return op.openSheet(book, book.Sheets[0]), nil
	}
	var filled []workbook.Sheet
	best, bestScore := -1, 0
	for _, sheet := range book.Sheets {
		score, err := dataScore(op.openSheet(book, sheet))
		if err != nil && !sheet.Hidden {
			return nil, err
		}
		if score == 0 {
			continue
		}
		if score > 2*bestScore && !sheet.Hidden {
			best, bestScore = len(filled), score
		}
		filled = append(filled, sheet)
	}
	if len(filled) == 0 {
		return op.openSheet(book, book.Sheets[0]), nil // reading it says why it is empty
	}
	if best < 0 {
		return nil, advice.Note("only hidden sheets hold data", advice.Set("to read the first", "Sheet", filled[0].Name))
	}
	chosen := filled[best]
	others := sliceops.Map(slices.Delete(filled, best, best+1), sheetName)
	if len(others) > 0 {
		text := fmt.Sprintf("read the sheet %s and not %s", message.Quote(chosen.Name), message.List(message.QuoteAll(others)))
		op.notes = append(op.notes, advice.Note(text, advice.Set("to read "+message.Quote(others[0]), "Sheet", others[0])))
	}
	return op.openSheet(book, chosen), nil
}

// dataScore tells sheets of data from sheets of notes by their first rows. It is
// 0 for an empty sheet.
func dataScore(sheet *Table) (int, error) {
	var r Record
	score := 0
	for range sampleRows {
		err := sheet.readFilled(&r)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return 0, err
		}
		score = max(score, 1)
		for i := range min(r.Len(), sampleColumns) {
			switch v := r.Value(i); {
			case v.IsCode():
				score += 20
			case v.Kind == cell.Number:
				score += 4
			case v.Kind == cell.Word:
				score++
			}
		}
	}
	return score, nil
}

func (op *opener) openSheet(book *workbook.Book, sheet workbook.Sheet) *Table {
	rows := book.Rows(sheet)
	t := op.newTable("xlsx workbook, sheet "+message.Quote(sheet.Name), "row")
	t.sheet = rows
	t.read = func(r *Record) error {
		above := rows.Number
		r.reset(0)
		err := rows.Next(func(column int, text []byte) error {
			for r.Len() < column {
				r.endCell()
			}
			r.add(text)
			if len(r.text) > maxLineBytes {
				return fmt.Errorf("row %d is longer than the limit of %d MiB", rows.Number, maxLineBytes>>20)
			}
			return t.room.fit(2 * r.Size())
		})
		r.Line, r.Gap = rows.Number, max(rows.Number-above-1, 0)
		if rows.Number > MaxLines {
			return errTooManyLines
		}
		return err
	}
	return t
}

// Uncalculated reports whether a column of a sheet has formulas without results.
func (t *Table) Uncalculated(column int) bool {
	return t.sheet != nil && column < len(t.sheet.Uncalculated) && t.sheet.Uncalculated[column]
}

// FormulaError returns an error if the sheet has formulas without results, which
// is the likely cause when it seems to have no data.
func (t *Table) FormulaError() error {
	if t.sheet == nil || !slices.Contains(t.sheet.Uncalculated[:], true) {
		return nil
	}
	return fmt.Errorf("the formulas in %s were never calculated, so those cells are empty; %s",
		columnList(t.sheet.Uncalculated[:]), recalculateAdvice)
}

// MergedCells continues a message about empty cells, if merging may have made them.
// It is known after io.EOF.
func (t *Table) MergedCells() string {
	if t.sheet == nil || t.sheet.MergedFrom(t.FirstLine) == "" {
		return ""
	}
	return "; merged cells, such as " + t.sheet.MergedFrom(t.FirstLine) + ", hold their value only in the first, so unmerge them and fill in the others"
}

const recalculateAdvice = "open the workbook in a spreadsheet and save it again"

// sheetNotes says how the cells that were read differ from what a spreadsheet shows.
func (t *Table) sheetNotes() []reading.Note {
	var notes []reading.Note
	if hidden := t.sheet.HiddenRows; hidden > 0 {
		text := fmt.Sprintf("read %s that the sheet hides or filters out; to do without, copy the visible rows to a new sheet", message.Plural(hidden, "row"))
		notes = append(notes, advice.Note(text))
	}
	if hidden := t.sheet.HiddenColumns[:min(t.Width, len(t.sheet.HiddenColumns))]; slices.Contains(hidden, true) {
		var visible []reading.Column
		for i := range hidden {
			visible = append(visible, reading.Column{Position: i + 1})
		}
		entries := advice.Choose(visible, func(i int) bool { return !hidden[i] })
		notes = append(notes, advice.Note("read "+columnList(hidden)+", which the sheet hides", advice.Set("to do without", "Columns", entries...)))
	}
	if err := t.FormulaError(); err != nil {
		notes = append(notes, advice.Note(err.Error()))
	}
	if t.sheet.ZerosStandIn() {
		notes = append(notes, advice.Note("every formula gives 0, as if the formulas were never calculated; "+recalculateAdvice))
	}
	return notes
}

// columnList names the marked columns by the letters that a spreadsheet shows.
func columnList(marked []bool) string {
	var names []string
	for column, isMarked := range marked {
		if isMarked {
			names = append(names, columnLetters(column))
		}
	}
	if len(names) == 1 {
		return "column " + names[0]
	}
	return "columns " + message.List(names)
}

func columnLetters(column int) string {
	last := string(rune('A' + column%26))
	if column < 26 {
		return last
	}
	return columnLetters(column/26-1) + last
}
