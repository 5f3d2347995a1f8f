package fit

import (
	"math"

	"isinglass/engine/fit/internal/kernel"
	"isinglass/engine/ising"
)

// The two blocks of parameters, each with its own L.
const (
	couplingBlock = iota
	fieldBlock
)

// proximal is the paper's method: minimise the quadratic majorizer
//
//	G(z; y) = cost(y) + ∇cost(y)·(z − y) + (L_J/2)‖z_J − y_J‖² + (L_h/2)‖z_h − y_h‖²
//
// plus the penalty, which is one soft threshold a parameter. ISTA, FISTA and
// restarted FISTA differ only in the next y.
type proximal struct {
	solver  Solver
	eval    *kernel.Evaluator
	charges charges

	z        point // the estimate
	previous point // the estimate before it
	y        point // where the next majorizer touches the cost
	beta     float64

	l          [2]float64
	backtracks [2]int
	restarts   int
}

func newProximal(solver Solver, eval *kernel.Evaluator, start point) *proximal {
	return &proximal{
		solver: solver, eval: eval, l: [2]float64{1, 1},
		z: start, previous: newPoint(ising.NewModel(start.N)), y: newPoint(ising.NewModel(start.N)),
	}
}

func (s *proximal) setCharges(c charges) {
	s.charges = c
	s.dropMomentum()
}

func (s *proximal) dropMomentum() {
	s.beta = 1
	s.y.copyFrom(s.z)
}

func (s *proximal) estimate() point { return s.z }

func (s *proximal) residual() float64 { return s.charges.kkt(s.z) }

func (s *proximal) complete() {}

func (s *proximal) step() {
	s.z, s.previous = s.previous, s.z
	for accepted := false; !accepted; {
		accepted = s.try()
	}
	s.extrapolate()
}

// span returns the range of a block's parameters.
func (s *proximal) span(block int) (lo, hi int) {
	if block == couplingBlock {
		return 0, s.y.Pairs()
	}
	return s.y.Pairs(), len(s.y.Theta)
}

// try sets z = soft(y − ∇cost(y)/L, λ/L) and reports whether cost(z) ≤ G(z; y).
// If not, it doubles the L that was too small.
func (s *proximal) try() bool {
	majorizer := s.y.cost
	var squares [2]float64
	for block, l := range s.l {
		change := 0.0
		for k, hi := s.span(block); k < hi; k++ {
			s.z.Theta[k] = s.charges.at(k).prox(s.y.Theta[k]-s.y.gradient[k]/l, l)
			d := s.z.Theta[k] - s.y.Theta[k]
			change += s.y.gradient[k] * d
			squares[block] += d * d
		}
		majorizer += change + l/2*squares[block]
	}
	finite := s.z.evaluate(s.eval)
	// excess[b] is how much more the cost bent along block b than L allows for.
	var excess [2]float64
	allowed := 0.0
	for block, l := range s.l {
		excess[block] = s.bending(block) - l*squares[block]
		allowed += l * squares[block]
	}
	gap := s.z.cost - majorizer
	if math.Abs(gap) <= roundoff(s.y.cost) {
		// Near the optimum the two sides differ by less than rounding, but
		// gradients still resolve their difference to second order.
		gap = (excess[couplingBlock] + excess[fieldBlock]) / 2
	}
	if finite && gap <= 0 {
		return true
	}
	if max(s.l[couplingBlock], s.l[fieldBlock]) > 1e200 {
		s.z.copyFrom(s.y) // no step is short enough to tell from rounding
		return true
	}
	// A block is to blame if its excess is a real part of the whole. Otherwise
	// one that hardly moves would be blamed for the other's pull, for ever.
	guilty := func(block int) bool { return finite && excess[block] > allowed/20 }
	for block := range s.l {
		if guilty(block) || !guilty(1-block) {
			s.l[block] *= 2
			s.backtracks[block]++
		}
	}
	return false
}

// bending returns (∇cost(z) − ∇cost(y))·(z − y) over one block.
func (s *proximal) bending(block int) (sum float64) {
	for k, hi := s.span(block); k < hi; k++ {
		sum += (s.z.gradient[k] - s.y.gradient[k]) * (s.z.Theta[k] - s.y.Theta[k])
	}
	return sum
}

// extrapolate sets y = z + (β_t − 1)/β_{t+1} · (z − z_prev).
func (s *proximal) extrapolate() {
	if s.solver == ISTA {
		s.dropMomentum()
		return
	}
	if s.solver == RestartFISTA {
		const decay, smallestL = 0.9, 1e-9
		for block, l := range s.l {
			s.l[block] = max(l*decay, smallestL)
		}
		if s.overshot() {
			s.restarts++
			s.beta = 1
		}
	}
	next := (1 + math.Sqrt(1+4*s.beta*s.beta)) / 2
	momentum := (s.beta - 1) / next
	s.beta = next
	if momentum == 0 {
		s.y.copyFrom(s.z)
		return
	}
	for k, z := range s.z.Theta {
		s.y.Theta[k] = z + momentum*(z-s.previous.Theta[k])
	}
	if !s.y.evaluate(s.eval) {
		s.restarts++
		s.dropMomentum()
	}
}

// overshot reports whether (y − z)·(z − z_prev) > 0: momentum points uphill.
func (s *proximal) overshot() bool {
	dot := 0.0
	for k, z := range s.z.Theta {
		dot += (s.y.Theta[k] - z) * (z - s.previous.Theta[k])
	}
	return dot > 0
}
