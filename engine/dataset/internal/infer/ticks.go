package infer

import (
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/reading"
)

// The labels of tick boxes in a coding.
const (
	emptyLabel    = "empty"
	anyEntryLabel = "any entry"
)

// codeNothing codes a series without values, which is a box that nobody ticked
// if empty cells mean no.
func (g *grid) codeNothing(s *series) (*coding, reason) {
	// Without a name it is more likely a margin or a trailing separator.
	isMargin := s.name == "" && (g.headerPlace != "" || g.file.Unit == "row" && s.position == 0)
	switch {
	case !g.Transpose && !g.reshaped && g.file.Uncalculated(s.position):
		return nil, notCalculated
	case g.blankIsNo() && s.empty > 0 && !isMargin:
		return pair{}.apply(s), ""
	}
	return nil, noValues
}

// codeTicks makes +1 of any entry.
func (g *grid) codeTicks(s *series) (*coding, reason) {
	if s.name == "" && g.headerPlace != "" && !s.demanded && !s.holds(cell.Value.IsCode) {
		return nil, fewRemarks
	}
	entry := anyEntryLabel
	if s.has(1) {
		entry = s.levels[0].Label()
	}
	return newCoding(s, "", entry, func(cell.Value) bool { return true }), ""
}

// isTickEverywhere reports whether a constant series is a box that everybody
// ticked: its entry is its name, or the mark in other boxes.
func (g *grid) isTickEverywhere(s *series) bool {
	if !g.blankIsNo() {
		return false
	}
	only := s.levels[0].Value
	hasSameMark := func(other *series) bool { return other.empty > 0 && other.has(1) && other.levels[0].Key == only.Key }
	return isAlike(s.name, only.Text) || slices.ContainsFunc(g.chosen[:min(len(g.chosen), 1000)], hasSameMark)
}

// readEmptyAsMinus applies Blank "no" to a variable.
func (s *series) readEmptyAsMinus() {
	if s.empty == 0 {
		return
	}
	for code, v := range s.values {
		if isEmpty(v) {
			s.coding.states[code] = minus
		}
	}
	s.missing -= s.empty
	if s.coding.minusLabel == "" {
		s.coding.minusLabel = emptyLabel
	} else {
		s.coding.minusLabel += " or " + emptyLabel
	}
}

// tickRemedy is for a table in which some series hold one value or nothing,
// or in which empty cells may otherwise mean no.
func (g *grid) tickRemedy(among []*series) reading.Remedy {
	// A long file of amounts often leaves out its zeros.
	lacksZeros := func(s *series) bool { return s.wasCut && s.empty > 0 }
	if len(g.Long) > 0 && g.Blank == "" && slices.ContainsFunc(among, lacksZeros) {
		return advice.Set("if a cell that no row gives means none", "Blank", "no")
	}
	ticked := slices.DeleteFunc(slices.Clone(among), func(s *series) bool { return !s.isTicks() })
	if len(ticked) == 0 || g.Blank != "" {
		return reading.Remedy{}
	}
	return advice.Set("if an empty cell means no, as in the tick box "+g.describe(ticked[0]), "Blank", "no")
}
