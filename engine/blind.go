package engine

import (
	"math"
	"math/rand/v2"

	"isinglass/engine/ising"
)

// blindLambda is where every blind round starts. It keeps far too many edges in
// all of them, and so says nothing about where the best λ is.
const blindLambda = 0.01

// WithRound returns the settings at the start of a blind round, counted from 0.
func (s Settings) WithRound(round int) Settings {
	s.Blind, s.Round = true, round
	s.Lambda, s.Compare, s.Auto = [2]float64{blindLambda, blindLambda}, s.Compare.SharingLambda(), false
	return s
}

// dealt returns the settings that draw a blind round's samples. They depend only on
// the seed, the round, and the recipe's size and distributions. The graph is random,
// since a lattice or a chain is known before any fit; its number of edges, its
// coupling scale and D all vary, so that no λ can be learned by heart.
func (s Settings) dealt() Settings {
	if !s.Blind || s.Data != nil {
		return s
	}
	const largestScale = 100 // that a recipe may have
	mixer := rand.NewPCG(s.Seed, uint64(s.Round))
	rng := rand.New(rand.NewPCG(mixer.Uint64(), mixer.Uint64()))
	between := func(low, high float64) float64 { return low + (high-low)*rng.Float64() }

	n := s.Recipe.N()
	s.Recipe.Graph, s.Recipe.Spins, s.Recipe.Open = ising.Random, n, false
	s.Recipe.Edges = min(int(math.Round(between(0.8, 1.8)*float64(n))), n*(n-1)/2)
	var strength float64
	if s.FirstDealing {
		divisors := []int{1, 2, 3, 5, 10, 15}
		strength = between(0.5, 1.3)
		s.Samples = max(1, s.Samples/divisors[rng.IntN(len(divisors))])
	} else {
		// D is log-uniform: from 100 to 30,000 if the settings have 3000.
		most := float64(min(10*s.Samples, max(s.Samples, 30_000)))
		s.Samples = max(1, int(rounded(most/math.Pow(300, rng.Float64()), 2)))
		// Noise falls as 1/√D. Couplings that fall with it leave only a narrow range of λ between the two.
		strength = min(1.3, between(10, 18)/math.Sqrt(float64(s.Samples)))
	}
	s.Recipe.Scale = min(s.Recipe.Scale*strength, largestScale)
	s.Seed, s.Sampler = rng.Uint64(), ""
	return s
}

// hidesTruth reports that a blind round waits for its λ.
func (c Command) hidesTruth() bool { return c.Blind && c.Commit == nil }

// hideTruth leaves what a file of the samples would hold. It is called before any
// fit sees the instance, so nothing in a snapshot can depend on the truth.
func (in *Instance) hideTruth() {
	if in.Sampler != "" {
		in.Warnings = nil // they are the sampler's, about the model
	}
	in.Truth, in.Sampler = ising.Model{}, ""
}
