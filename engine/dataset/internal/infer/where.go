package infer

import (
	"cmp"
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// filterRows applies Options.Where.
func (g *grid) filterRows() error {
	if len(g.Where) == 0 {
		return nil
	}
	var keys []*series
	wanted := map[*series][]string{}
	for _, condition := range g.Where {
		s, value, err := g.parseCondition(condition)
		if err != nil {
			return err
		}
		if wanted[s] == nil {
			keys = append(keys, s)
		}
		wanted[s] = append(wanted[s], value)
	}

	unwanted := g.newMarks()
	for _, s := range keys {
		if err := g.markOthers(s, wanted[s], unwanted); err != nil {
			return err
		}
	}
	if !slices.Contains(unwanted, false) {
		return advice.About("Where", fmt.Sprintf("leaves no %s: none meets all the conditions", g.rowNoun()))
	}
	g.removeRows(unwanted)
	for _, s := range keys {
		if len(wanted[s]) == 1 {
			s.leftOut = selectsRows
		}
	}
	return nil
}

func (g *grid) parseCondition(condition string) (*series, string, error) {
	var firstErr error
	for _, a := range assignments(condition) {
		s, err := g.lookUpKey("Where", a.column)
		if err == nil {
			return s, a.value, nil
		}
		firstErr = cmp.Or(firstErr, err)
	}
	return nil, "", firstErr
}

// markOthers marks the rows in which a series holds none of the values. Every
// way to write a missing value has the empty key, so each matches all.
func (g *grid) markOthers(s *series, values []string, marked []bool) error {
	keys := make([]string, len(values))
	for i, value := range values {
		keys[i] = keyOf(value)
	}
	match := make([]int32, len(s.texts.distinct)) // a place in values, or -1
	for i, text := range s.texts.distinct {
		if i%checkEvery == 0 && g.stopped() {
			return nil
		}
		match[i] = int32(slices.Index(keys, keyOf(text)))
	}
	found := make([]bool, len(keys))
	for row, text := range s.texts.cells {
		if match[text] < 0 {
			marked[row] = true
		} else {
			found[match[text]] = true
		}
	}
	for i, key := range keys {
		if !found[slices.Index(keys, key)] {
			text := fmt.Sprintf("asks for %s, but %s holds %s", message.Quote(values[i]), g.describe(s), s.examples())
			return advice.About("Where", text, g.takeGroup(s))
		}
	}
	return nil
}

// takeGroup is the remedy of keeping the rows that share the commonest value of a series.
func (g *grid) takeGroup(s *series) reading.Remedy {
	if len(s.levels) == 0 {
		return reading.Remedy{}
	}
	group := s.levels[0].Label()
	return advice.Set("to take only the "+g.rowNoun()+"s of "+message.Quote(group), "Where", g.reference(s)+"="+group)
}

// isGroups reports whether a series names a few groups of some size.
func (s *series) isGroups() bool {
	return s.isCategorical() && len(s.levels) > 2 && s.missing == 0 && s.levels[2].count*10 >= s.present &&
		s.numeric == 0 && !s.holds(cell.Value.LooksMissing)
}
