package dataset

import (
	"context"
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// packBlock rows at a time stay in the cache while every variable adds its bit.
const packBlock = 512

// pack builds the table, dropping or marking the samples that have missing cells.
func (g *grid) pack(ctx context.Context, variables []*variable) (*Table, error) {
	t := &Table{Samples: ising.NewSamples(len(variables))}
	gaps := slices.ContainsFunc(variables, func(v *variable) bool { return v.missing > 0 })
	if gaps && g.KeepMissing {
		t.Missing = ising.NewSamples(len(variables))
	}
	words := t.Samples.Words()
	spins, holes := make([]uint64, packBlock*words), make([]uint64, packBlock*words)
	incomplete := 0
	for start := 0; start < g.samples(); start += packBlock {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		end := min(start+packBlock, g.samples())
		clear(spins)
		clear(holes)
		for i, v := range variables {
			v.setBits(spins[i/64:], words, 1<<(i%64), start, end, plus)
			if v.missing > 0 {
				v.setBits(holes[i/64:], words, 1<<(i%64), start, end, absent)
			}
		}
		for d := start; d < end; d++ {
			at := (d - start) * words
			if gaps && g.count(d) > 0 && slices.Max(holes[at:at+words]) != 0 {
				incomplete++
				if !g.KeepMissing {
					continue
				}
			}
			t.Samples.Append(spins[at:], g.count(d))
			if t.Missing != nil {
				t.Missing.Append(holes[at:], g.count(d))
			}
		}
	}
	if incomplete == 0 {
		t.Missing = nil
	} else if err := g.reportMissing(variables, incomplete, t.Samples.Rows()); err != nil {
		return nil, err
	}
	if g.mayBeHistogram(variables, t.Samples) {
		g.warn("if %s says how often each %s was seen, pass --counts", g.describe(g.histogram), g.sampleNoun())
	}
	g.label(t, variables)
	t.Warnings = g.warnings
	return t, nil
}

// setBits sets a bit in every stride-th word for the cells in the given state.
func (v *variable) setBits(rows []uint64, stride int, bit uint64, start, end int, state byte) {
	var masks [firstEntry + dictionarySize]uint64
	for code := range int(firstEntry) + len(v.entries) {
		if v.states[code] == state {
			masks[code] = bit
		}
	}
	for d, code := range v.codes[start:end] {
		rows[d*stride] |= masks[code]
	}
}

func (g *grid) count(d int) int {
	if g.counts == nil {
		return 1
	}
	return g.counts[d]
}

// reportMissing warns of incomplete samples, or fails if next to none are left.
func (g *grid) reportMissing(variables []*variable, incomplete, kept int) error {
	var all []*series
	worst, cells := variables[0], 0
	for _, v := range variables {
		cells += v.missing
		if v.missing > worst.missing {
			worst = v
		}
		all = append(all, v.series)
	}
	ticks := g.tickAdvice(all)
	if g.KeepMissing {
		g.warn("kept %s with %s%s", message.Plural(incomplete, g.sampleNoun()), message.Plural(cells, "missing cell"), ticks)
		return nil
	}
	total := message.Plural(incomplete+kept, g.sampleNoun())
	advice := "--missing impute keeps them"
	if incomplete > kept && worst.missing*2 > cells {
		advice += fmt.Sprintf(", or --columns can leave out %s, which lacks %d", g.describe(worst.series), worst.missing)
	}
	if len(variables) > incomplete+kept {
		advice += "; " + g.turnAdvice()
	}
	if kept == 0 || kept < len(variables) && kept*10 < incomplete {
		return fmt.Errorf("%d of %s have missing cells, which leaves too few; %s%s", incomplete, total, advice, ticks)
	}
	g.warn("dropped %d of %s for missing cells; %s%s", incomplete, total, advice, ticks)
	return nil
}

// tickAdvice is for series that hold one value or nothing, like tick boxes.
func (g *grid) tickAdvice(among []*series) string {
	var ticked []*series
	for _, s := range among {
		if s.has(1) && s.missing*10 > s.present && slices.Contains(s.entries, "") {
			ticked = append(ticked, s)
		}
	}
	if len(ticked) == 0 {
		return ""
	}
	return fmt.Sprintf("; if an empty cell means no in %s, fill those cells in", g.describeAll(ticked))
}

func (g *grid) label(t *Table, variables []*variable) {
	var given []string
	for _, v := range variables {
		given = append(given, v.name)
		t.Codings = append(t.Codings, v.coding)
		for _, entry := range v.entries {
			g.noteEncoding([]byte(entry))
		}
	}
	var repeated []string
	if t.Names, repeated = naming.Unique(given); len(repeated) > 0 {
		g.warn("added _2, _3... to names that repeat: %s", message.List(repeated))
	}
}
