package dataset

import (
	"cmp"
	"slices"

	"isinglass/engine/dataset/internal/cell"
)

// What a cell is in the result.
const (
	minus byte = iota
	plus
	absent
)

// variable is a series with a meaning for each of its codes.
type variable struct {
	*series
	coding Coding
	states [256]byte
}

// pair is the two values of a variable. One is the zero Value if it is unknown.
type pair struct{ minus, plus cell.Value }

func orderedPair(a, b cell.Value) pair {
	if cell.Compare(a, b) > 0 {
		return pair{b, a}
	}
	return pair{a, b}
}

func (p pair) holds(v cell.Value) bool { return v.Key == p.minus.Key || v.Key == p.plus.Key }

func (p pair) apply(s *series) *variable {
	v := &variable{series: s, coding: Coding{p.minus.Label(), p.plus.Label()}}
	for code, value := range s.values() {
		if value.Kind == cell.Missing {
			v.states[code] = absent
		} else if value.Key == p.plus.Key {
			v.states[code] = plus
		}
	}
	return v
}

// fileCodings returns the pairs of values that the series use, most common first.
func fileCodings(chosen []choice) []pair {
	var pairs []pair
	var constants []cell.Value
	uses := map[[2]string]int{}
	key := func(p pair) [2]string { return [2]string{p.minus.Key, p.plus.Key} }
	for _, c := range chosen {
		if c.has(1) && len(constants) < 3 && !slices.ContainsFunc(constants, func(v cell.Value) bool { return v.Key == c.levels[0].Key }) {
			constants = append(constants, c.levels[0].Value)
		}
		if c.has(2) {
			p := orderedPair(c.levels[0].Value, c.levels[1].Value)
			if uses[key(p)]++; uses[key(p)] == 1 {
				pairs = append(pairs, p)
			}
		}
	}
	if len(pairs) == 0 && len(constants) == 2 && cell.UsualPair(constants[0], constants[1]) {
		// Nothing varies, as in a file of one row: the row itself shows the coding.
		return []pair{orderedPair(constants[0], constants[1])}
	}
	// On a tie 0/1 comes before 1/2, so that a constant 1 keeps its usual sign.
	slices.SortStableFunc(pairs, func(a, b pair) int {
		return cmp.Or(uses[key(b)]-uses[key(a)], b.plus.Sign()-a.plus.Sign())
	})
	return pairs[:min(len(pairs), dictionarySize)]
}

// codeBinary returns nil for a series that is not binary, and an error for one
// that is binary but for stray values.
func (g *grid) codeBinary(c choice, codings []pair) (*variable, error) {
	var usual pair
	if len(codings) > 0 {
		usual = codings[0]
	}
	if len(c.levels) == 0 {
		return nil, nil
	}
	if own, ok := strayedFrom(c.profile, usual); ok {
		return nil, g.strayError(c.series, own)
	}
	top := c.levels[0].Value
	// A column of occasional remarks would cost most rows as missing.
	remarks := c.missing > c.present && top.Kind == cell.Word && !top.IsCode() && !usual.holds(top)
	switch {
	case remarks && !c.demanded:
		return nil, nil
	case c.has(2):
		return orderedPair(top, c.levels[1].Value).apply(c.series), nil
	case !c.has(1):
		return nil, nil
	}
	for _, p := range codings {
		if p.holds(top) {
			return p.apply(c.series), nil
		}
	}
	switch {
	// A word in every row, such as "checked" or "F", is a remark if no variable uses it.
	case !c.demanded && (!top.IsCode() || top.Kind == cell.Word && len(codings) > 0):
		return nil, nil
	case top.Sign() < 0 || top.Number < 0:
		return pair{minus: top}.apply(c.series), nil
	}
	return pair{plus: top}.apply(c.series), nil
}
