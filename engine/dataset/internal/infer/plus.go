package infer

import (
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/internal/message"
)

// plusValues is Options.Plus as it applies to one file. Values are held by key.
type plusValues struct {
	everywhere map[string]bool
	byColumn   map[*series]map[string]bool
	// others are the values that stand beside those, and so mean -1.
	others map[string]bool
}

func (g *grid) resolvePlus() plusValues {
	p := plusValues{everywhere: map[string]bool{}, byColumn: map[*series]map[string]bool{}, others: map[string]bool{}}
	var unused []string
	for _, entry := range g.Plus {
		among, value := g.scopeOf(entry)
		key := keyOf(value)
		if among == nil {
			among, p.everywhere[key] = g.chosen, true
		} else {
			for _, s := range among {
				if p.byColumn[s] == nil {
					p.byColumn[s] = map[string]bool{}
				}
				p.byColumn[s][key] = true
			}
		}
		if !slices.ContainsFunc(among, func(s *series) bool { return s.index(cell.Value{Key: key}) >= 0 }) {
			unused = append(unused, entry)
		}
	}
	if len(unused) > 0 {
		g.notes = append(g.notes, advice.About("Plus", "names what no chosen cell holds: "+message.List(message.QuoteAll(unused))))
	}

	for _, s := range g.chosen {
		if p.byColumn[s] == nil && s.isCategorical() && s.holds(p.test(s)) {
			for _, l := range s.levels {
				p.others[l.Key] = !p.everywhere[l.Key]
			}
		}
	}
	return p
}

// scopeOf reads COLUMN=VALUE. An entry that names no column is all value.
func (g *grid) scopeOf(entry string) ([]*series, string) {
	isValue := func(s *series) bool { return s.index(cell.Parse([]byte(entry))) >= 0 }
	if slices.ContainsFunc(g.chosen, isValue) {
		return nil, entry // such as "1=Yes"
	}
	for _, a := range assignments(entry) {
		found, err := g.lookUp("Plus", a.column)
		if err == nil {
			return found, a.value
		}
	}
	return nil, entry
}

// test returns a test for the values that are +1 in a series.
func (p plusValues) test(s *series) func(cell.Value) bool {
	keys := p.byColumn[s]
	if keys == nil {
		keys = p.everywhere
	}
	return func(v cell.Value) bool { return v.Key != "" && keys[v.Key] }
}

// cover reports whether the values decide the coding of a series. An id or an
// age may hold one by chance, so such a column must be asked for by name.
func (p plusValues) cover(s *series) bool {
	switch {
	case p.byColumn[s] != nil:
		return true
	case s.holds(p.test(s)):
		return s.demanded || s.isCategorical()
	}
	return len(s.levels) > 0 && !s.overflows && !s.holds(func(v cell.Value) bool { return !p.others[v.Key] })
}

func (p plusValues) apply(s *series) *coding {
	isPlus := p.test(s)
	var plusLevels, minusLevels []level
	for _, l := range s.levels {
		if isPlus(l.Value) {
			plusLevels = append(plusLevels, l)
		} else {
			minusLevels = append(minusLevels, l)
		}
	}
	minusLabel := label(minusLevels)
	if s.overflows {
		minusLabel = anythingElse
	}
	return newCoding(s, minusLabel, label(plusLevels), isPlus)
}

const anythingElse = "anything else"

// label names the values on one side of a coding.
func label(levels []level) string {
	const most = 5
	if len(levels) > most {
		return anythingElse
	}
	slices.SortFunc(levels, func(a, b level) int { return cell.Compare(a.Value, b.Value) })
	var texts []string
	for _, l := range levels {
		texts = append(texts, l.Label())
	}
	return strings.Join(texts, " or ")
}
