package infer

import (
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// warnOfGuessedSigns points out the variables in which nothing says which value
// is +1. The wrong one flips the sign of their couplings with all the others.
func (g *grid) warnOfGuessedSigns() {
	const mostWarnings = 4
	isPlus := map[string]bool{}
	for _, s := range g.variables {
		if p := s.coding.pair; p != nil && s.has(2) {
			isPlus[p.plus.Key] = true
		}
	}
	var pairs []pair
	users := map[[2]string][]*series{}
	for _, s := range g.variables {
		p := s.coding.pair
		if p == nil || !s.has(2) || s.holds(cell.Value.LooksMissing) && s.holds(cell.Value.IsCode) {
			continue
		}
		// In codebooks 1 is often yes, and 2 or 6 no.
		oneMayBeYes := p.minus.Key == "1" && (isPlus["1"] || !cell.UsualPair(p.minus, p.plus))
		s.guessed = cell.ByAlphabet(p.minus, p.plus) || oneMayBeYes
		if !s.guessed {
			continue
		}
		if users[p.key()] == nil {
			pairs = append(pairs, *p)
		}
		users[p.key()] = append(users[p.key()], s)
	}

	var rest []*series
	for i, p := range pairs {
		if i < mostWarnings {
			g.warnOfGuess(p, users[p.key()])
		} else {
			rest = append(rest, users[p.key()]...)
		}
	}
	if len(rest) > 0 {
		g.warn("also guessed which value is +1 in "+g.describeAll(rest), g.flip(pairs[mostWarnings], users[pairs[mostWarnings].key()]))
	}
}

func (g *grid) warnOfGuess(p pair, users []*series) {
	how := "from their size"
	if cell.ByAlphabet(p.minus, p.plus) {
		how = "from the alphabet"
	}
	text := fmt.Sprintf("guessed %s that %s is +1 and %s is -1 in %s", how,
		message.Quote(p.plus.Label()), message.Quote(p.minus.Label()), g.describeAll(users))
	g.warn(text, g.flip(p, users))
}

// flip is the remedy of making +1 of the other value of a pair. It names the
// columns if the value alone would change others too.
func (g *grid) flip(p pair, users []*series) reading.Remedy {
	value := p.minus.Label()
	wouldChange := func(s *series) bool {
		if s.index(p.minus) < 0 || !s.isCategorical() || s.leftOut == bookkeeping && !s.demanded {
			return false
		}
		return s.coding == nil || s.coding.pair != nil && s.coding.pair.key() != p.key() && s.coding.pair.plus.Key != p.minus.Key
	}
	entries := []string{value}
	if slices.ContainsFunc(g.chosen, wouldChange) {
		entries = nil
		for _, columns := range g.references(users) {
			entries = append(entries, columns+"="+value)
		}
	}
	return advice.Set("if "+message.Quote(value)+" is the one that means yes", "Plus", slices.Concat(g.Plus, entries)...)
}

// references names a few series one by one, and many by ranges.
func (g *grid) references(some []*series) []string {
	const few = 3
	if len(some) > few {
		isAmong := map[*series]bool{}
		for _, s := range some {
			isAmong[s] = true
		}
		return g.choose(func(s *series) bool { return isAmong[s] })
	}
	var entries []string
	for _, s := range some {
		entries = append(entries, g.reference(s))
	}
	return entries
}

// warnOfCuts says where Options.Binarize or Blank "no" may not have done what was meant.
func (g *grid) warnOfCuts() {
	var cut, uncut, sums, varied []*series
	for _, s := range g.variables {
		switch {
		case s.wasCut:
			cut = append(cut, s)
		case s.coding.pair != nil && g.missesThreshold(s):
			uncut = append(uncut, s)
		case s.coding.plusLabel == anyEntryLabel && (len(s.levels) > 1 || s.overflows):
			varied = append(varied, s)
		}
		if s.wasCut && !s.demanded && len(s.name) < 100 && totalLabel.MatchString(keyOf(s.name)) && s != g.histogram {
			sums = append(sums, s)
		}
	}
	if len(uncut) > 0 {
		g.notes = append(g.notes, advice.About("Binarize", g.Binarize+" was not applied to what is binary already: "+g.describeAll(uncut)))
	}
	if len(sums) > 0 {
		g.warn("made a variable of "+g.describeAll(sums), g.leaveOut("if that only sums up the others", sums...))
	}
	if len(varied) > 0 {
		text := fmt.Sprintf("read every entry as +1 in %s, although they differ, as %s", g.describeAll(varied), varied[0].examples())
		g.warn(text, g.leaveOut("if these are no tick boxes", varied...))
	}
	g.warnOfCommas(cut)
}
