package fit

import "context"

// direct stands in for a solver where a method has no steps: its one step goes
// straight to the answer.
type direct struct {
	problem *Problem
	options Options
	// cost only reports on the answer.
	cost smoothCost
	// ctx may interrupt a step, which then leaves the estimate as it was.
	ctx context.Context

	z        point
	lambda   float64
	answered bool
}

func (s *direct) step() {
	if s.answered {
		return
	}
	answer, err := s.problem.answer(s.ctx, s.lambda, s.options)
	if err != nil {
		return
	}
	copy(s.z.Theta, answer.Theta)
	s.z.evaluate(s.cost)
	s.answered = true
}

func (s *direct) setTerms(terms penaltyTerms) { s.lambda, s.answered = terms.coupling.l1, false }

func (s *direct) estimate() point { return s.z }

// residual has no optimum to measure against: it is 1 before the step and 0 after.
func (s *direct) residual() float64 {
	if s.answered {
		return 0
	}
	return 1
}

func (s *direct) complete() {}

func (s *direct) patience(int) int { return 1 }
