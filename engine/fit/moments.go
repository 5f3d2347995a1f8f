package fit

import (
	"math"

	"isinglass/engine/ising"
)

// momentsOf returns ⟨x_i x_j⟩ in place of J and ⟨x_i⟩ in place of h. PL's
// gradient at zero is −2 and −1 times those.
func momentsOf(pl *Problem) ising.Model {
	_, m := pl.Gradient(ising.NewModel(pl.spins()))
	for k, gradient := range m.Theta {
		m.Theta[k] = -gradient
		if k < m.Pairs() {
			m.Theta[k] /= 2
		}
	}
	return m
}

func (p *Problem) means() []float64 { return p.moments().Fields() }

// varies reports whether a spin with this mean takes both values. One flip gives
// a variance of nearly 4/D, far above the rounding in the mean.
func (p *Problem) varies(mean float64) bool {
	return 1-mean*mean > max(1/float64(p.samples.Total()+1), 1e-12)
}

// Correlations returns the Pearson correlation of every pair in place of J, and
// each spin's mean in place of h. A constant spin is correlated with none.
func (p *Problem) Correlations() ising.Model { return correlationsOf(p.moments(), p.varies) }

func correlationsOf(moments ising.Model, varies func(mean float64) bool) ising.Model {
	m := moments.Clone()
	k := 0
	for i, a := range m.Fields() {
		for _, b := range m.Fields()[i+1:] {
			covariance := m.Theta[k] - a*b
			m.Theta[k] = 0
			if varies(a) && varies(b) {
				m.Theta[k] = max(-1, min(1, covariance/math.Sqrt((1-a*a)*(1-b*b))))
			}
			k++
		}
	}
	return m
}
