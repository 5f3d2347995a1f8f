package dataset

import (
	"context"
	"errors"
	"fmt"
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

// code turns the chosen series into variables and leaves out the rest.
func (g *grid) code(ctx context.Context, chosen []choice) ([]*variable, error) {
	codings := fileCodings(chosen)
	var variables []*variable
	var leftOut, scales, empty, uncut []string
	var cut []*series
	for _, c := range chosen {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var v *variable
		var err error
		switch {
		case c.present == 0 && c.demanded:
			err = fmt.Errorf("--columns names %s, which is empty", g.describe(c.series))
		case c.present == 0:
			if c.name != "" || slices.ContainsFunc(c.entries, func(text string) bool { return text != "" }) {
				empty = append(empty, g.describe(c.series))
			}
			continue
		case g.isRowNames(c.series) && !c.demanded:
			leftOut = append(leftOut, g.describe(c.series)+" (row names)")
			continue
		case g.isScale(c):
			v, err = g.binarize(c.series)
			cut = append(cut, c.series)
		default:
			v, err = g.codeBinary(c, codings)
			if v != nil && g.missesThreshold(c.series) {
				uncut = append(uncut, g.describe(c.series))
			}
		}
		switch {
		case err != nil:
			return nil, err
		case v != nil:
			variables = append(variables, v)
		case c.demanded:
			return nil, fmt.Errorf("--columns names %s, which is not binary: it holds %s%s",
				g.describe(c.series), c.examples(), g.binarizeAdvice(c.mostlyNumbers()))
		default:
			leftOut = append(leftOut, g.describe(c.series))
			if c.mostlyNumbers() && len(c.levels) > 2 {
				scales = append(scales, g.describe(c.series))
			}
		}
	}
	advice := g.binarizeAdvice(len(scales) > 0 && len(scales) >= len(variables))
	switch {
	case len(variables) == 0 && len(leftOut) == 0:
		return nil, errors.New("the table has no variable with a value")
	case len(variables) == 0:
		last := chosen[len(chosen)-1]
		return nil, fmt.Errorf("no %s is binary: %s holds %s%s", g.noun(), g.describe(last.series), last.examples(), advice)
	case len(leftOut) > 0:
		g.warn("left out %s as not binary: %s%s", plural(len(leftOut), g.noun()), list(leftOut), advice)
	}
	if len(empty) > 0 {
		g.warn("left out %s with no values: %s", plural(len(empty), g.noun()), list(empty))
	}
	if len(uncut) > 0 {
		g.warn("did not apply --binarize %s to what is binary already: %s", g.Binarize, list(uncut))
	}
	g.warnOfCommas(cut)
	return variables, nil
}

// isRowNames reports whether s is the unnamed first column that R and pandas write.
func (g *grid) isRowNames(s *series) bool {
	return s.position == 0 && g.named && !g.Transpose && (s.name == "" || s.name == "Unnamed: 0") &&
		s.allDifferent() && len(g.series) > 1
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
	if len(pairs) == 0 && len(constants) == 2 && constants[0].Kind == constants[1].Kind {
		// Nothing varies, as in a file of one row: the row itself shows the coding.
		return []pair{orderedPair(constants[0], constants[1])}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return uses[key(b)] - uses[key(a)] })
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
	case !top.IsCode() && !c.demanded:
		return nil, nil
	case top.Sign() < 0 || top.Number < 0:
		return pair{minus: top}.apply(c.series), nil
	}
	return pair{plus: top}.apply(c.series), nil
}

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
		// A constant column with a typing error also has two values.
		common, rare := p.levels[0], p.levels[1]
		return usual, cell.UsualPair(usual.minus, usual.plus) && usual.holds(common.Value) && !usual.holds(rare.Value) &&
			!cell.UsualPair(common.Value, rare.Value) && common.count > 1 && rare.count <= max(1, p.present/20)
	}
	if len(p.levels) < 2 {
		return pair{}, false
	}
	// Ids such as 0, 1, 2 start like spins.
	if p.allDifferent() && (p.numeric == p.present || p.numeric == 0) {
		return pair{}, false
	}
	own := orderedPair(p.levels[0].Value, p.levels[1].Value)
	if n := strays(usual); n > 0 && n <= max(2, p.present/10) && n*2 < p.present {
		return usual, true
	}
	n := strays(own)
	if cell.UsualPair(own.minus, own.plus) {
		return own, n <= max(1, p.present/20)
	}
	return own, n <= p.present/50 || n == 1 && p.levels[1].count > 2
}

func (g *grid) strayError(s *series, own pair) error {
	d, stray := s.find(func(v cell.Value) bool { return v.Kind != cell.Missing && (v.Key == "" || !own.holds(v)) })
	advice := "correct it, write NA if it is missing, or choose the variables with --columns"
	switch {
	case d == 0 && g.skippedRows == 0 && !g.Transpose && !g.rows.Array:
		advice += "; if the row holds names, pass --header yes"
	case s == g.histogram:
		advice += "; if these are counts, pass --counts"
	default:
		advice += g.binarizeAdvice(s.numeric == s.present)
	}
	return fmt.Errorf("%s: %s is neither %s nor %s; %s",
		g.where(s, d), quote(stray.Text), quote(own.minus.Label()), quote(own.plus.Label()), advice)
}

func (p profile) examples() string {
	var texts []string
	for _, l := range p.levels[:min(len(p.levels), 4)] {
		texts = append(texts, quote(l.Text))
	}
	switch {
	case p.present == 0:
		return "nothing"
	case p.overflow || len(texts) < len(p.levels):
		texts = append(texts, "...")
	}
	return list(texts)
}
