package engine

import (
	"math"
	"slices"
	"testing"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// These tests check the figures that the views print.

func threeSpins(theta ...float64) ising.Model {
	m := ising.NewModel(3)
	copy(m.Theta, theta)
	return m
}

func TestSizeIsTheSlopeOfTheEstimateOnTheTruth(t *testing.T) {
	p := problems{instance: &Instance{Truth: threeSpins(1, 0, -1, 2, 0, 0)}}
	if got := p.judge(threeSpins(0.5, 9, -1, 0.5, 9, 0), ising.Model{}); got.SizeJ != 0.75 || got.SizeH != 0.25 {
		t.Errorf("sizes %v and %v, want 0.75 and 0.25", got.SizeJ, got.SizeH)
	}
}

func TestCertaintyCountsFirmFalseAndMissedEdges(t *testing.T) {
	var c Certainty
	intervals := fit.Intervals{Lower: threeSpins(1, 0.5, 0.25), Upper: threeSpins(2.5, 1.25, 1), Stability: threeSpins(1, 0.9, 0.89)}
	c.tally(intervals, threeSpins(1, 1, 1), threeSpins(0, 0, 0.5))
	if c.Edges != 3 || c.Firm != 2 || c.FirmlyFalse != 2 || c.Misses != 2 || c.Width != 1 {
		t.Errorf("got %+v", c)
	}
}

func TestThePathScoresGraphsWithTheGivenGamma(t *testing.T) {
	c := withLanes(t, "pl:fast")
	c.Recipe.Side, c.Analysis = 2, PathAnalysis
	e := Start(t.Context(), c)
	usual := settle(t, e, c).Paths[0].Points
	c.Gamma, c.GammaGiven = 3, true
	s := settle(t, e, c)
	at := slices.IndexFunc(usual, func(p PathPoint) bool { return p.Lambda == c.Lambda[PL] })
	problem, _ := fit.NewProblem(s.Instance.Samples, fit.PL)
	want, err := problem.ExtendedBIC(t.Context(), s.Lanes[0].Model, c.Gamma, 0)
	if got := s.Paths[0].Points[at].EBIC; err != nil || !(math.Abs(got-want) < 0.01) || !(math.Abs(got-usual[at].EBIC) > 1) {
		t.Errorf("EBIC is %v, want %v (%v); by default it is %v", got, want, err, usual[at].EBIC)
	}
}

func TestEachRefinedLaneReopensToItsOwnEstimate(t *testing.T) {
	c := withLanes(t, "pl,pl")
	c.Recipe.Graph, c.Recipe.Spins = ising.Chain, 3
	c.Refine, c.Resume = true, &Resume{Estimates: [2]ising.Model{threeSpins(0.25), threeSpins(0.5)}}
	if lanes := settle(t, Start(t.Context(), c), c).Lanes; lanes[0].Model.J(0, 1) != 0.25 || lanes[1].Model.J(0, 1) != 0.5 {
		t.Errorf("reopened to %v and %v", lanes[0].Model.Theta, lanes[1].Model.Theta)
	}
}

func TestCertaintyImputesEachResampleAgain(t *testing.T) {
	c := withLanes(t, "pl:fast")
	c.Recipe.Graph, c.Recipe.Spins, c.Samples = ising.Chain, 3, 40
	observed := settle(t, Start(t.Context(), c), c).Instance.Samples
	missing := ising.NewSamples(3)
	for d := range observed.Rows() {
		missing.Append([]uint64{uint64(d % 3)}, observed.Count(d))
	}
	c.Data = &Data{Table: &dataset.Table{Samples: observed}, Observed: observed, Missing: missing}
	c.Analysis = CertaintyAnalysis
	got := settle(t, Start(t.Context(), c), c).Certainty
	want, err := fit.Bootstrap(t.Context(), observed, fit.Resampling{
		Count: got.Planned, Method: fit.PL, Procedure: c.Alone(c.Lanes()[0]).Procedure(), Missing: missing, Seed: c.Seed,
	})
	if err != nil || !(math.Abs(got.Intervals.Lower.J(0, 1)-want.Lower.J(0, 1)) < 1e-3) || !(math.Abs(got.Intervals.Upper.J(0, 1)-want.Upper.J(0, 1)) < 1e-3) {
		t.Errorf("from %v to %v, want %v to %v (%v)", got.Intervals.Lower, got.Intervals.Upper, want.Lower, want.Upper, err)
	}
}
