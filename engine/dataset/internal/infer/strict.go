package infer

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/grid"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// carryOut makes the samples that the plan describes, or refuses the file if too
// few rows are complete.
func (p *plan) carryOut() (*Result, error) {
	incomplete := p.incompleteRows()
	dropped := make([]bool, len(incomplete))
	for row := range dropped {
		dropped[row] = incomplete[row] && !p.KeepMissing || p.count(row) == 0
	}
	if err := p.judgeMissing(incomplete); err != nil {
		return nil, err
	}
	if err := p.dropUndescribed(dropped); err != nil {
		return nil, err
	}
	result := &Result{Samples: p.pack(plus, dropped)}
	var rows []int32
	hasGaps := false
	for row := range dropped {
		hasGaps = hasGaps || incomplete[row] && !dropped[row]
		if !dropped[row] && len(p.design) > 0 {
			rows = append(rows, int32(row))
		}
	}
	if hasGaps {
		result.Missing = p.pack(absent, dropped)
	}
	if err := p.readDesign(result, rows); err != nil {
		return nil, err
	}
	p.warnOfHistogram(result.Samples)
	p.nameVariables()
	return result, nil
}

// pack returns the rows that are not dropped, with a bit set for each cell that has the wanted state.
func (p *plan) pack(wanted state, dropped []bool) *ising.Samples {
	// A block of this many rows stays in the cache while every variable adds its bit.
	const block = 512
	samples := ising.NewSamples(len(p.variables))
	words := samples.Words()
	// The rows are held twice, and Append grows its list by a quarter while the old copy still lives.
	if p.table.Reserve(len(dropped), 8*(words+min(len(p.counts), 1))*13/4) != nil {
		return samples
	}
	bits := make([][grid.MaxCodes]uint64, len(p.variables))
	for i, c := range p.variables {
		for code := range c.Values {
			if c.coding.states[code] == wanted {
				bits[i][code] = 1 << (i % 64)
			}
		}
	}
	rows := make([]uint64, len(dropped)*words)
	p.table.InParallel((len(dropped)+block-1)/block, func(b int) {
		start, end := b*block, min((b+1)*block, len(dropped))
		for i, c := range p.variables {
			bit, word := &bits[i], rows[start*words+i/64:]
			for k, code := range c.Codes[start:end] {
				word[k*words] |= bit[code]
			}
		}
	})
	for row, isDropped := range dropped {
		if !isDropped {
			samples.Append(rows[row*words:], p.count(row))
		}
	}
	return samples
}

// incompleteRows marks the rows in which a variable is missing.
func (p *plan) incompleteRows() []bool {
	marked := make([]bool, p.table.Rows)
	for _, c := range sliceops.Filter(p.variables, func(c *column) bool { return c.gaps() > 0 }) {
		for row, code := range c.Codes {
			marked[row] = marked[row] || c.coding.states[code] == absent && p.count(row) > 0
		}
	}
	return marked
}

// tally counts a variable's samples by state, once in the rows that are not marked and once in the marked
// rows. marked may be nil.
func (p *plan) tally(c *column, marked []bool) (others, inMarked [absent + 1]int) {
	for row, code := range c.Codes {
		if marked != nil && marked[row] {
			inMarked[c.coding.states[code]] += p.count(row)
		} else {
			others[c.coding.states[code]] += p.count(row)
		}
	}
	return others, inMarked
}

// rarerCounts returns how often each variable has its rarer value, outside the marked rows.
func (p *plan) rarerCounts(marked []bool) []int {
	counts := make([]int, len(p.variables))
	p.table.InParallel(len(counts), func(i int) {
		seen, _ := p.tally(p.variables[i], marked)
		counts[i] = min(seen[minus], seen[plus])
	})
	return counts
}

// leaveOutRare applies Options.MinCount in two passes. The first pass counts in all rows, so that no row
// is dropped for a missing cell of a variable that is left out anyway. The second pass counts in the
// complete rows.
func (p *plan) leaveOutRare() error {
	if p.MinCount == 0 || len(p.variables) == 0 {
		return nil
	}
	keepCommon := func(skipped []bool) (most int) {
		counts := p.rarerCounts(skipped)
		for i, c := range p.variables {
			if counts[i] < p.MinCount && slices.Max(counts) >= p.MinCount {
				c.coding, c.leftOut = nil, tooRare
			}
		}
		p.variables = sliceops.Filter(p.variables, func(c *column) bool { return c.coding != nil })
		return slices.Max(counts)
	}
	if most := keepCommon(nil); most < p.MinCount {
		text := fmt.Sprintf("%d leaves no variable: no rarer value occurs more than %s", p.MinCount, message.Plural(most, "time"))
		return advice.About("MinCount", text, advice.Set("to keep the commonest", "MinCount", strconv.Itoa(most)))
	}
	if !p.KeepMissing {
		// If no variable passes now, all are kept, since the missing cells are at fault.
		keepCommon(p.incompleteRows())
	}
	if rare := p.leftOutFor(tooRare); len(rare) > 0 {
		p.warn(fmt.Sprintf("left out %s whose rarer value occurs fewer than %s: %s",
			message.Plural(len(rare), "variable"), message.Plural(p.MinCount, "time"), p.describe(rare...)))
	}
	return nil
}

