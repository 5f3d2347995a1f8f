package infer

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/internal/message"
)

// level is a value and the number of cells that hold it.
type level struct {
	cell.Value
	count int
}

// profile sums up the cells of a series.
type profile struct {
	levels           []level // most common first; without what overflowed the dictionary
	present, missing int
	numeric          int // how many of the present cells are numbers
	empty            int // how many of the missing cells are empty
	overflows        bool
}

// survey returns the profile of the cells from the given one on.
func (s *series) survey(from int) profile {
	var p profile
	left := len(s.codes) - from
	for code, v := range s.values {
		if left == 0 {
			break
		}
		count := bytes.Count(s.codes[from:], []byte{byte(code)})
		left -= count
		if count > 0 {
			p.add(v, count)
		}
	}
	slices.SortStableFunc(p.levels, func(a, b level) int { return cmp.Compare(b.count, a.count) })
	return p
}

func (p *profile) add(v cell.Value, count int) {
	if v.Kind == cell.Missing {
		p.missing += count
		if isEmpty(v) {
			p.empty += count
		}
		return
	}
	p.present += count
	if v.Kind == cell.Number {
		p.numeric += count
	}
	switch i := p.index(v); {
	case v.Key == "":
		p.overflows = true
	case i >= 0:
		p.levels[i].count += count
	default:
		p.levels = append(p.levels, level{v, count})
	}
}

func isEmpty(v cell.Value) bool { return v.Kind == cell.Missing && v.Text == "" }

func isFraction(v cell.Value) bool { return v.Number != math.Trunc(v.Number) }

func (p profile) index(v cell.Value) int {
	return slices.IndexFunc(p.levels, func(l level) bool { return l.Key == v.Key })
}

// has reports whether the series holds exactly n different values.
func (p profile) has(n int) bool { return len(p.levels) == n && !p.overflows }

// allDifferent reports whether no value is known to repeat, as in a column of ids.
func (p profile) allDifferent() bool { return len(p.levels) > 0 && p.levels[0].count == 1 }

func (p profile) mostlyNumbers() bool { return p.numeric*2 > p.present }

// holds reports whether some value passes the test.
func (p profile) holds(test func(cell.Value) bool) bool {
	return slices.ContainsFunc(p.levels, func(l level) bool { return test(l.Value) })
}

// isCategorical reports whether the series holds a few values again and again,
// as answers do and ids, ages and dates do not.
func (p profile) isCategorical() bool {
	const mostChoices = 12
	return !p.overflows && len(p.levels) <= mostChoices && (len(p.levels) <= 2 || !p.allDifferent())
}

// isTicks reports whether the series holds one value or nothing, like a tick box.
func (p profile) isTicks() bool {
	return p.has(1) && p.empty*10 > p.present && !p.levels[0].MeansNo()
}

func (p profile) examples() string {
	var texts []string
	for _, l := range p.levels[:min(len(p.levels), 4)] {
		texts = append(texts, message.Quote(l.Text))
	}
	switch {
	case p.present == 0:
		return "nothing"
	case p.overflows || len(texts) < len(p.levels):
		texts = append(texts, "...")
	}
	return message.List(texts)
}
