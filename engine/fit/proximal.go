package fit

import "math"

// The two blocks of parameters, each with its own L.
const (
	couplingBlock = iota
	fieldBlock
)

// proximal is majorizer minimisation, the method of Ohzeki (2015), "L1-regularized
// Boltzmann machine learning using majorizer minimization", arXiv:1503.03132,
// whose equation numbers are used here. In place of the cost it minimises the
// quadratic that touches it at y (eq. 17, with one L a block),
//
//	G(z; y) = cost(y) + ∇cost(y)·(z − y) + (L_J/2)‖z_J − y_J‖² + (L_h/2)‖z_h − y_h‖²
//
// plus the penalty (eq. 21). ISTA, FISTA and restarted FISTA differ only in the
// next y. What guards these steps against rounding is in rounding.go.
type proximal struct {
	solver Solver
	cost   smoothCost
	terms  penaltyTerms

	z        point // the estimate
	previous point // the estimate before it
	y        point // where the next majorizer touches the cost
	beta     float64

	l          [2]float64
	backtracks [2]int
	restarts   int
}

func newProximal(solver Solver, cost smoothCost, start point) *proximal {
	return &proximal{
		solver: solver, cost: cost, l: [2]float64{1, 1},
		z: start, previous: newPoint(start.Clone()), y: newPoint(start.Clone()),
	}
}

// step is one iteration of the paper's algorithm (section 3).
func (s *proximal) step() {
	s.z, s.previous = s.previous, s.z
	s.proposeUntilMajorized()
	s.extrapolate()
}

// proposeUntilMajorized raises L until the step that it gives can be accepted.
func (s *proximal) proposeUntilMajorized() {
	s.propose()
	for !s.majorized() {
		s.backtrack()
		s.propose()
	}
}

// propose moves z to the minimum of G plus the penalty. That is one soft
// threshold a parameter (eqs. 22 and 23, which print the wrong sign and omit max(·, 0)):
//
//	z = soft(y − ∇cost(y)/L, λ/L)
func (s *proximal) propose() {
	if s.stalled() {
		s.z.copyFrom(s.y)
		return
	}
	for block, l := range s.l {
		lo, hi := s.span(block)
		for k := lo; k < hi; k++ {
			downhill := s.y.Theta[k] - s.y.gradient[k]/l
			s.z.Theta[k] = s.terms.at(k).prox(downhill, l)
		}
	}
	s.z.evaluate(s.cost)
}

// majorized reports whether cost(z) ≤ G(z; y) (eq. 18). If so, the objective at
// z is no higher than at y (eq. 20).
func (s *proximal) majorized() bool {
	if s.z.overflows() {
		return false // MPF has no global L, and a long step can overflow it
	}
	gap := s.z.cost - s.majorizer()
	if s.lostInRounding(gap) {
		gap = s.gapFromGradients()
	}
	return gap <= 0
}

// majorizer returns G(z; y).
func (s *proximal) majorizer() float64 {
	value := s.y.cost
	for block, l := range s.l {
		linear := 0.0
		lo, hi := s.span(block)
		for k := lo; k < hi; k++ {
			linear += s.y.gradient[k] * (s.z.Theta[k] - s.y.Theta[k])
		}
		value += linear + l/2*s.squaredMove(block)
	}
	return value
}

// backtrack doubles the L that was too small, which shortens the next proposal.
// If neither block stands out, it doubles both.
func (s *proximal) backtrack() {
	tooSmall := [2]bool{s.bendsTooMuch(couplingBlock), s.bendsTooMuch(fieldBlock)}
	neither := !tooSmall[couplingBlock] && !tooSmall[fieldBlock]
	for block := range s.l {
		if tooSmall[block] || neither {
			s.l[block] *= 2
			s.backtracks[block]++
		}
	}
}

// bendsTooMuch reports whether a block's excess is a real part of the whole. If
// any excess counted, a block that hardly moves would have its L doubled again and
// again because of the other block's move.
func (s *proximal) bendsTooMuch(block int) bool {
	const realPart = 20
	allowed := s.l[couplingBlock]*s.squaredMove(couplingBlock) + s.l[fieldBlock]*s.squaredMove(fieldBlock)
	return !s.z.overflows() && s.excessBend(block) > allowed/realPart
}

// excessBend returns how much more the cost bent along a block than L allows for:
//
//	(∇cost(z) − ∇cost(y))·(z − y) − L‖z − y‖²
func (s *proximal) excessBend(block int) float64 {
	bend := 0.0
	lo, hi := s.span(block)
	for k := lo; k < hi; k++ {
		bend += (s.z.gradient[k] - s.y.gradient[k]) * (s.z.Theta[k] - s.y.Theta[k])
	}
	return bend - s.l[block]*s.squaredMove(block)
}

// squaredMove returns ‖z − y‖² over a block.
func (s *proximal) squaredMove(block int) (sum float64) {
	lo, hi := s.span(block)
	for k := lo; k < hi; k++ {
		move := s.z.Theta[k] - s.y.Theta[k]
		sum += move * move
	}
	return sum
}

// span returns the range of a block's parameters.
func (s *proximal) span(block int) (lo, hi int) {
	if block == couplingBlock {
		return 0, s.y.Pairs()
	}
	return s.y.Pairs(), len(s.y.Theta)
}

// extrapolate chooses the next y. ISTA takes z. FISTA adds momentum, as at the end
// of the paper's section 3, except that it subtracts the last z and the paper the last y:
//
//	β′ = (1 + √(1 + 4β²))/2        y = z + (β − 1)/β′ · (z − z_prev)
func (s *proximal) extrapolate() {
	switch s.solver {
	case ISTA:
		s.dropMomentum()
		return
	case RestartFISTA:
		s.adapt()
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
	s.y.evaluate(s.cost)
	if s.y.overflows() {
		s.restarts++
		s.dropMomentum()
	}
}

// adapt goes beyond the paper: it lets L fall, and restarts the momentum once
// that points uphill, (y − z)·(z − z_prev) > 0.
func (s *proximal) adapt() {
	const decay, smallestL = 0.9, 1e-9
	for block, l := range s.l {
		s.l[block] = max(l*decay, smallestL)
	}
	uphill := 0.0
	for k, z := range s.z.Theta {
		uphill += (s.y.Theta[k] - z) * (z - s.previous.Theta[k])
	}
	if uphill > 0 {
		s.restarts++
		s.beta = 1
	}
}

func (s *proximal) dropMomentum() {
	s.beta = 1
	s.y.copyFrom(s.z)
}

// The rest is what a Run asks of a stepper.

func (s *proximal) setTerms(terms penaltyTerms) {
	s.terms = terms
	s.dropMomentum()
}

func (s *proximal) estimate() point { return s.z }

func (s *proximal) residual() float64 { return s.terms.kkt(s.z) }

func (s *proximal) complete() {}

// patience grows with the steps, because the oscillations that momentum causes get slower.
func (s *proximal) patience(steps int) int { return max(5000, steps/2) }
