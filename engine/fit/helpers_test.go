package fit

import (
	"testing"

	"isinglass/engine/ising"
)

var (
	gaussian = ising.Distribution{Sigma: 1}
	lattice  = ising.Recipe{
		Graph: ising.Lattice, Side: 5, Scale: 1,
		Couplings: ising.Distribution{Min: 0.25, Max: 0.55, RandomSign: true}, Fields: ising.Distribution{Sigma: 0.25},
	}
	paperLattice = ising.Recipe{Graph: ising.Lattice, Side: 5, Scale: 1, Couplings: gaussian, Fields: gaussian}
	paperRandom  = ising.Recipe{Graph: ising.Random, Spins: 25, Edges: 31, Scale: 1, Couplings: gaussian, Fields: gaussian}
)

type namedRecipe struct {
	name   string
	recipe ising.Recipe
}

var presetRecipes = []namedRecipe{{"lattice", lattice}, {"paper-lattice", paperLattice}, {"paper-random", paperRandom}}

func latticeOfSide(side int) ising.Recipe {
	r := lattice
	r.Side = side
	return r
}

// check fails the test on an error; fatalT is what *testing.T, *testing.B and *rapid.T share.
func check(t fatalT, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

type fatalT interface {
	Helper()
	Fatalf(format string, args ...any)
}

func instance(t testing.TB, r ising.Recipe, count int, seed uint64) (ising.Model, *ising.Samples) {
	t.Helper()
	truth, err := r.Draw(seed)
	check(t, err)
	draw, err := truth.Sample(t.Context(), ising.SampleOptions{Count: count, Seed: seed})
	check(t, err)
	return truth, draw.Samples
}

func newProblem(t fatalT, s *ising.Samples, method Method) *Problem {
	t.Helper()
	p, err := NewProblem(s, method)
	check(t, err)
	return p
}

func solve(t testing.TB, p *Problem, o Options) Result {
	t.Helper()
	result, err := p.Solve(t.Context(), o)
	check(t, err)
	return result
}

func l1Ladder(first, last float64, count int) []Penalty {
	var penalties []Penalty
	for _, lambda := range Ladder(first, last, count) {
		penalties = append(penalties, L1(lambda))
	}
	return penalties
}

func samplesOf(rows []string, counts []int) *ising.Samples {
	s := ising.NewSamples(len(rows[0]))
	for d, text := range rows {
		row := make([]uint64, s.Words())
		for i, c := range text {
			row[i/64] |= uint64(c-'0') << (i % 64)
		}
		count := 1
		if counts != nil {
			count = counts[d]
		}
		s.Append(row, count)
	}
	return s
}