// judgeMissing warns of incomplete rows, or refuses the file if almost no complete rows are left.
func (p *plan) judgeMissing(marked []bool) error {
	// The file is refused if fewer rows than variables are left, and more than this many rows were dropped
	// for each row kept. Such a loss means that the file was misread.
	const mostLostPerKept = 10
	incomplete, kept, cells, worst := 0, 0, 0, p.variables[0]
	for row, isIncomplete := range marked {
		if isIncomplete {
			incomplete++
		} else if p.count(row) > 0 {
			kept++
		}
	}
	if incomplete == 0 {
		return nil
	}
	for _, c := range p.variables {
		if cells += c.gaps(); c.gaps() > worst.gaps() {
			worst = c
		}
	}
	noun, ticks := p.table.RowNoun(), p.tickRemedy(p.variables)
	if p.KeepMissing {
		p.warn(fmt.Sprintf("kept %s with %s", message.Plural(incomplete, noun), message.Plural(cells, "missing cell"))+p.table.File.MergedCells(), ticks)
		return nil
	}
	var turn, withoutWorst reading.Remedy
	if len(p.variables) > incomplete+kept {
		turn = p.turn()
	}
	if incomplete > kept && worst.gaps()*2 > cells {
		withoutWorst = p.leaveOut(fmt.Sprintf("to leave out %s, which lacks %d", p.describe(worst), worst.gaps()), worst)
	}
	remedies := []reading.Remedy{turn, ticks, advice.Set("to keep them", "KeepMissing", "true"), withoutWorst}
	share := fmt.Sprintf("%d of %s", incomplete, message.Plural(incomplete+kept, noun))
	if kept == 0 || kept < len(p.variables) && kept*mostLostPerKept < incomplete {
		return advice.Note(share+" have missing cells, which leaves too few"+p.table.File.MergedCells(), remedies...)
	}
	p.warn("dropped "+share+" for missing cells"+p.table.File.MergedCells(), remedies...)
	p.warnOfSelection(marked)
	return nil
}

// warnOfSelection tests whether the dropped rows have other shares of +1 than the
// kept ones. If cells are missing completely at random, the statistic G of each
// variable's 2×2 table is about χ² with one degree of freedom, so P(G > g) is
// below exp(-g/2). Bonferroni's bound then covers all the variables.
func (p *plan) warnOfSelection(dropped []bool) {
	const falseAlarms = 0.01
	best, text := 2*math.Log(float64(len(p.variables))/falseAlarms), ""
	for _, c := range p.variables {
		kept, lost := p.tally(c, dropped)
		// G = 2·Σ O·ln(O/E), written with x·ln x of the cells and their margins.
		g := 2 * (xLogX(kept[minus]) + xLogX(kept[plus]) + xLogX(lost[minus]) + xLogX(lost[plus]) -
			xLogX(kept[minus]+kept[plus]) - xLogX(lost[minus]+lost[plus]) - xLogX(kept[minus]+lost[minus]) - xLogX(kept[plus]+lost[plus]) +
			xLogX(kept[minus]+kept[plus]+lost[minus]+lost[plus]))
		if g > best {
			percent := func(n [absent + 1]int) float64 { return 100 * float64(n[plus]) / float64(n[minus]+n[plus]) }
			best, text = g, fmt.Sprintf("%s is +1 in %.0f%% of them and in %.0f%% of the kept", p.describe(c), percent(lost), percent(kept))
		}
	}
	if text != "" {
		p.warn("the dropped " + p.table.RowNoun() + "s differ from the kept ones: " + text +
			"; dropping them can make false edges, as when a question is asked only after certain answers")
	}
}

func xLogX(n int) float64 { return float64(n) * math.Log(max(float64(n), 1)) }

// nameVariables gives a name to each variable that has none, and makes repeated names unique.
func (p *plan) nameVariables() {
	var given []string
	for _, c := range p.variables {
		given = append(given, c.Name)
		for _, spelling := range c.Spellings {
			p.noteEncoding(spelling)
		}
	}
	names, repeated := naming.Unique(given)
	for i, c := range p.variables {
		c.Name = names[i]
	}
	if len(repeated) > 0 {
		p.warn("added _2, _3... to names that repeat: " + message.List(repeated))
	}
}
