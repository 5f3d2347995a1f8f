package infer

import (
	"fmt"
	"slices"
	"strconv"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

const (
	// packBlock rows at a time stay in the cache while every variable adds its bit.
	packBlock = 512
	// packWords is the size of the round of blocks that the threads share.
	packWords = 1 << 17
)

// takeSamples is the last stage. It packs the variables into rows of spins.
func (g *grid) takeSamples() {
	if len(g.variables) > 0 {
		g.leaveOutRare()
	}
	if g.refusal != nil || g.stopped() {
		return
	}
	if err := g.checkSize(); err != nil {
		g.refuse(err)
		return
	}
	incomplete := g.pack()
	if g.stopped() {
		return
	}
	g.judgeMissing(incomplete)
	g.warnOfHistogram()
	g.nameVariables()
}

// checkSize refuses too many variables, and a table that is surely on its side.
func (g *grid) checkSize() error {
	const wide, wideRatio = 256, 50
	n := len(g.variables)
	switch {
	case n > ising.MaxSpins:
		common := strconv.Itoa(countThatLeaves(ising.MaxSpins, g.rarerCounts(nil)))
		return advice.Note(fmt.Sprintf("%d variables are more than the limit of %d", n, ising.MaxSpins), g.turn(),
			advice.Set("to keep those that vary most", "MinCount", common), g.leaveOut("to take the first ones", g.variables[ising.MaxSpins:]...))
	case n >= wide && n > wideRatio*g.rows && g.headerPlace == "" && len(g.Columns) == 0 && !g.Counts:
		return advice.Note(fmt.Sprintf("the table has %d variables but only %s", n, message.Plural(g.rows, "sample")),
			g.turn(), g.leaveOut("to read it as it is"))
	}
	return nil
}

// turn is the remedy for a table whose samples and variables are swapped.
func (g *grid) turn() reading.Remedy {
	switch {
	case len(g.Long) > 0:
		return advice.Set("if samples and variables are swapped", "Long", append([]string{g.Long[1], g.Long[0]}, g.Long[2:]...)...)
	case g.Sets:
		return reading.Remedy{}
	}
	return advice.Turn(g.Transpose)
}

// pack makes the samples, and returns how many rows have missing cells. Those are
// dropped, or marked in missingCells.
func (g *grid) pack() (incomplete int) {
	n := len(g.variables)
	g.samples = ising.NewSamples(n)
	hasGaps := slices.ContainsFunc(g.variables, func(s *series) bool { return s.missing > 0 })
	if hasGaps && g.KeepMissing {
		g.missingCells = ising.NewSamples(n)
	}
	words := g.samples.Words()
	if g.chargeForSamples(words) != nil {
		return 0
	}

	round := min(g.rows, max(packWords/words/packBlock, 1)*packBlock)
	spins, holes := make([]uint64, round*words), make([]uint64, round*words)
	for start := 0; start < g.rows && !g.stopped(); start += round {
		end := min(start+round, g.rows)
		g.inParallel((end-start+packBlock-1)/packBlock, func(block int) {
			from := start + block*packBlock
			to := min(from+packBlock, end)
			at := (from - start) * words
			g.packRows(spins[at:(to-start)*words], holes[at:(to-start)*words], from, to)
		})
		for row := start; row < end; row++ {
			at := (row - start) * words
			if hasGaps && g.count(row) > 0 && slices.Max(holes[at:at+words]) != 0 {
				incomplete++
				if !g.KeepMissing {
					continue
				}
			}
			g.samples.Append(spins[at:], g.count(row))
			if g.missingCells != nil {
				g.missingCells.Append(holes[at:], g.count(row))
			}
		}
	}
	if incomplete == 0 {
		g.missingCells = nil
	}
	return incomplete
}

// chargeForSamples allows for append, which grows a list by a quarter while the
// old copy still lives.
func (g *grid) chargeForSamples(words int) error {
	if g.counts != nil {
		words++
	}
	if g.missingCells != nil {
		words *= 2
	}
	return g.memory.Take(g.rows, 8*words*9/4)
}

// packRows sets the bits of the cells that are +1, and of those that are missing.
func (g *grid) packRows(spins, holes []uint64, from, to int) {
	words := len(spins) / (to - from)
	clear(spins)
	clear(holes)
	for i, s := range g.variables {
		s.setBits(spins[i/64:], words, 1<<(i%64), from, to, plus)
		if s.missing > 0 {
			s.setBits(holes[i/64:], words, 1<<(i%64), from, to, absent)
		}
	}
}

// setBits sets a bit in every stride-th word for the cells in the given state.
func (s *series) setBits(rows []uint64, stride int, bit uint64, from, to int, wanted state) {
	var masks [maxCodes]uint64
	for code := range s.values {
		if s.coding.states[code] == wanted {
			masks[code] = bit
		}
	}
	for row, code := range s.codes[from:to] {
		rows[row*stride] |= masks[code]
	}
}

// judgeMissing warns of incomplete rows, or refuses the file if next to none are left.
func (g *grid) judgeMissing(incomplete int) {
	ticks := g.tickRemedy(g.variables)
	if ticks.Settings != nil && len(g.variables) > 1 && !slices.ContainsFunc(g.variables, func(s *series) bool { return len(s.levels) > 1 }) {
		// Neither dropping nor imputing can find a no where the file has none.
		g.refuse(advice.Note("every variable holds one value or nothing, so none varies", ticks))
		return
	}
	if g.skipped > 0 {
		g.warn("skipped "+message.Plural(g.skipped, "empty row"), g.tickRemedy(g.chosen))
	}
	if incomplete == 0 {
		return
	}
	worst, cells := g.variables[0], 0
	for _, s := range g.variables {
		cells += s.missing
		if s.missing > worst.missing {
			worst = s
		}
	}
	if g.KeepMissing {
		g.warn(fmt.Sprintf("kept %s with %s", message.Plural(incomplete, g.rowNoun()), message.Plural(cells, "missing cell")), ticks)
		return
	}

	kept := g.samples.Rows()
	remedies := []reading.Remedy{ticks, advice.Set("to keep them", "KeepMissing", "true")}
	if incomplete > kept && worst.missing*2 > cells {
		remedies = append(remedies, g.leaveOut(fmt.Sprintf("to leave out %s, which lacks %d", g.describe(worst), worst.missing), worst))
	}
	if len(g.variables) > incomplete+kept {
		remedies = append(remedies, g.turn())
	}
	share := fmt.Sprintf("%d of %s", incomplete, message.Plural(incomplete+kept, g.rowNoun()))
	if kept == 0 || kept < len(g.variables) && kept*10 < incomplete {
		g.refuse(advice.Note(share+" have missing cells, which leaves too few", remedies...))
		return
	}
	g.warn("dropped "+share+" for missing cells", remedies...)
}

// nameVariables fills in and tells apart the names of the variables.
func (g *grid) nameVariables() {
	var given []string
	for _, s := range g.variables {
		given = append(given, s.name)
		for _, entry := range s.entries {
			g.noteEncoding([]byte(entry))
		}
	}
	names, repeated := naming.Unique(given)
	for i, s := range g.variables {
		s.name = names[i]
	}
	if len(repeated) > 0 {
		g.warn("added _2, _3... to names that repeat: " + message.List(repeated))
	}
}
