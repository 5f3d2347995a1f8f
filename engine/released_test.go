package engine_test

import (
	"isinglass/engine"
	"isinglass/engine/fit"
)

// In release f84f7a7, Plane and Certainty were aliases of internal types, whose
// fields apidiff cannot follow. This file compiles only while they are kept.

var _ = func(s engine.Snapshot) engine.Certainty {
	c := s.Certainty
	var (
		_ = []int{c.Lane, c.Planned, c.Edges, c.Firm, c.FirmlyFalse, c.Misses}
		_ = []fit.Intervals{c.Intervals}
		_ = []float64{c.Width}
		_ = []*fit.Check{c.Check}
		_ = []error{c.Refusal}
	)
	return *c
}

var _ = func(s engine.Snapshot) engine.Plane {
	p := s.Planes[0]
	var (
		_ = []int{p.Pairs[0].I, p.Pairs[1].J}
		_ = []bool{p.Bounded}
		_ = []float64{p.Lambda, p.Optimum.X, p.Unpenalised.Y, p.Overshoot()}
		_ = []float64{p.Ball[0].X, p.Touching[0].X, p.Contours[0][0].X, p.Track[0].X}
	)
	return p
}
