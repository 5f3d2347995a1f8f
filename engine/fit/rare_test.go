package fit

import (
	"math/rand/v2"
	"slices"
	"testing"

	"isinglass/engine/ising"
)

// withRareColumns appends a column for each list of rows, which is +1 in just those rows.
func withRareColumns(s *ising.Samples, ups [][]int) *ising.Samples {
	wide := ising.NewSamples(s.Spins() + len(ups))
	for d := range s.Rows() {
		row := make([]uint64, wide.Words())
		copy(row, s.Row(d))
		for k, rows := range ups {
			if i := s.Spins() + k; slices.Contains(rows, d) {
				row[i/64] |= 1 << (i % 64)
			}
		}
		wide.Append(row, 1)
	}
	return wide
}

// randomRows returns so many lists, each of one to most random rows.
func randomRows(s *ising.Samples, lists, most int, seed uint64) (ups [][]int) {
	rng := rand.New(rand.NewPCG(seed, 2))
	for k := range lists {
		ups = append(ups, rng.Perm(s.Rows())[:1+k%most])
	}
	return ups
}

var refiningProcedures = []Procedure{{Auto: true, Selection: refining}, {Selection: refining, Options: Options{Penalty: L1(0.1)}}}

func TestSpinsThatFlipOnlyTogetherGetAnEdge(t *testing.T) {
	_, s := instance(t, paperRandom, 1000, 2)
	for _, rows := range [][]int{{17}, {17, 400}} {
		p := newProblem(t, withRareColumns(s, [][]int{rows, rows}), PL)
		e, err := p.Estimate(t.Context(), refiningProcedures[0])
		check(t, err)
		if e.Model.J(25, 26) < 0.5 || e.Probability.J(25, 26) < EdgeProbability {
			t.Errorf("together in %v: J = %v, with probability %v", rows, e.Model.J(25, 26), e.Probability.J(25, 26))
		}
	}
}

func TestAGivenLambdaDecidesWhetherRareSpinsMayHaveEdges(t *testing.T) {
	_, s := instance(t, paperRandom, 1000, 2)
	p := newProblem(t, withRareColumns(s, [][]int{{17, 400}, {17, 400}}), PL)
	for lambda, want := range map[float64]bool{0.1: true, 0.3: false} {
		result, err := p.Refine(t.Context(), Options{Penalty: L1(lambda)}, 0)
		check(t, err)
		if got := result.Model.J(25, 26); (got != 0) != want {
			t.Errorf("at λ = %v, J = %v", lambda, got)
		}
	}
}

func TestHundredsOfSingletonColumnsChangeNoOtherEdge(t *testing.T) {
	_, symptoms := member(t, family("symptoms"), 1)
	_, strong := member(t, family("glass"), 1)
	for _, s := range []*ising.Samples{symptoms, strong} {
		wide := withRareColumns(s, randomRows(s, 300, 1, 1))
		for _, how := range refiningProcedures {
			want, err := newProblem(t, s, PL).Estimate(t.Context(), how)
			check(t, err)
			got, err := newProblem(t, wide, PL).Estimate(t.Context(), how)
			check(t, err)
			if err := networkDifference(want.Model, got.Model); err != nil || got.Model.EdgeCount() != want.Model.EdgeCount() {
				t.Errorf("%d edges became %d: %v", want.Model.EdgeCount(), got.Model.EdgeCount(), err)
			}
		}
	}
}

func TestIndependentSpinsThatFlipOnceOrTwiceGetNoEdges(t *testing.T) {
	for seed := range uint64(12) {
		_, s := member(t, family([]string{"symptoms", "screening", "independent"}[seed%3]), seed)
		wide := withRareColumns(s, randomRows(s, 40, 2, seed))
		want, got := estimated(t, s, PL, refining).Model, estimated(t, wide, PL, refining).Model
		if got.EdgeCount() != want.EdgeCount() {
			t.Errorf("seed %d: %d edges became %d", seed, want.EdgeCount(), got.EdgeCount())
		}
	}
}
