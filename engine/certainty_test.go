package engine

import (
	"math"
	"testing"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

func TestCertaintyResamplesByTheDesign(t *testing.T) {
	c := withLanes(t, "pl:fast")
	c.Recipe.Graph, c.Recipe.Spins, c.Samples = ising.Chain, 3, 30
	once := settle(t, Start(t.Context(), c), c).Instance.Samples
	table := &dataset.Table{Samples: ising.NewSamples(3)}
	for row := range once.Rows() {
		table.Samples.Append(once.Row(row), 9)
		table.Design.Subjects = append(table.Design.Subjects, row)
	}
	c.Data, c.Analysis = &Data{Table: table}, CertaintyAnalysis
	for _, c.Samples = range []int{270, 200} {
		s := settle(t, Start(t.Context(), c), c)
		got := s.Certainty.Intervals
		want, err := fit.Bootstrap(t.Context(), s.Instance.Samples, fit.Resampling{
			Count: s.Certainty.Planned, Method: fit.PL, Procedure: c.Alone(c.Lanes()[0]).Procedure(), Design: s.Instance.Design, Seed: c.Seed,
		})
		if err != nil || s.Instance.Design.Subjects == nil || !(math.Abs(got.Lower.J(0, 1)-want.Lower.J(0, 1))+math.Abs(got.Upper.J(0, 1)-want.Upper.J(0, 1)) < 1e-3) {
			t.Errorf("%d samples: from %v to %v, want %v to %v (%v)", c.Samples, got.Lower, got.Upper, want.Lower, want.Upper, err)
		}
	}
}
