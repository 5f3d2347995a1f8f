package presets

import (
	"fmt"
	"math"
	"slices"

	"isinglass/engine/ising"
)

// modelSettings say what model is drawn, and how it is sampled.
var modelSettings = []setting{
	declare[string]{
		about: about{key: "graph", applies: isDrawn},
		at:    func(e *Experiment) *string { return asText(&e.Settings.Recipe.Graph) },
	},
	declare[int]{
		about: about{key: "side", on: onDrawing, placeholder: "L", help: "side of the lattice", applies: graphIs(ising.Lattice)},
		get:   func(e Experiment) int { return e.Settings.Recipe.Side },
		set:   setSide,
	},
	declare[int]{
		about: about{key: "spins", on: onDrawing, placeholder: "N", help: "number of spins", applies: graphIs(ising.Chain, ising.Random, ising.Dense)},
		get:   func(e Experiment) int { return e.Settings.Recipe.Spins },
		set:   setSpins,
	},
	declare[int]{
		about: about{key: "edges", on: onDrawing, placeholder: "K", help: "number of edges of a random graph", applies: graphIs(ising.Random)},
		get:   func(e Experiment) int { return e.Settings.Recipe.Edges },
		set:   setEdges,
	},
	declare[bool]{
		about: about{key: "open", on: onDrawing, help: "open edges: no wrap-around bonds", applies: graphIs(ising.Lattice, ising.Chain)},
		get:   func(e Experiment) bool { return e.Settings.Recipe.Open },
		set:   setOpen,
	},
	declare[float64]{
		about: about{key: "scale", on: onDrawing, placeholder: "X", help: "multiply every coupling by this", applies: isDrawn},
		at:    func(e *Experiment) *float64 { return &e.Settings.Recipe.Scale },
	},
	declare[Distribution]{
		about: about{key: "couplings", applies: isDrawn},
		at:    func(e *Experiment) *Distribution { return (*Distribution)(&e.Settings.Recipe.Couplings) },
	},
	declare[Distribution]{
		about: about{key: "fields", applies: isDrawn},
		at:    func(e *Experiment) *Distribution { return (*Distribution)(&e.Settings.Recipe.Fields) },
	},
	declare[string]{
		about: about{
			key: "sampler", on: onDrawing, placeholder: "S", help: "exact or mcmc (default: exact where the graph allows)",
			choices: namesOf(ising.Exact, ising.MCMC), optional: true,
		},
		at: func(e *Experiment) *string { return asText(&e.Settings.Sampler) },
	},
	declare[float64]{
		about: about{key: "sweeps", applies: isDrawn, optional: true},
		at:    func(e *Experiment) *float64 { return &e.Settings.Flaws.Sweeps },
		check: notNegative,
	},
	declare[float64]{
		about: about{key: "hidden_cause", applies: isDrawn, optional: true},
		at:    func(e *Experiment) *float64 { return &e.Settings.Flaws.HiddenCause },
		check: notNegative,
	},
	declare[int64]{
		about: about{
			key: "seed", on: slices.Concat(onDrawing, onReading), placeholder: "N", stated: isDrawn,
			help: "seed of all that is random: models, samples, imputing, folds (default 1)",
		},
		get:   func(e Experiment) int64 { return int64(e.Settings.Seed) },
		set:   func(d *draft, seed int64) error { d.Settings.Seed = uint64(seed); return nil },
		check: atLeast[int64](0),
	},
	declare[int]{
		about: about{
			key: "samples", on: commands{"explorer", "sample"}, placeholder: "D", optional: true, stated: isDrawn,
			help: "number of samples (default: the preset's)",
		},
		at:    func(e *Experiment) *int { return &e.Settings.Samples },
		check: atLeast(1),
	},
	// This row comes before lambda's, so that a given λ wins over the one at which a round starts.
	declare[bool]{
		about: about{key: "blind", on: onExplorer, optional: true, help: "play rounds on random networks, with the truth hidden until you have chosen lambda"},
		get:   func(e Experiment) bool { return e.Settings.Blind },
		set:   setBlind,
	},
	declare[int]{
		about: about{
			key: "round", on: onExplorer, placeholder: "N", help: "the blind round to start at (default 1)",
			applies: func(e Experiment) bool { return e.Settings.Blind },
		},
		get:   func(e Experiment) int { return e.Settings.Round + 1 },
		set:   setRound,
		check: atLeast(1),
	},
}

func setBlind(d *draft, blind bool) error {
	switch s := &d.Settings; {
	case !blind:
		s.Blind, s.Round = false, 0
	case !s.Blind:
		*s = s.WithRound(0)
	}
	return nil
}

func setRound(d *draft, round int) error {
	if !d.Settings.Blind {
		return refuse("round", "counts blind rounds; set blind too")
	}
	d.Settings.Round = round - 1
	return nil
}

func isDrawn(e Experiment) bool { return e.Source.File == "" }

func graphIs(graphs ...ising.Graph) func(Experiment) bool {
	return func(e Experiment) bool { return isDrawn(e) && slices.Contains(graphs, e.Settings.Recipe.Graph) }
}

func setSide(d *draft, side int) error {
	r := &d.Settings.Recipe
	if r.Graph != ising.Lattice {
		return refuse("side", fmt.Sprintf("is for lattices, and this graph is %s; set spins", r.Graph))
	}
	r.Side = side
	return nil
}

func setSpins(d *draft, spins int) error {
	r := &d.Settings.Recipe
	switch r.Graph {
	case ising.Lattice:
		if !d.given("side") {
			r.Side = int(math.Sqrt(float64(max(spins, 0))))
		}
		if r.Side*r.Side != spins {
			return refuse("spins", fmt.Sprintf("of a lattice must be its side squared, not %d; set side, or use another graph", spins))
		}
		return nil
	case ising.Random:
		// Keep the mean number of edges a spin.
		r.Edges = min(int(math.Round(float64(r.Edges)*float64(spins)/float64(r.Spins))), spins*(spins-1)/2)
	}
	r.Spins = spins
	return nil
}

func setEdges(d *draft, edges int) error {
	r := &d.Settings.Recipe
	if r.Graph != ising.Random {
		return refuse("edges", fmt.Sprintf("is for random graphs, and this graph is %s", r.Graph))
	}
	r.Edges = edges
	return nil
}

func setOpen(d *draft, open bool) error {
	r := &d.Settings.Recipe
	if open && (r.Graph == ising.Random || r.Graph == ising.Dense) {
		return refuse("open", fmt.Sprintf("is for lattices and chains, and this graph is %s", r.Graph))
	}
	r.Open = open
	return nil
}
