package infer

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/internal/message"
)

// nameRows prepares a file whose variables are rows. It drops the header and
// the columns that describe the variables, and takes names from one of those.
func (g *grid) nameRows() {
	header := g.hasHeader(g.firstRowNamesSamples)
	if header {
		g.series, g.labels, g.headerRows = g.series[1:], g.labels[1:], 1
		for _, s := range g.series {
			s.position--
		}
	}
	if len(g.series) == 0 {
		return
	}
	describing := g.findDescriptions(header)
	if g.stopped() {
		return
	}
	if header && g.first.Value(0).Text == "" {
		describing[0] = true
	}
	nameColumn := g.findNameColumn(describing)
	if nameColumn >= 0 {
		g.headerPlace = fmt.Sprintf("column %d", nameColumn+1)
		for i, s := range g.series {
			s.name = g.labels[i][nameColumn]
		}
	}
	g.warnOfDescriptions(describing, nameColumn, header)
	g.removeRows(describing)
}

func (g *grid) warnOfDescriptions(describing []bool, nameColumn int, header bool) {
	const listed = 7
	var names []string
	count := 0
	for i, describes := range describing {
		if !describes || i == nameColumn || g.isBlank(i, header) {
			continue
		}
		count++
		switch {
		case count > listed:
		case header && g.first.Value(i).Text != "":
			names = append(names, message.Quote(naming.Read(g.first.Cell(i))))
		default:
			names = append(names, fmt.Sprintf("column %d", i+1))
		}
	}
	if count > listed {
		names[listed-1] = "..."
	}
	if count > 0 {
		g.warn(fmt.Sprintf("left out %s with no binary samples: %s", message.Plural(count, "column"), message.List(names)))
	}
}

func (g *grid) firstRowNamesSamples() (header, sure bool) {
	p := g.series[0].survey(0)
	if g.first.CountsUp() {
		return true, g.first.Value(0).Kind != cell.Number
	}
	// Different numbers could be the counts, or measurements to binarize.
	if p.mostlyNumbers() && (g.Counts || g.Binarize != "") {
		return false, true
	}
	return looksLikeNames(g.first, g.rows), !p.mostlyNumbers()
}

// isBlank reports whether a column holds nothing, as after a trailing separator.
func (g *grid) isBlank(column int, header bool) bool {
	if header && g.first.Value(column).Text != "" {
		return false
	}
	return !slices.ContainsFunc(g.series, func(s *series) bool { return !isEmpty(s.at(column)) })
}

// findDescriptions marks the columns whose cells are unlike the rest of their rows.
func (g *grid) findDescriptions(header bool) []bool {
	g.survey()
	totals := map[string]int{}
	for _, s := range g.series {
		for _, l := range s.levels {
			if l.count > 1 || l.IsCode() {
				totals[l.Key] += l.count
			}
		}
	}
	common := slices.SortedFunc(maps.Keys(totals), func(a, b string) int {
		return cmp.Or(cmp.Compare(totals[b], totals[a]), cmp.Compare(a, b))
	})
	common = common[:min(len(common), 2)]

	if g.memory.Take(g.rows, 8) != nil {
		return nil
	}
	defer g.memory.Release(g.rows, 8)
	alike, unlike := make([]int32, g.rows), make([]int32, g.rows)
	for _, s := range g.series {
		belongs, ok := g.rowValues(s, common)
		if !ok || g.stopped() {
			continue
		}
		tallies := make([][]int32, len(s.values))
		for code, v := range s.values {
			if v.Kind != cell.Missing && belongs(v) {
				tallies[code] = alike
			} else if v.Kind != cell.Missing {
				tallies[code] = unlike
			}
		}
		for d, code := range s.codes {
			if tally := tallies[code]; tally != nil {
				tally[d]++
			}
		}
	}
	marked := g.newMarks()
	for d := range marked {
		// Fewer odd cells than this are strays, to be reported as errors.
		describes := unlike[d] > alike[d] || unlike[d] >= 3 && unlike[d]*10 > alike[d]
		// Among ticks an empty column is a sample, unless a trailing separator made it.
		isSample := g.blankIsNo() && (!header || !g.isBlank(d, true))
		marked[d] = describes || alike[d]+unlike[d] == 0 && !isSample && g.isBlank(d, false)
	}
	return marked
}

// rowValues returns a test for the values that make up most of a row, if any do.
func (g *grid) rowValues(s *series, common []string) (func(cell.Value) bool, bool) {
	if g.Binarize != "" && s.mostlyNumbers() {
		return func(v cell.Value) bool { return v.Kind == cell.Number }, true
	}
	most := 2
	if len(g.Plus) > 0 {
		most = dictionarySize // any number of values may then mean -1
	}
	var own []string
	covered := 0
	for _, l := range s.levels {
		if len(own) < most && (l.count > 1 || slices.Contains(common, l.Key)) {
			own = append(own, l.Key)
			covered += l.count
		}
	}
	belongs := func(v cell.Value) bool { return slices.Contains(own, v.Key) }
	return belongs, covered*2 >= s.present || covered > 0 && s.present < labelColumns
}

// findNameColumn returns the left-out column that best tells the rows apart,
// preferring words to numbers, or -1.
func (g *grid) findNameColumn(describing []bool) int {
	best, bestScore := -1, 0
	for i := 0; len(g.labels) > 0 && i < len(g.labels[0]); i++ {
		if !describing[i] {
			continue
		}
		seen, words := map[string]bool{}, 0
		for _, labels := range g.labels {
			if v := cell.Parse([]byte(labels[i])); v.Text != "" && !seen[v.Text] {
				seen[v.Text] = true
				if v.Kind == cell.Word {
					words++
				}
			}
		}
		if score := len(seen) + words; len(seen)*3 >= len(g.labels)*2 && score > bestScore {
			best, bestScore = i, score
		}
	}
	return best
}
