package grid

import (
	"bytes"
	"cmp"
	"slices"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/internal/message"
)

// mostChoices is the most answers that a question has: 0 to 10, and one for missing.
const mostChoices = 12

// Level is a value and the number of cells that hold it.
type Level struct {
	cell.Value
	Count int
}

// Profile sums up the cells of a column.
type Profile struct {
	Levels           []Level // the commonest first
	Overflows        bool    // there are more values than Levels
	Present, Missing int
	Numeric          int // how many of the present cells are numbers
	Empty            int // how many of the missing cells are empty
}

func (c *Column) survey() {
	var p Profile
	for code, v := range c.Values {
		if p.Present+p.Missing == len(c.Codes) {
			break
		}
		if count := bytes.Count(c.Codes, []byte{byte(code)}); count > 0 {
			p.add(v, count)
		}
	}
	slices.SortStableFunc(p.Levels, func(a, b Level) int { return cmp.Compare(b.Count, a.Count) })
	c.Profile = p
}

func (p *Profile) add(v cell.Value, count int) {
	if v.IsEmpty() {
		p.Empty += count
	}
	if v.Kind == cell.Missing {
		p.Missing += count
		return
	}
	p.Present += count
	if v.Kind == cell.Number {
		p.Numeric += count
	}
	switch i := slices.IndexFunc(p.Levels, func(l Level) bool { return l.Key == v.Key }); {
	case v.Key == "":
		p.Overflows = true
	case i >= 0:
		p.Levels[i].Count += count
	default:
		p.Levels = append(p.Levels, Level{v, count})
	}
}

// Count returns how many cells hold the value with a key.
func (p Profile) Count(key string) int {
	for _, l := range p.Levels {
		if l.Key == key {
			return l.Count
		}
	}
	return 0
}

// Has reports whether the column holds exactly n different values.
func (p Profile) Has(n int) bool { return len(p.Levels) == n && !p.Overflows }

// Holds reports whether some value passes the test.
func (p Profile) Holds(test func(cell.Value) bool) bool {
	return slices.ContainsFunc(p.Levels, func(l Level) bool { return test(l.Value) })
}

// AllDifferent reports whether no value is known to repeat, as in a column of ids.
func (p Profile) AllDifferent() bool { return len(p.Levels) > 0 && p.Levels[0].Count == 1 }

// MostlyNumbers reports whether over half of the present cells are numbers.
func (p Profile) MostlyNumbers() bool { return p.Numeric*2 > p.Present }

// IsCategorical reports whether the column holds a few values again and again,
// as answers do and ids, ages and dates do not.
func (p Profile) IsCategorical() bool {
	return !p.Overflows && len(p.Levels) <= mostChoices && (len(p.Levels) <= 2 || !p.AllDifferent())
}

// Examples quotes the commonest values.
func (p Profile) Examples() string {
	const shown = 4
	texts := sliceops.Map(p.Levels[:min(len(p.Levels), shown)], func(l Level) string { return message.Quote(l.Text) })
	if p.Overflows || len(p.Levels) > shown {
		texts = append(texts, "...")
	}
	return cmp.Or(message.List(texts), "nothing")
}
