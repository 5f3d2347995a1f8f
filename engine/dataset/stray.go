package dataset

import (
	"fmt"

	"isinglass/engine/dataset/internal/cell"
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
		g.where(s, d), message.Quote(stray.Text), message.Quote(own.minus.Label()), message.Quote(own.plus.Label()), advice)
}
