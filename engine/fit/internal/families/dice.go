package families

import (
	"math"
	"math/rand/v2"

	"isinglass/engine/ising"
)

// dice is a source of random numbers, with methods that draw the parts of a model.
type dice struct{ *rand.Rand }

type pair struct{ i, j int }

func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

// logBetween is uniform in the logarithm.
func (d dice) logBetween(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

func (d dice) count(low, high int) int {
	return int(math.Round(d.logBetween(float64(low), float64(high))))
}

func (d dice) sign(positive float64) float64 {
	if d.Float64() < positive {
		return 1
	}
	return -1
}

func (d dice) randomGraph(spins int, density float64) (pairs []pair) {
	for i := range spins {
		for j := range i {
			if d.Float64() < density {
				pairs = append(pairs, pair{i, j})
			}
		}
	}
	return pairs
}

// smallWorld joins each spin of a ring to the next two, and then moves a fifth
// of those edges at random.
func (d dice) smallWorld(spins int) (pairs []pair) {
	for i := range spins {
		for _, step := range []int{1, 2} {
			if d.Float64() < 0.2 {
				step = 1 + d.IntN(spins-1)
			}
			pairs = append(pairs, pair{i, (i + step) % spins})
		}
	}
	return pairs
}

func torus(side int) (pairs []pair) {
	for i := range side * side {
		row, column := i/side, i%side
		pairs = append(pairs, pair{i, row*side + (column+1)%side}, pair{i, (row+1)%side*side + column})
	}
	return pairs
}

func (d dice) couple(m ising.Model, pairs []pair, size func() float64) {
	for _, p := range pairs {
		m.Theta[m.Index(p.i, p.j)] = size()
	}
}

func (d dice) setFields(m ising.Model, deviation float64) {
	for i := range m.N {
		m.Fields()[i] = deviation * d.NormFloat64()
	}
}

// setRates gives each spin a chance of +1 between low and high, as far as mean
// field theory holds: h_i = atanh(m_i) − Σ_j J_ij m_j.
func (d dice) setRates(m ising.Model, low, high float64) {
	means := make([]float64, m.N)
	for i := range means {
		means[i] = 2*d.logBetween(low, high) - 1
		m.Fields()[i] = math.Atanh(means[i])
	}
	for _, e := range m.Edges() {
		m.Fields()[e.I] -= e.Weight * means[e.J]
		m.Fields()[e.J] -= e.Weight * means[e.I]
	}
}
