package dataset

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"isinglass/engine/internal/message"
)

// choice is a series that may become a variable.
type choice struct {
	*series
	// demanded means that the user named it, so it may not be left out.
	demanded bool
}

// selectSeries applies Options.Columns, keeping the order in which they are given.
func (g *grid) selectSeries() ([]choice, error) {
	var chosen []choice
	taken := map[*series]bool{g.counter: true}
	take := func(found []*series, demanded bool) {
		for _, s := range found {
			if !taken[s] {
				taken[s] = true
				chosen = append(chosen, choice{s, demanded})
			}
		}
	}
	if len(g.Columns) == 0 {
		take(g.series, false)
	}
	for _, entry := range g.Columns {
		found, err := g.lookUp(entry)
		if err != nil {
			return nil, err
		}
		take(found, len(found) == 1)
	}
	return chosen, nil
}

func (g *grid) lookUp(entry string) ([]*series, error) {
	trimmed := strings.TrimSpace(entry)
	if found := g.withName(func(name string) bool { return name == entry || name == trimmed }); len(found) > 0 {
		return found, nil
	}
	if from, to, ok := parseRange(trimmed); ok {
		if from < 1 || to < from || to > len(g.series) {
			return nil, fmt.Errorf("--columns %s is not within the file's %ss, 1-%d", message.Shorten(trimmed), g.noun(), len(g.series))
		}
		return g.series[from-1 : to], nil
	}
	if found := g.withName(func(name string) bool { return strings.EqualFold(name, trimmed) }); len(found) == 1 {
		return found, nil
	}
	if !g.named {
		return nil, fmt.Errorf("--columns names %s, but the file has no names; give positions such as 1-%d", message.Quote(entry), len(g.series))
	}
	return nil, fmt.Errorf("--columns names %s, but the file has %s", message.Quote(entry), g.describeAll(g.series))
}

func (g *grid) withName(matches func(string) bool) []*series {
	return slices.DeleteFunc(slices.Clone(g.series), func(s *series) bool { return !matches(s.name) })
}

// parseRange reads 3-7, or 3 as 3-3.
func parseRange(text string) (from, to int, ok bool) {
	start, end, isRange := strings.Cut(text, "-")
	if !isRange {
		end = start
	}
	from, startErr := strconv.Atoi(start)
	to, endErr := strconv.Atoi(end)
	return from, to, startErr == nil && endErr == nil
}
