package engine

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Instance is a set of samples and what is known about them. It does not change.
type Instance struct {
	Names []string
	// Truth has no spins when there is none.
	Truth   ising.Model
	Samples *ising.Samples
	// Correlations has the spins' correlations in place of J and their means in place of h.
	Correlations ising.Model
	// Sampler is the one that drew the samples, if any did.
	Sampler  ising.Sampler
	Warnings []string
}

// HasTruth reports whether the model behind the samples is known.
func (in *Instance) HasTruth() bool { return in.Truth.N > 0 }

// problem prepares a method on the samples. Every fit of the live run starts here.
func (in *Instance) problem(method fit.Method) (*fit.Problem, error) {
	return fit.NewProblem(in.Samples, method)
}

// sampling is the part of the settings that decides the samples.
type sampling struct {
	recipe  ising.Recipe
	sampler ising.Sampler
	data    *Data
	seed    uint64
	count   int
}

func (s Settings) sampling() sampling {
	return sampling{s.Recipe, s.Sampler, s.Data, s.Seed, s.Samples}
}

func (s sampling) options() ising.SampleOptions {
	return ising.SampleOptions{Count: s.count, Seed: s.seed, Sampler: s.sampler}
}

// draw draws a model and its samples, or picks samples from the user's data.
func (s sampling) draw(ctx context.Context, progress func(done float64)) (*Instance, error) {
	if s.data != nil {
		table := s.data.Table
		names := table.Names
		if len(names) == 0 {
			names = dataset.DefaultNames(table.Samples.Spins())
		}
		return &Instance{Names: names, Truth: s.data.Truth, Samples: subsample(table.Samples, s.count, s.seed), Warnings: table.Warnings}, nil
	}
	truth, err := s.recipe.Draw(s.seed)
	if err != nil {
		return nil, err
	}
	o := s.options()
	o.Progress = progress
	draw, err := truth.Sample(ctx, o)
	if err != nil {
		return nil, err
	}
	in := &Instance{Names: dataset.DefaultNames(truth.N), Truth: truth, Samples: draw.Samples, Sampler: draw.Sampler}
	if draw.Warning != "" {
		in.Warnings = []string{draw.Warning}
	}
	return in, nil
}

// observed returns a user's samples as they were read and their missing cells, so that
// a bootstrap can impute again. Both are nil unless cells were imputed and every sample is used.
func (s sampling) observed() (samples, missing *ising.Samples) {
	if s.data == nil || s.count > 0 && s.count < s.data.Table.Samples.Total() {
		return nil, nil
	}
	return s.data.Observed, s.data.Missing
}

// subsample picks count samples at random, since files are often sorted.
func subsample(all *ising.Samples, count int, seed uint64) *ising.Samples {
	if count <= 0 || count >= all.Total() {
		return all
	}
	// Floyd's algorithm takes time in count, however large a histogram's total is.
	rng := rand.New(rand.NewPCG(seed, uint64(count)))
	picked := make(map[int]bool, count)
	for top := all.Total() - count; top < all.Total(); top++ {
		if at := rng.IntN(top + 1); picked[at] {
			picked[top] = true
		} else {
			picked[at] = true
		}
	}
	positions := slices.Sorted(maps.Keys(picked))
	some := ising.NewSamples(all.Spins())
	end := 0
	for d := range all.Rows() {
		end += all.Count(d)
		taken, _ := slices.BinarySearch(positions, end)
		some.Append(all.Row(d), taken)
		positions = positions[taken:]
	}
	return some
}
