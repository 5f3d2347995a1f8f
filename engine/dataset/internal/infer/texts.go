package infer

import "isinglass/engine/dataset/internal/budget"

// texts keeps the exact text of cells, however many different ones there are.
type texts struct {
	memory   *budget.Budget
	cells    []int32  // places in distinct
	distinct []string // in the order of first appearance
	places   map[string]int32
}

func newTexts(memory *budget.Budget) *texts {
	return &texts{memory: memory, places: map[string]int32{}}
}

func (t *texts) add(text []byte) { t.cells = budget.Append(t.memory, t.cells, t.place(text)) }

// place returns the place of a text in distinct, where it is added if it is new.
func (t *texts) place(text []byte) int32 {
	const mapEntrySize = 96
	place, known := t.places[string(text)]
	if known {
		return place
	}
	// Twice the text, since a later stage may keep a trimmed copy.
	if t.memory.Take(1, 2*len(text)+mapEntrySize) != nil {
		return 0
	}
	key := string(text)
	place = int32(len(t.distinct))
	t.places[key] = place
	t.distinct = append(t.distinct, key)
	return place
}
