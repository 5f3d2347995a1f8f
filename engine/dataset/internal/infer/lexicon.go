package infer

import (
	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/source"
)

// lexicon is what all the series of a file share: the meaning that the options
// give to values.
type lexicon struct {
	memory      *budget.Budget
	keepNumbers bool
	missing     map[string]bool // by key
	// special holds the keys that an option names, and specialNumbers the numbers
	// among them. They get a code of their own even in a full dictionary.
	special        map[string]bool
	specialNumbers map[float64]bool
	fixed          []cell.Value // the meanings of the codes below firstEntry
}

func newLexicon(o Options, memory *budget.Budget) *lexicon {
	l := &lexicon{
		memory: memory, keepNumbers: o.Counts || o.Binarize != "",
		missing: map[string]bool{}, special: map[string]bool{}, specialNumbers: map[float64]bool{},
	}
	for _, text := range o.NA {
		l.missing[keyOf(text)] = true
		l.addSpecial(text)
	}
	for _, entry := range o.Plus {
		l.addSpecial(entry)
		for _, a := range assignments(entry) {
			l.addSpecial(a.value)
		}
	}
	l.fixed = []cell.Value{
		source.Zero:     l.parse([]byte("0")),
		source.One:      l.parse([]byte("1")),
		source.MinusOne: l.parse([]byte("-1")),
		emptyCell:       {Kind: cell.Missing},
		otherMissing:    {Kind: cell.Missing, Text: "NA"},
		otherNumber:     {Kind: cell.Number},
		otherWord:       {Kind: cell.Word},
	}
	return l
}

func (l *lexicon) addSpecial(text string) {
	v := cell.Parse([]byte(text))
	if v.Kind == cell.Number {
		l.specialNumbers[v.Number] = true
	}
	if v.Kind != cell.Missing {
		l.special[v.Key] = true
	}
}

// parse is cell.Parse with the user's codes for missing, which keep their key.
func (l *lexicon) parse(text []byte) cell.Value {
	v := cell.Parse(text)
	if l.missing[v.Key] {
		v.Kind = cell.Missing
	}
	return v
}

func keyOf(text string) string { return cell.Parse([]byte(text)).Key }
