package fit

import (
	"slices"

	"isinglass/engine/fit/internal/kernel"
	"isinglass/engine/fit/internal/quadratic"
)

// newton is the Fast solver. Each step minimises a quadratic model of the cost,
// plus the penalty, over a working set, and searches along the result. The cost
// is a sum over spins, so the model keeps one small Hessian a spin: counted
// from the data when it has gone stale, and corrected by BFGS at every step.
type newton struct {
	eval      *kernel.Evaluator
	tolerance float64
	terms     penaltyTerms
	z         point

	model quadratic.Model
	// near[i] lists spin i itself, for h_i, and then its partners in the working set.
	near  [][]int32
	index []int // of each of the model's coordinates in Theta
	// stale[i] is spin i's Hessian if that is to be counted again, or else nil.
	stale [][]float64

	// whole is set while z.gradient is current outside the working set too.
	whole bool
	// repenalised is set until the working set has been chosen for a new penalty.
	repenalised bool
	// outgrown is set, instead of stepping, when the Hessians would not fit in memory.
	outgrown bool
	// kkt is the residual, and working that of the working set alone.
	kkt, working float64
	// checkAt is the residual on the working set at which the rest is examined.
	checkAt float64
	// firstShare is the share of the residual left by the first step at the last penalty.
	firstShare float64
}

func newNewton(eval *kernel.Evaluator, start point, tolerance float64) *newton {
	return &newton{
		eval: eval, tolerance: tolerance, z: start, whole: true,
		near: make([][]int32, start.N), stale: make([][]float64, start.N),
		model: quadratic.Model{Spins: make([]quadratic.Spin, start.N), Pool: eval.Pool},
	}
}

func (s *newton) estimate() point { return s.z }

func (s *newton) residual() float64 { return s.kkt }

func (s *newton) patience(int) int { return 50 }

func (s *newton) setTerms(c penaltyTerms) {
	s.complete()
	s.terms, s.repenalised = c, true
	s.kkt = c.kkt(s.z)
}

func (s *newton) complete() {
	if s.whole {
		return
	}
	if !s.eval.Dense() {
		s.eval.Restricted(s.z.Model, true)
	}
	s.eval.Assemble(s.z.gradient)
	s.whole, s.kkt = true, s.terms.kkt(s.z)
}

func (s *newton) step() {
	isFirst := s.repenalised
	if s.whole {
		s.chooseWorkingSet()
		if s.outgrown {
			return
		}
	}
	s.countStaleHessians()
	before, accuracy := s.working, innerAccuracy
	if isFirst {
		// A model is not worth solving much more exactly than it will turn out to hold.
		accuracy = min(max(accuracy, s.firstShare/2), roughestAccuracy)
	}
	s.model.Minimise(max(accuracy*before, 0.7*s.tolerance))
	s.learn(s.search())
	if isFirst && before > 0 {
		s.firstShare = s.working / before
	}

	s.whole, s.kkt = false, s.working
	// The pairs outside the working set are examined when it is nearly solved, or
	// at once if their gradient has come with its own.
	if len(s.index) < len(s.z.Theta) && (s.kkt <= s.checkAt || s.eval.Dense()) {
		s.complete()
	}
}

const (
	// innerAccuracy is how far each step's quadratic is solved, relative to the residual.
	innerAccuracy, roughestAccuracy = 0.035, 0.3
	// staleError is the error in a predicted gradient, relative to the residual,
	// at which counting a Hessian again saves more than it costs.
	staleError = 0.08
)

func (s *newton) countStaleHessians() {
	if slices.ContainsFunc(s.stale, func(hessian []float64) bool { return hessian != nil }) {
		s.eval.Curvature(s.z.Model, s.near, s.stale)
		clear(s.stale)
	}
}

// search moves z towards the model's minimum, halving the step until the
// objective falls by a fair share of what the slope promises (Armijo's rule), and
// returns the fraction of the way that it went.
func (s *newton) search() float64 {
	const longestMove, fairShare, shortest = 2, 1e-4, 1e-9
	promised, farthest := s.model.Promise()
	for length := min(1, longestMove/farthest); ; length /= 2 {
		if !(length*farthest >= shortest || length == 1) {
			length = 0
		}
		rise := s.model.Place(s.z.Theta, s.index, length)
		cost := s.eval.Restricted(s.z.Model, false)
		if length == 0 || rise+(cost-s.z.cost) <= fairShare*length*promised+roundoff(s.z.cost) {
			s.z.cost = cost
			return length
		}
	}
}

// learn moves the model to the new z, and marks the spins that it mispredicted.
func (s *newton) learn(length float64) {
	s.model.EachSpin(func(i int) {
		spin := &s.model.Spins[i]
		s.eval.Partials(i, s.near[i], spin.Observed)
		miss := spin.Learn(length)
		if length == 0 || miss > staleError*length*s.working {
			s.stale[i] = spin.Hessian
		}
	})
	s.working = s.model.StartAt(s.z.Theta, s.index)
}
