package infer

import (
	"fmt"
	"slices"
	"strconv"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/internal/message"
)

// leaveOutRare applies Options.MinCount. It counts in all rows first, so that a
// variable that goes anyway costs none for its missing cells, and then in the
// rows that remain.
func (g *grid) leaveOutRare() {
	if g.MinCount == 0 {
		return
	}
	before := slices.Clone(g.variables)
	most := g.keepCommon(nil)
	if len(g.variables) == 0 {
		text := fmt.Sprintf("%d leaves no variable: no rarer value occurs more than %s", g.MinCount, message.Plural(most, "time"))
		g.refuse(advice.About("MinCount", text, advice.Set("to keep the commonest", "MinCount", strconv.Itoa(most))))
		return
	}
	if incomplete := g.incompleteRows(); incomplete != nil && !g.KeepMissing {
		common := slices.Clone(g.variables)
		g.keepCommon(incomplete)
		if len(g.variables) == 0 {
			g.variables = common // the fault is the missing cells, which are reported next
		}
	}

	kept := map[*series]bool{}
	for _, s := range g.variables {
		kept[s] = true
	}
	rare := slices.DeleteFunc(before, func(s *series) bool { return kept[s] })
	for _, s := range rare {
		s.coding, s.leftOut = nil, tooRare
	}
	if len(rare) > 0 {
		g.warn(fmt.Sprintf("left out %s whose rarer value occurs fewer than %s: %s",
			message.Plural(len(rare), "variable"), message.Plural(g.MinCount, "time"), g.describeAll(rare)))
	}
}

// keepCommon keeps the variables that reach the count, and returns the highest count.
func (g *grid) keepCommon(skip []bool) int {
	counts := g.rarerCounts(skip)
	var common []*series
	for i, s := range g.variables {
		if counts[i] >= g.MinCount {
			common = append(common, s)
		}
	}
	g.variables = common
	return slices.Max(counts)
}

// rarerCounts returns how often each variable has its rarer value, outside the rows to skip.
func (g *grid) rarerCounts(skip []bool) []int {
	counts := make([]int, len(g.variables))
	g.inParallel(len(g.variables), func(i int) {
		s := g.variables[i]
		var seen [absent + 1]int
		for row, code := range s.codes {
			if skip == nil || !skip[row] {
				seen[s.coding.states[code]] += g.count(row)
			}
		}
		counts[i] = min(seen[minus], seen[plus])
	})
	return counts
}

// incompleteRows marks the rows that have a missing cell, or is nil if none has.
func (g *grid) incompleteRows() []bool {
	var marked []bool
	for _, s := range g.variables {
		if s.missing == 0 || g.stopped() {
			continue
		}
		if marked == nil {
			marked = g.newMarks()
		}
		for row, code := range s.codes {
			marked[row] = marked[row] || s.coding.states[code] == absent
		}
	}
	return marked
}
