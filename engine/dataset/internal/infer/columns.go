package infer

import (
	"fmt"
	"strconv"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// chooseColumns is the third stage. It brings the table into its final shape,
// with a row for each sample, and picks the series that may become variables.
func (g *grid) chooseColumns() {
	for _, step := range []func() error{g.filterRows, g.widen, g.takeCounts, g.splitLists, g.selectSeries} {
		if g.stopped() {
			return
		}
		if err := step(); err != nil {
			g.refuse(err)
		}
	}
}

// selectSeries applies Options.Columns, keeping the order in which they are given.
func (g *grid) selectSeries() error {
	taken := map[*series]bool{}
	take := func(found []*series, demanded bool) {
		for _, s := range found {
			if !taken[s] && s.leftOut == "" {
				taken[s], s.demanded = true, demanded
				g.chosen = append(g.chosen, s)
			}
		}
	}
	for _, entry := range g.Columns {
		found, err := g.lookUp("Columns", entry)
		if err != nil {
			take(g.series, false) // for the report
			return err
		}
		take(found, len(found) == 1)
	}
	if len(g.Columns) == 0 {
		take(g.series, false)
	}
	for _, s := range g.series {
		if !taken[s] && s.leftOut == "" {
			s.leftOut = notChosen
		}
	}
	return nil
}

// lookUp returns the series that an entry of an option names.
func (g *grid) lookUp(option, entry string) ([]*series, error) {
	trimmed := strings.TrimSpace(entry)
	isNamed := func(s *series) bool { return s.name == entry || s.name == trimmed || s.parent == trimmed }
	if found := g.filter(isNamed); len(found) > 0 && trimmed != "" {
		return found, nil
	}
	last := g.series[len(g.series)-1].position + 1
	if from, to, ok := parseRange(trimmed); ok {
		if from < 1 || to < from || to > last {
			return nil, advice.About(option, fmt.Sprintf("%s is not within the file's %ss, 1-%d", message.Shorten(trimmed), g.noun(), last))
		}
		return g.filter(func(s *series) bool { return from <= s.position+1 && s.position+1 <= to }), nil
	}
	if found := g.filter(func(s *series) bool { return isAlike(s.name, entry) }); len(found) == 1 {
		return found, nil
	}
	if g.headerPlace == "" {
		return nil, advice.About(option, fmt.Sprintf("names %s, but the file has no names; give positions, from 1 to %d", message.Quote(entry), last))
	}
	return nil, advice.About(option, fmt.Sprintf("names %s, but the file has %s", message.Quote(entry), g.describeAll(g.series)))
}

// lookUpKey returns the one series that an entry of keyColumns names.
func (g *grid) lookUpKey(option, entry string) (*series, error) {
	found, err := g.lookUp(option, entry)
	if err != nil {
		return nil, err
	}
	if len(found) != 1 || found[0].texts == nil {
		return nil, advice.About(option, fmt.Sprintf("needs one %s, but %s stands for %d; give its position", g.noun(), message.Quote(entry), len(found)))
	}
	return found[0], nil
}

func (g *grid) filter(keep func(*series) bool) []*series {
	var kept []*series
	for _, s := range g.series {
		if keep(s) {
			kept = append(kept, s)
		}
	}
	return kept
}

func isAlike(name, entry string) bool {
	return strings.EqualFold(strings.TrimSpace(name), strings.TrimSpace(entry))
}

// parseRange reads 3-7, or 3 as 3-3.
func parseRange(text string) (from, to int, ok bool) {
	start, end, isRange := strings.Cut(strings.TrimSpace(text), "-")
	if !isRange {
		end = start
	}
	from, startErr := strconv.Atoi(start)
	to, endErr := strconv.Atoi(end)
	return from, to, startErr == nil && endErr == nil
}

// reference returns how an option can name a series: by its name where that is
// a plain word of its own, and otherwise by its position.
func (g *grid) reference(s *series) string {
	const longest = 30
	isPlain := len(s.name) <= longest && !strings.ContainsAny(s.name, " ,=\"'?*") && message.Printable(s.name) == s.name
	namesakes := g.filter(func(other *series) bool { return other.name == s.name })
	if s.name != "" && len(namesakes) == 1 && (isPlain || s.isItem) {
		return s.name
	}
	return g.choose(func(other *series) bool { return other == s })[0]
}

// choose returns the entries of Options.Columns that select some series.
func (g *grid) choose(keep func(*series) bool) []string {
	columns := make([]reading.Column, len(g.series))
	for i, s := range g.series {
		columns[i] = reading.Column{Position: s.position + 1, Name: s.name}
	}
	return advice.Choose(columns, func(i int) bool { return keep(g.series[i]) })
}

// leaveOut is the remedy of choosing all the variables but some.
func (g *grid) leaveOut(when string, unwanted ...*series) reading.Remedy {
	isUnwanted := map[*series]bool{}
	for _, s := range unwanted {
		isUnwanted[s] = true
	}
	entries := g.choose(func(s *series) bool { return s.coding != nil && !isUnwanted[s] })
	return advice.Set(when, "Columns", entries...)
}
