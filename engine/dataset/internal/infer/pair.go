package infer

import (
	"cmp"
	"slices"

	"isinglass/engine/dataset/internal/cell"
)

// pair is the two values of a variable. One is the zero Value if it is unknown.
type pair struct{ minus, plus cell.Value }

func orderedPair(a, b cell.Value) pair {
	if cell.Compare(a, b) > 0 {
		return pair{b, a}
	}
	return pair{a, b}
}

func (p pair) key() [2]string { return [2]string{p.minus.Key, p.plus.Key} }

func (p pair) holds(v cell.Value) bool { return v.Key == p.minus.Key || v.Key == p.plus.Key }

func (p pair) apply(s *series) *coding {
	c := newCoding(s, p.minus.Label(), p.plus.Label(), func(v cell.Value) bool { return v.Key == p.plus.Key })
	c.pair = &p
	return c
}

// filePairs returns the pairs of values that the series use, most common first.
func filePairs(chosen []*series) []pair {
	var pairs []pair
	var constants []cell.Value
	uses := map[[2]string]int{}
	for _, s := range chosen {
		if s.isItem || s.leftOut != "" {
			continue
		}
		if s.has(1) && len(constants) < 3 && !slices.ContainsFunc(constants, func(v cell.Value) bool { return v.Key == s.levels[0].Key }) {
			constants = append(constants, s.levels[0].Value)
		}
		if s.has(2) {
			p := orderedPair(s.levels[0].Value, s.levels[1].Value)
			uses[p.key()]++
			if uses[p.key()] == 1 {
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
		return cmp.Or(uses[b.key()]-uses[a.key()], b.plus.Sign()-a.plus.Sign())
	})
	return pairs[:min(len(pairs), dictionarySize)]
}

// usualPair returns the file's most common pair, or the zero pair.
func (g *grid) usualPair() pair {
	if len(g.pairs) == 0 {
		return pair{}
	}
	return g.pairs[0]
}
