package presets

import (
	"io"
	"path/filepath"

	"github.com/pelletier/go-toml/v2"

	"isinglass/engine"
	"isinglass/engine/ising"
)

// Write saves the experiment, without any lesson steps, as a file for the
// current folder. Every setting is spelled out, so that later changes to the
// built-in presets cannot change its numbers.
func (e Experiment) Write(w io.Writer) error {
	f := file{Version: new(formatVersion), About: e.About, Changes: e.spelledOut()}
	if source := e.Source; source.File != "" {
		o := source.Options
		f.Data = &dataTable{
			File: filepath.ToSlash(source.File), Truth: filepath.ToSlash(source.Truth),
			Columns: o.Columns, Transpose: o.Transpose, Counts: o.Counts, Binarize: o.Binarize, Header: o.Header,
		}
		if o.KeepMissing {
			f.Data.Missing = "impute"
		}
	}
	if r := e.Resume; r != nil {
		f.State = &stateTable{r.Step, tableOf(r.Estimates[engine.PL]), tableOf(r.Estimates[engine.MPF])}
	}
	return toml.NewEncoder(w).Encode(f)
}

func (e Experiment) spelledOut() Changes {
	s, screen := e.Settings, e.Screen
	c := Changes{
		Seed: new(int64(s.Seed)), Lambda: &s.Lambda[engine.PL], LambdaMPF: &s.Lambda[engine.MPF], Auto: &s.Auto,
		Ridge: &s.Ridge, Refine: &s.Refine, Threshold: &s.Threshold, Strict: &s.Strict, Solver: new(string(s.Solver)),
		View: &screen.View, Map: &screen.Map, Cursor: &[]int{screen.Cursor.I + 1, screen.Cursor.J + 1},
		Paused: &screen.Paused, Pace: &screen.Pace,
	}
	if s.Samples > 0 {
		c.Samples = &s.Samples
	}
	if s.Sampler != ising.AnySampler {
		c.Sampler = new(string(s.Sampler))
	}
	if s.FieldsApart {
		c.LambdaH = &s.LambdaH
	}
	if s.Criterion != "" {
		c.Select = new(string(s.Criterion))
	}
	if e.Source.File != "" {
		return c
	}
	r := s.Recipe
	c.Graph, c.Scale = new(string(r.Graph)), &r.Scale
	c.Couplings, c.Fields = new(Distribution(r.Couplings)), new(Distribution(r.Fields))
	if r.Graph == ising.Lattice {
		c.Side = &r.Side
	} else {
		c.Spins = &r.Spins
	}
	switch r.Graph {
	case ising.Random:
		c.Edges = &r.Edges
	case ising.Lattice, ising.Chain:
		c.Open = &r.Open
	}
	return c
}

func tableOf(m ising.Model) estimateTable {
	t := estimateTable{H: m.Fields()}
	for _, e := range m.Edges() {
		t.Pairs, t.J = append(t.Pairs, [2]int{e.I + 1, e.J + 1}), append(t.J, e.Weight)
	}
	return t
}
