package presets

import (
	"fmt"
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/engine/ising"
)

// stateTable is a saved run. It has [state.pl] and [state.mpf] for the default
// lanes, and a [[state.lane]] for each of any others.
type stateTable struct {
	Step  int             `toml:"step"`
	PL    *estimateTable  `toml:"pl"`
	MPF   *estimateTable  `toml:"mpf"`
	Lanes []estimateTable `toml:"lane,omitempty"`
}

type estimateTable struct {
	H []float64 `toml:"h"`
	// Pairs count spins from 1, and J has one value for each.
	Pairs [][2]int  `toml:"pairs"`
	J     []float64 `toml:"J"`
	// Packed, in place of those two, has every coupling in the order of Theta.
	Packed string `toml:"packed,omitempty"`
}

func stateOf(e Experiment) *stateTable {
	s := &stateTable{Step: e.Resume.Step}
	for lane := range e.Settings.Lanes() {
		s.Lanes = append(s.Lanes, tableOf(e.Resume.Estimate(lane)))
	}
	if e.Settings.Compare == (engine.Comparison{}) {
		s.PL, s.MPF, s.Lanes = &s.Lanes[engine.PL], &s.Lanes[engine.MPF], nil
	}
	return s
}

func tableOf(m ising.Model) estimateTable {
	t := estimateTable{H: m.Fields()}
	if m.EdgeCount() > mostListedEdges {
		t.Packed = pack(m.Couplings())
		return t
	}
	for _, e := range m.Edges() {
		t.Pairs, t.J = append(t.Pairs, [2]int{e.I + 1, e.J + 1}), append(t.J, e.Weight)
	}
	return t
}

// tables returns each lane's table, and its key.
func (s *stateTable) tables() (tables []estimateTable, keys []string) {
	if s.Lanes != nil {
		return s.Lanes, slices.Repeat([]string{"state.lane"}, len(s.Lanes))
	}
	tables = make([]estimateTable, 2)
	for lane, table := range []*estimateTable{s.PL, s.MPF} {
		if table != nil {
			tables[lane] = *table
		}
	}
	return tables, []string{"state.pl", "state.mpf"}
}

func (s *stateTable) isPacked() bool {
	tables, _ := s.tables()
	return slices.ContainsFunc(tables, func(t estimateTable) bool { return t.Packed != "" })
}

func (s *stateTable) resume(e Experiment) (*engine.Resume, error) {
	if s.Step < 0 {
		return nil, refuse("state.step", "must be 0 or more")
	}
	tables, keys := s.tables()
	if lanes := len(e.Settings.Lanes()); len(tables) != lanes {
		return nil, refuse("state", fmt.Sprintf("must have one estimate a lane: %d, not %d; remove it to start from zero", lanes, len(tables)))
	}
	r := &engine.Resume{Step: s.Step}
	for lane, table := range tables {
		estimate, err := table.model(keys[lane], e)
		if err != nil {
			return nil, err
		}
		r.Keep(lane, estimate)
	}
	return r, nil
}

func (t estimateTable) model(key string, e Experiment) (ising.Model, error) {
	tooLarge := func(v float64) bool { return !(math.Abs(v) < 1e6) }
	n := len(t.H)
	switch {
	case n == 0 || n > ising.MaxSpins || isDrawn(e) && n != e.Settings.Recipe.N():
		return ising.Model{}, refuse(key+".h", "must have one value a spin; remove [state] to start from zero")
	case len(t.J) != len(t.Pairs):
		return ising.Model{}, refuse(key+".J", "must have one value for each of the pairs")
	}
	m := ising.NewModel(n)
	copy(m.Fields(), t.H)
	if t.Packed != "" && !unpack(t.Packed, m.Couplings()) {
		return ising.Model{}, refuse(key+".packed", "is damaged; remove [state] to start from zero")
	}
	for k, pair := range t.Pairs {
		if pair[0] == pair[1] || min(pair[0], pair[1]) < 1 || max(pair[0], pair[1]) > n {
			return ising.Model{}, refuse(key+".pairs", fmt.Sprintf("has %v, which is not two spins from 1 to %d", pair, n))
		}
		m.Theta[m.Index(pair[0]-1, pair[1]-1)] = t.J[k]
	}
	if slices.ContainsFunc(m.Theta, tooLarge) {
		return ising.Model{}, refuse(key, "must hold finite numbers below a million")
	}
	return m, nil
}
