package fit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"isinglass/engine/fit/internal/families"
	"isinglass/engine/ising"
)

// shuffled returns the samples with their rows and columns in a random order.
// Column k of the result is column from[k] of s.
func shuffled(s *ising.Samples, rng *rand.Rand) (out *ising.Samples, from subset) {
	out, from = ising.NewSamples(s.Spins()), rng.Perm(s.Spins())
	for _, d := range rng.Perm(s.Rows()) {
		row := make([]uint64, s.Words())
		for k, i := range from {
			row[k/64] |= uint64(s.Spin(d, i)+1) / 2 << (k % 64)
		}
		out.Append(row, s.Count(d))
	}
	return out, from
}

// networkDifference describes a difference in the graph, or one of 1e-4 in a coupling.
func networkDifference(want, got ising.Model) error {
	for i := range want.N {
		for j := range i {
			if a, b := want.J(i, j), got.J(i, j); (a == 0) != (b == 0) || !(math.Abs(a-b) < 1e-4) {
				return fmt.Errorf("J of %d and %d was %v, and became %v", j, i, a, b)
			}
		}
	}
	return nil
}

var orderFreeProcedures = []struct {
	name string
	how  Procedure
}{
	{"refined", Procedure{Auto: true, Selection: refining}},
	{"pruned", Procedure{Selection: refining, Options: Options{Penalty: L1(0.1)}}},
	{"ebic", Procedure{Auto: true}},
	{"cv", Procedure{Auto: true, Selection: Selection{Criterion: CrossValidation, Seed: 3}}},
}

// shufflingChanges returns what a shuffle of the samples changes in the network, if anything.
func shufflingChanges(t testing.TB, s *ising.Samples, how Procedure, seed uint64) error {
	t.Helper()
	other, from := shuffled(s, rand.New(rand.NewPCG(seed, 1)))
	want, err := newProblem(t, s, PL).Estimate(t.Context(), how)
	check(t, err)
	got, err := newProblem(t, other, PL).Estimate(t.Context(), how)
	check(t, err)
	return networkDifference(from.take(want.Model), got.Model)
}

func TestTheNetworkIgnoresTheOrderOfRowsAndColumns(t *testing.T) {
	tables := map[string]*ising.Samples{"order.csv": storedSamples(t, "order"), "rare.csv": storedSamples(t, "rare")}
	for seed := range uint64(2) {
		for _, f := range families.Clinical() {
			_, tables[fmt.Sprint(f.Name, seed)] = member(t, f, seed)
		}
	}
	// Here a pair's gradient at the start is just at its λ, and some edges have almost no curvature.
	_, tables["nearly frozen"] = instance(t, paperRandom, 200, 10)
	for name, s := range tables {
		for _, procedure := range orderFreeProcedures {
			if err := shufflingChanges(t, s, procedure.how, 9); err != nil {
				t.Errorf("%s, %s: %v", name, procedure.name, err)
			}
		}
	}
}

// In a small table of rare symptoms, many pairs have exactly the same counts.
func TestRefiningSmallTablesIgnoresTheirOrder(t *testing.T) {
	for seed := range uint64(150) {
		_, s := member(t, family("screening"), seed)
		s = s.Head(40)
		if hasInterchangeableColumns(s) {
			continue
		}
		if err := shufflingChanges(t, s, Procedure{Auto: true, Selection: refining}, seed); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestRefiningChoosesBetweenTwoEqualEdgesByTheData(t *testing.T) {
	// Columns 0 and 1 have the same counts with each other and with column 2, which needs
	// an edge to only one of them. Column 3 has no edges, but it tells the two apart.
	rows := []string{"1110", "1111", "0000", "0001", "1100", "1101", "0010", "0011", "1011", "0110"}
	s := samplesOf(rows, []int{20, 20, 20, 20, 5, 5, 5, 5, 1, 1})
	if m := estimated(t, s, PL, refining).Model; (m.J(0, 2) == 0) == (m.J(1, 2) == 0) {
		t.Fatalf("the table has no tie to break: %v", m.Edges())
	}
	for seed := range uint64(8) {
		if err := shufflingChanges(t, s, Procedure{Auto: true, Selection: refining}, seed); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

// hasInterchangeableColumns reports whether swapping two columns leaves the same set of rows.
func hasInterchangeableColumns(s *ising.Samples) bool {
	counts := map[uint64]int{}
	for d := range s.Rows() {
		counts[s.Row(d)[0]] += s.Count(d)
	}
	for i := range s.Spins() {
		for j := range i {
			same := true
			for row, count := range counts {
				differ := (row>>i ^ row>>j) & 1
				same = same && counts[row^differ<<i^differ<<j] == count
			}
			if same {
				return true
			}
		}
	}
	return false
}

func TestFoldsIgnoreTheOrderAndTheMergingOfRows(t *testing.T) {
	_, s := member(t, family("screening"), 1)
	other, from := shuffled(s.Distinct(), rand.New(rand.NewPCG(1, 1)))
	held := func(s *ising.Samples, k int, seed uint64) ising.Model {
		_, test, err := newProblem(t, s, PL).Fold(k, seed)
		check(t, err)
		return test.moments()
	}
	for k := range folds {
		if !slices.Equal(from.take(held(s, k, 7)).Theta, held(other, k, 7).Theta) {
			t.Errorf("fold %d holds other samples after a shuffle", k)
		}
		if slices.Equal(held(s, k, 7).Theta, held(s, k, 8).Theta) {
			t.Errorf("fold %d ignores the seed", k)
		}
	}
}

// BenchmarkShuffles counts the instances whose network a shuffle changes.
func BenchmarkShuffles(b *testing.B) {
	for _, procedure := range orderFreeProcedures {
		for _, family := range append(families.Coupled(), families.Clinical()...) {
			b.Run(procedure.name+"/"+family.Name, func(b *testing.B) {
				changed := 0.0
				for seed := *firstSeed; b.Loop(); seed++ {
					_, s := member(b, family, seed)
					if err := shufflingChanges(b, s, procedure.how, seed); err != nil {
						b.Logf("seed %d: %v", seed, err)
						changed++
					}
				}
				b.ReportMetric(changed, "changed")
			})
		}
	}
}
