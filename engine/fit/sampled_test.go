package fit

import (
	"context"
	"errors"
	"flag"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/dataset"
	"isinglass/engine/fit/internal/partition"
	"isinglass/engine/ising"
)

func sampledProblem(t fatalT, s *ising.Samples) *Problem {
	t.Helper()
	p, err := Setup{Method: Likelihood, Refined: true}.NewProblem(s)
	check(t, err)
	return p
}

// coldRing has two opposite modes, whose balance PL gets wrong. Its moments can be summed exactly.
var coldRing = ising.Recipe{Graph: ising.Chain, Spins: 28, Scale: 1, Couplings: ising.Distribution{Min: 1.2, Max: 1.5}, Fields: ising.Distribution{Sigma: 0.1}}

func TestARefitBySamplingMatchesTheMeansThatPLMisses(t *testing.T) {
	_, s := instance(t, coldRing, 1000, 1)
	p := sampledProblem(t, s)
	meanGap := func(m ising.Model) float64 {
		moments, _, _ := partition.Summary(m)
		return farthest(moments.Fields(), p.means())
	}
	byPL, sampled := automatic(t, newProblem(t, s, PL), refining), automatic(t, p, refining)
	if before, after := meanGap(byPL.Model), meanGap(sampled.Model); !p.Sampled() || !sampled.Converged || after > 0.03 || before < 3*after {
		t.Errorf("the means are off by %.3f, and by %.3f under PL; converged is %v", after, before, sampled.Converged)
	}
	if score := Compare(sampled.Model, byPL.Model); score.F1() != 1 {
		t.Errorf("the graph has changed: %+v", score)
	}
}

func TestARefitBySamplingFollowsItsSeedAndCanBeCancelled(t *testing.T) {
	_, s := instance(t, coldRing, 200, 1)
	firstGaps := func(seed uint64, threads int) (gaps []float64) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		_, err := sampledProblem(t, s).Estimate(ctx, Procedure{Auto: true, Selection: Selection{Refine: true, Seed: seed}, Options: Options{
			Threads: threads,
			Progress: func(at Progress) {
				if at.Planned > 0 {
					if gaps = append(gaps, at.KKT); len(gaps) == 3 {
						cancel()
					}
				}
			},
		}})
		if !errors.Is(err, context.Canceled) || len(gaps) != 3 {
			t.Fatalf("%v after %d steps", err, len(gaps))
		}
		return gaps
	}
	if want := firstGaps(1, 1); !slices.Equal(firstGaps(1, 3), want) || slices.Equal(firstGaps(2, 1), want) {
		t.Error("the steps depend on the threads, or not on the seed")
	}
}

var votes = flag.String("votes", "", "a table with a row for each voter, for BenchmarkSampledRefit")

// BenchmarkSampledRefit reports how far the shares of +1 and the correlations of a refined model are
// from the data's, as root mean squares. The model's come from a sampler that the refit does not use.
func BenchmarkSampledRefit(b *testing.B) {
	_, lattice32 := instance(b, latticeOfSide(32), 2000, 1)
	cases := map[string]*ising.Samples{"lattice-32": lattice32}
	if *votes != "" {
		table, err := dataset.ReadFile(b.Context(), *votes, dataset.Options{Transpose: true, KeepMissing: true})
		check(b, err)
		cases["votes"], err = Impute(b.Context(), table.Samples, table.Missing, 1, Options{})
		check(b, err)
	}
	for name, s := range cases {
		for _, p := range []*Problem{newProblem(b, s, PL), sampledProblem(b, s)} {
			b.Run(name+"/"+string(p.method.name), func(b *testing.B) {
				var m ising.Model
				for b.Loop() {
					m = automatic(b, p, refining).Model
				}
				draw, err := m.Sample(b.Context(), ising.SampleOptions{Count: 1_600_000 / m.N, Seed: 2})
				check(b, err)
				data, model := p.Correlations(), newProblem(b, draw.Samples, PL).Correlations()
				rms := func(x, y []float64) float64 { return floats.Distance(x, y, 2) / math.Sqrt(float64(len(x))) }
				b.ReportMetric(rms(data.Fields(), model.Fields())/2, "shares")
				b.ReportMetric(rms(data.Couplings(), model.Couplings()), "correlations")
			})
		}
	}
}
