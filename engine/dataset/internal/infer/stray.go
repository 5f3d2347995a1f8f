package infer

import (
	"fmt"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// strayedFrom returns the two values that nearly all cells hold, if a few do not.
// More strays are believed where those two are the file's usual coding.
func strayedFrom(p profile, usual pair) (pair, bool) {
	if p.has(1) {
		return pair{}, false
	}
	strays := func(own pair) int {
		n := p.present
		for _, l := range p.levels {
			if own.holds(l.Value) {
				n -= l.count
			}
		}
		return n
	}
	if p.has(2) {
		return usual, isConstantButForSlips(p, usual)
	}
	if len(p.levels) < 2 {
		return pair{}, false
	}
	// Ids such as 0, 1, 2 start like spins.
	if p.allDifferent() && (p.numeric == p.present || p.numeric == 0) {
		return pair{}, false
	}
	own := orderedPair(p.levels[0].Value, p.levels[1].Value)
	if usual.plus.Key == "" && cell.UsualPair(own.minus, own.plus) {
		usual = own
	}
	if n := strays(usual); n > 0 && n <= max(2, p.present/10) && n*2 < p.present {
		return usual, true
	}
	n := strays(own)
	if cell.UsualPair(own.minus, own.plus) {
		return own, n <= max(1, p.present/20)
	}
	return own, n <= p.present/50 || n == 1 && p.levels[1].count > 2
}

// isConstantButForSlips reports whether the rarer of two values is a typing error
// or a missing code in a column that has the file's usual coding.
func isConstantButForSlips(p profile, usual pair) bool {
	common, rare := p.levels[0], p.levels[1]
	switch {
	case !cell.UsualPair(usual.minus, usual.plus) || !usual.holds(common.Value) || usual.holds(rare.Value):
		return false
	case cell.UsualPair(common.Value, rare.Value) || common.count == 1 || rare.count > max(1, p.present/20):
		return false
	case common.Kind == cell.Number || rare.Kind == cell.Number || rare.LooksMissing():
		return true
	}
	// An initial has many meanings: F is false beside T, and female beside M.
	// And a slip is seldom made twice.
	areInitials := len(common.Text) == 1 && len(rare.Text) == 1
	return !areInitials && rare.count == 1
}

// strayNote refuses the file for the first stray value. Its remedies mend every
// series that has some.
func (g *grid) strayNote(strayed []*series) reading.Note {
	s := strayed[0]
	own, _ := strayedFrom(s.profile, g.usualPair())
	row := s.find(func(v cell.Value) bool { return v.Kind != cell.Missing && (v.Key == "" || !own.holds(v)) })
	stray := s.at(row)
	text := fmt.Sprintf("%s: %s is neither %s nor %s", g.place(s, row),
		message.Quote(stray.Text), message.Quote(own.minus.Label()), message.Quote(own.plus.Label()))

	var likelier, cut reading.Remedy
	switch {
	case row == 0 && g.headerRows == 0 && !g.Transpose && !g.file.Array && !g.reshaped:
		likelier = advice.Set("if the row holds names", "Header", "yes")
	case s == g.histogram && !stray.LooksMissing():
		likelier = advice.Set("if the "+g.noun()+" says how often each "+g.rowNoun()+" was seen", "Counts", "true")
	}
	if s.numeric == s.present && g.Binarize == "" && !stray.LooksMissing() {
		lowest := own.minus.Label()
		cut = advice.Set("if every value above "+lowest+" means yes", "Binarize", lowest)
	}
	without := "to leave out " + g.describe(s)
	if len(strayed) > 1 {
		without = fmt.Sprintf("to leave out the %s with such values", message.Plural(len(strayed), g.noun()))
	}
	return advice.Note(text, likelier, g.missingCodesRemedy(), cut, g.leaveOut(without))
}
