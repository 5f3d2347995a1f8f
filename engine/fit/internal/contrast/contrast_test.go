package contrast

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"isinglass/engine/ising"
)

// scenario draws two groups from a network of 14 spins with 18 edges of 0.15 to 0.4.
type scenario struct {
	name string
	rows [2]int
	// shift is added to every field of both groups.
	shift float64
	// change, if set, alters the second group's model.
	change func(m ising.Model, rng *rand.Rand)
}

func raiseFields(m ising.Model, rng *rand.Rand) {
	for i := range m.Fields() {
		m.Fields()[i] += 0.2 + 0.3*rng.Float64()
	}
}

// pairWhere returns a random pair that is, or is not, an edge.
func pairWhere(m ising.Model, isEdge bool, rng *rand.Rand) int {
	for {
		if k := rng.IntN(m.Pairs()); (m.Theta[k] != 0) == isEdge {
			return k
		}
	}
}

var (
	even = [2]int{400, 400}

	sameCouplings = []scenario{
		{"the same", even, 0, nil},
		{"other fields", even, 0, raiseFields},
		{"unequal groups", [2]int{100, 900}, 0, raiseFields},
		{"100 rows a group", [2]int{100, 100}, 0, raiseFields},
		{"rare", even, -0.7, nil},
		{"rare, unequal, other fields", [2]int{700, 100}, -0.7, raiseFields},
		{"rare, 100 rows a group", [2]int{100, 100}, -0.5, raiseFields},
	}
	otherCouplings = []scenario{
		{"the strongest edge dropped", even, 0, func(m ising.Model, _ *rand.Rand) {
			e := ising.StrongestFirst(m.Edges())[0]
			m.Theta[m.Index(e.I, e.J)] = 0
		}},
		{"any one edge dropped", even, 0, func(m ising.Model, rng *rand.Rand) { m.Theta[pairWhere(m, true, rng)] = 0 }},
		{"one edge of 0.35 added", even, 0, func(m ising.Model, rng *rand.Rand) { m.Theta[pairWhere(m, false, rng)] = 0.35 }},
		{"all edges × 1.5", even, 0, func(m ising.Model, _ *rand.Rand) {
			for k := range m.Couplings() {
				m.Theta[k] *= 1.5
			}
		}},
		{"20 changes of 0.12", even, 0, func(m ising.Model, rng *rand.Rand) {
			for _, k := range rng.Perm(m.Pairs())[:20] {
				m.Theta[k] += 0.12 * float64(2*rng.IntN(2)-1)
			}
		}},
	}
)

func (s scenario) draw(tb testing.TB, seed uint64) Data {
	rng := rand.New(rand.NewPCG(seed, 1))
	m := ising.NewModel(14)
	for _, k := range rng.Perm(m.Pairs())[:18] {
		m.Theta[k] = 0.15 + 0.25*rng.Float64()
		if rng.IntN(4) == 0 {
			m.Theta[k] *= -1
		}
	}
	for i := range m.N {
		m.Fields()[i] = s.shift - 0.6 + 0.8*rng.Float64()
	}
	d := Data{Samples: ising.NewSamples(m.N), Tested: slices.Repeat([]bool{true}, m.N)}
	for group, rows := range s.rows {
		if group == 1 && s.change != nil {
			s.change(m, rng)
		}
		drawn, err := m.Sample(tb.Context(), ising.SampleOptions{Count: rows, Seed: rng.Uint64()})
		if err != nil {
			tb.Fatal(err)
		}
		for row := range rows {
			d.Samples.Append(drawn.Samples.Row(row), 1)
			d.Group, d.Weights, d.Inflation = append(d.Group, float64(1-2*group)), append(d.Weights, 1), append(d.Inflation, 1)
		}
	}
	return d
}

func run(tb testing.TB, d Data, o Options) Result {
	result, err := Test(tb.Context(), d, o)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func (s scenario) rejections(tb testing.TB, seeds uint64, draws int) (share float64) {
	for seed := range seeds {
		if run(tb, s.draw(tb, seed), Options{Draws: draws, Seed: seed, Threads: 1}).P <= 0.05 {
			share += 1 / float64(seeds)
		}
	}
	return share
}

// BenchmarkRejections gives the share of data sets that are rejected at the 5% level.
func BenchmarkRejections(b *testing.B) {
	for _, s := range slices.Concat(sameCouplings, otherCouplings) {
		b.Run(s.name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(s.rejections(b, 300, 399), "rejected")
			}
		})
	}
}

func TestOtherFieldsAreNoDifferenceAndOtherCouplingsAre(t *testing.T) {
	if share := sameCouplings[1].rejections(t, 20, 199); share > 0.15 {
		t.Errorf("%.2f of groups that differ only in their fields are rejected", share)
	}
	for _, s := range []scenario{otherCouplings[0], otherCouplings[3]} {
		if share := s.rejections(t, 10, 199); share < 0.5 {
			t.Errorf("%s: only %.2f are rejected", s.name, share)
		}
	}
}

