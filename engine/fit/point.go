package fit

import "isinglass/engine/ising"

// smoothCost returns a cost at m and writes its gradient, laid out like m.Theta.
type smoothCost func(m ising.Model, gradient []float64) float64

// point is a model with its cost and gradient.
type point struct {
	ising.Model
	cost     float64
	gradient []float64
}

func newPoint(m ising.Model) point { return point{Model: m, gradient: make([]float64, len(m.Theta))} }

func (p *point) evaluate(f smoothCost) { p.cost = f(p.Model, p.gradient) }

// overflows reports a cost that is NaN, or so large that its gradient may overflow.
func (p *point) overflows() bool { return !(p.cost < 1e100) }

func (p *point) copyFrom(other point) {
	copy(p.Theta, other.Theta)
	copy(p.gradient, other.gradient)
	p.cost = other.cost
}

// roundoff is how far two evaluations of one cost may differ.
func roundoff(cost float64) float64 { return 4e-15 * (1 + cost) }
