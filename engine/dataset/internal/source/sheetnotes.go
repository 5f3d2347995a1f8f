package source

import (
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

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

// MergedCells names a range of merged cells among the data, or is empty. It is
// known after io.EOF.
func (t *Table) MergedCells() string {
	if t.sheet == nil {
		return ""
	}
	return t.sheet.MergedFrom(t.FirstLine)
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
