package engine

import (
	"cmp"
	"context"
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Matched reports whether a lane takes the λ at which it keeps as many edges as the first lane. A ridge fit keeps
// every edge, so no lane is matched to a ridge lane, and no ridge lane is matched.
func (s Settings) Matched(lane int) bool {
	lanes := s.Lanes()
	if !s.Match || lane < 1 || lane >= len(lanes) {
		return false
	}
	return !lanes[0].Ridge && !lanes[lane].Ridge && !lanes[lane].Method.Traits().OwnLambda
}

// matchKey holds the settings that decide the first lane's result, and the matched lane's result at every λ. In
// this file those two lanes are called the leader and the follower.
func matchKey(leader, follower plan) key {
	k := keyOf(procedureOf, leader)
	k.settings[1] = pathOf(follower.settings)
	return k
}

// matching returns the work of finding the follower's λ.
func matching(leader, follower plan) work[float64] {
	return func(ctx context.Context, to reporter[float64]) error {
		target, err := leader.optimum(ctx)
		if err != nil {
			return err
		}
		search := matchSearch{follower: follower, target: target.Model}
		lambda, err := search.run(ctx, firstGuess(leader, follower, target.Model))
		to.value(lambda)
		return err
	}
}

// firstGuess uses the optimality condition of L1: on every edge, |gradient| = λ. So the
// follower's mean |gradient| on the leader's edges is about the λ that gives the same model.
func firstGuess(leader, follower plan, target ising.Model) float64 {
	const withoutLambda = 0.1
	if leader.method.Traits().OwnLambda {
		return withoutLambda
	}
	edges := target.Edges()
	if !leader.stepped() || !follower.stepped() || len(edges) == 0 || leader.lambda() == 0 || leader.settings.Standardize {
		return leader.lambda()
	}
	_, gradient := follower.all.Gradient(target)
	pull := 0.0
	for _, e := range edges {
		pull -= gradient.J(e.I, e.J) * math.Copysign(1, e.Weight) / float64(len(edges))
	}
	if !(pull > 0) {
		return leader.lambda()
	}
	return rounded(pull, 2)
}

// matchSearch looks for the λ at which a lane has as many edges as a target model. A whole range of λ may give
// that many edges. Within the range, the search also looks for the target's Σ|J|, so that neither lane is shrunk
// more than the other.
type matchSearch struct {
	follower plan
	target   ising.Model
	// solver goes on from one λ to the next, and so keeps its Hessians.
	solver *fit.Run
}

// mismatch is how a fit at one λ exceeds the target: in edges, and in Σ|J| as a share of the target's.
type mismatch struct {
	lambda float64
	edges  int
	size   float64
}

func (m mismatch) needsMorePenalty() bool { return m.edges > 0 || m.edges == 0 && m.size > 0 }

func (m mismatch) nearerThan(other mismatch) bool {
	byEdges := cmp.Compare(max(m.edges, -m.edges), max(other.edges, -other.edges))
	return cmp.Or(byEdges, cmp.Compare(math.Abs(m.size), math.Abs(other.size))) < 0
}

// run moves λ away from the guess in growing steps until the number of edges has passed the target's, and then
// bisects log λ.
func (s *matchSearch) run(ctx context.Context, lambda float64) (float64, error) {
	const (
		mostFits        = 24
		sizeTolerance   = 0.01
		lambdaTolerance = 1.03
		leastLambda     = 1e-6
	)
	best := mismatch{edges: math.MaxInt}
	low, high, stride := 0.0, math.Inf(1), 1.1
	for range mostFits {
		tried, err := s.try(ctx, lambda)
		if err != nil {
			return 0, err
		}
		if tried.nearerThan(best) {
			best = tried
		}
		if tried.needsMorePenalty() {
			low = lambda
		} else {
			high = lambda
		}
		sizeSettled := math.Abs(best.size) < sizeTolerance || high < low*lambdaTolerance || !s.follower.stepped()
		if best.edges == 0 && sizeSettled {
			break
		}
		switch {
		case math.IsInf(high, 1):
			lambda = rounded(low*stride, 2)
		case low == 0:
			lambda = rounded(high/stride, 2)
		default:
			lambda = roundMiddle(low, high)
		}
		stride = min(stride*stride, 4)
		if lambda <= max(low, leastLambda) || lambda >= high {
			break
		}
	}
	return best.lambda, nil
}

func (s *matchSearch) try(ctx context.Context, lambda float64) (mismatch, error) {
	estimate, err := s.fitAt(ctx, lambda)
	if err != nil {
		return mismatch{}, err
	}
	m := mismatch{lambda: lambda, edges: estimate.EdgeCount() - s.target.EdgeCount()}
	if size := floats.Norm(s.target.Couplings(), 1); size > 0 {
		m.size = floats.Norm(estimate.Couplings(), 1)/size - 1
	}
	return m, nil
}

// fitAt returns the follower's result at a λ, which is valid until the next call.
func (s *matchSearch) fitAt(ctx context.Context, lambda float64) (_ ising.Model, err error) {
	s.follower.setLambda(lambda)
	how := s.follower.fastProcedure()
	switch {
	case !s.follower.stepped():
		estimate, err := s.follower.all.Estimate(ctx, how)
		return estimate.Model, err
	case s.solver != nil:
		err = s.solver.Continue(how.Options)
	default:
		fromTarget := how.Options
		fromTarget.Start = s.target
		s.solver, err = s.follower.all.Start(fromTarget)
		if err != nil { // another method's estimate can overflow this one's cost
			s.solver, err = s.follower.all.Start(how.Options)
		}
	}
	for err == nil && !s.solver.Done() {
		s.solver.Step()
		err = ctx.Err()
	}
	if err != nil {
		return ising.Model{}, err
	}
	return s.solver.Estimate(), nil
}

// roundMiddle returns the geometric mean, in the fewest digits from two to four that keep it near the middle.
func roundMiddle(low, high float64) float64 {
	middle := math.Sqrt(low * high)
	for digits := 2; digits < 4; digits++ {
		if short := rounded(middle, digits); math.Abs(short-middle) < (high-low)/4 {
			return short
		}
	}
	return rounded(middle, 4)
}

func rounded(v float64, digits int) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return short
}