// With two spins, z is the usual test of two log odds ratios, and J is a quarter of one.
func TestTwoSpinsGiveTheDifferenceOfTwoLogOddsRatios(t *testing.T) {
	tables := [2][4]int{{3000, 2000, 2100, 2900}, {1400, 1100, 3300, 3200}}
	d := Data{Samples: ising.NewSamples(2), Tested: []bool{true, true}}
	var difference, variance float64
	for group, table := range tables {
		g := float64(1 - 2*group)
		for cell, count := range table {
			d.Samples.Append([]uint64{uint64(cell)}, count)
			d.Group, d.Weights, d.Inflation = append(d.Group, g), append(d.Weights, 1), append(d.Inflation, 1)
			difference += g * []float64{1, -1, -1, 1}[cell] * math.Log(float64(count))
			variance += 1 / float64(count)
		}
	}
	want := difference / math.Sqrt(variance)
	if got := run(t, d, Options{Draws: 99, Threads: 1}).Z[0]; math.Abs(got/want-1) > 0.01 {
		t.Errorf("z is %v, not %v", got, want)
	}
}

func TestAResultDoesNotDependOnTheThreads(t *testing.T) {
	d := scenario{rows: [2]int{1500, 700}}.draw(t, 1)
	one, three := run(t, d, Options{Draws: 150, Threads: 1}), run(t, d, Options{Draws: 150, Threads: 3})
	if !reflect.DeepEqual(one, three) {
		t.Error(fmt.Sprint(one, "\n", three))
	}
}

// The data lead in one statistic, with p = 1/4. But two of the three draws lead in some statistic too.
func TestThePValueAllowsForThreeStatistics(t *testing.T) {
	s := &scores{z: []float64{2}, deviation: []float64{1}, coupling: []float64{1}} // its statistics are 2, 4 and 2
	got := s.compareWith([]statistics{{1, 5, 1}, {1, 1, 3}, {1, 1, 1}})
	if got.Each != (statistics{0.25, 0.5, 0.5}) || got.P != 0.75 {
		t.Errorf("p is %v, from %v", got.P, got.Each)
	}
}

// A weighted count Σw has the variance Σw², so its logarithm has Σw²/(Σw)².
func TestWeightsEnterTheVarianceSquared(t *testing.T) {
	tables, weights := [2][4]int{{30000, 20000, 21000, 29000}, {28800, 21200, 21500, 28500}}, []float64{0.1, 0.5}
	d := Data{Samples: ising.NewSamples(2), Tested: []bool{true, true}}
	var difference, variance float64
	for group, table := range tables {
		g := float64(1 - 2*group)
		for cell, count := range table {
			var sum, squares float64
			for _, weight := range weights {
				d.Samples.Append([]uint64{uint64(cell)}, count)
				d.Group, d.Weights, d.Inflation = append(d.Group, g), append(d.Weights, weight), append(d.Inflation, 1)
				sum, squares = sum+weight*float64(count), squares+weight*weight*float64(count)
			}
			difference += g * []float64{1, -1, -1, 1}[cell] * math.Log(sum)
			variance += squares / (sum * sum)
		}
	}
	want := difference / math.Sqrt(variance)
	if got := run(t, d, Options{Draws: 99, Threads: 1}).Z[0]; math.Abs(got/want-1) > 0.01 {
		t.Errorf("z is %v, not %v", got, want)
	}
}

// With two spins, z = 1.96 has p = 0.05, and z = 1 has p = 0.32.
func TestOnlyAPValueNearTheLevelGetsMoreDrawsAndIsBorderline(t *testing.T) {
	// The difference of the log odds ratios is about 4·excess/10,000, with the variance 8/10,000.
	for excess, isNear := range map[int]bool{139: true, 71: false} {
		d := Data{Samples: ising.NewSamples(2), Tested: []bool{true, true}}
		for cell, sign := range []int{1, -1, -1, 1, 0, 0, 0, 0} {
			d.Samples.Append([]uint64{uint64(cell % 4)}, 10_000+sign*excess)
			d.Group, d.Weights, d.Inflation = append(d.Group, float64(1-cell/4*2)), append(d.Weights, 1), append(d.Inflation, 1)
		}
		for seed := range uint64(4) {
			if got := run(t, d, Options{Draws: 999, Seed: seed, Threads: 1}); got.Borderline != isNear || (got.Draws == 9999) != isNear {
				t.Errorf("p = %v from %d draws, and borderline is %v", got.P, got.Draws, got.Borderline)
			}
		}
	}
}
