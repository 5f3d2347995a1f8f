package netlayout

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/engine/ising"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func samplesOf(t *testing.T, m ising.Model, count int) *ising.Samples {
	return must(m.Sample(t.Context(), ising.SampleOptions{Count: count, Seed: 1})).Samples
}

// planted returns groups of spins, dealt at random, with many edges within and few between.
func planted(seed uint64, groups, size int, within func(*rand.Rand) float64, between float64) (m ising.Model, group []int) {
	rng := rand.New(rand.NewPCG(seed, 0))
	m, group = ising.NewModel(groups*size), rng.Perm(groups*size)
	for i := range group {
		group[i] %= groups
		for j := range i {
			chance := rng.Float64()
			if group[i] == group[j] && chance < 5/float64(size) {
				m.Theta[m.Index(i, j)] = within(rng)
			} else if chance < 0.3/float64(m.N) {
				m.Theta[m.Index(i, j)] = between
			}
		}
	}
	return m, group
}

// nearestAtHome returns the share of spins whose nearest neighbour is in their group.
func nearestAtHome(places []r2.Vec, group []int) float64 {
	atHome := 0
	for i, place := range places {
		nearest, least := 0, math.Inf(1)
		for j, other := range places {
			if d := r2.Norm(r2.Sub(place, other)); j != i && d < least {
				nearest, least = j, d
			}
		}
		if group[nearest] == group[i] {
			atHome++
		}
	}
	return float64(atHome) / float64(len(places))
}

func TestPlantedGroupsStandApart(t *testing.T) {
	positive := func(*rand.Rand) float64 { return 0.25 }
	mixed := func(rng *rand.Rand) float64 { return math.Copysign(0.3, rng.NormFloat64()) }
	for _, c := range []struct {
		name         string
		groups, size int
		within       func(*rand.Rand) float64
		between      float64
	}{
		{"two camps", 2, 20, positive, -0.25}, {"five groups", 5, 10, positive, 0.15}, {"both signs within", 3, 12, mixed, 0.15},
	} {
		for seed := range uint64(2) {
			m, group := planted(seed, c.groups, c.size, c.within, c.between)
			for source, truth := range map[string]ising.Model{"samples": {}, "truth": m} {
				l := must(Of(t.Context(), samplesOf(t, m, 800), truth))
				if share := nearestAtHome(l.Places, group); share < 0.9 {
					t.Errorf("%s, seed %d, from the %s: %.2f are nearest to their own", c.name, seed, source, share)
				}
				changes := 0
				for rank := 1; rank < m.N; rank++ {
					if group[l.Order.Spin(rank)] != group[l.Order.Spin(rank-1)] {
						changes++
					}
				}
				if changes > 2*c.groups {
					t.Errorf("%s, seed %d, from the %s: the order changes group %d times", c.name, seed, source, changes)
				}
			}
		}
	}
}

func TestEveryLayoutIsWholeAndRepeats(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 40 {
		m := ising.NewModel(1 + trial)
		for k := range m.Couplings() {
			if rng.Float64() < []float64{0, 0.03, 0.2, 1}[trial%4] {
				m.Theta[k] = rng.NormFloat64()
			}
		}
		l := must(OfModel(t.Context(), m))
		if !reflect.DeepEqual(l, must(OfModel(t.Context(), m))) {
			t.Fatalf("%d spins: two runs differ", m.N)
		}
		for i, p := range l.Places {
			if !r2.NewBox(0, 0, 1, 1).Contains(p) || l.Order.Spin(l.Order.Rank(i)) != i {
				t.Fatalf("%d spins: spin %d is at %v and rank %d", m.N, i, p, l.Order.Rank(i))
			}
			if slices.ContainsFunc(l.Places[:i], func(q r2.Vec) bool { return r2.Norm(r2.Sub(p, q)) < 0.02 }) {
				t.Errorf("%d spins: spin %d hides another", m.N, i)
			}
		}
	}
}

func TestALatticeIsFoundFromItsSamples(t *testing.T) {
	for _, want := range []Grid{{4, 4}, {3, 5}} {
		m := ising.NewModel(want.Rows * want.Columns)
		for i := range m.N {
			for j := range i {
				if bond, found := want.Bond(i, j); found && !bond.Wraps {
					m.Theta[m.Index(i, j)] = 0.35
				}
			}
		}
		l := must(Of(t.Context(), samplesOf(t, m, 2000), ising.Model{}))
		if l.Grid != want || l.Places[0].Y != l.Places[1].Y || l.Places[0].X != l.Places[want.Columns].X {
			t.Errorf("found %v for %v, at %v", l.Grid, want, l.Places)
		}
	}
	for _, graph := range []ising.Graph{ising.Chain, ising.Dense, ising.Random} {
		m := must(ising.Recipe{Graph: graph, Spins: 9, Edges: 12, Scale: 1, Couplings: ising.Distribution{Min: 0.2, Max: 0.5}}.Draw(1))
		if l := must(OfModel(t.Context(), m)); l.Grid.Exists() {
			t.Errorf("a %s graph is taken for a lattice", graph)
		}
	}
}

func TestABondThatWrapsIsTwoStubs(t *testing.T) {
	g := Grid{3, 4}
	places := g.Spread(r2.NewBox(0, 0, 4, 3))
	strokes := g.Route(0, 3, places)
	if len(strokes) != 2 || strokes[0][1].X <= places[3].X || strokes[1][1].X >= places[0].X {
		t.Errorf("the bond runs %v", strokes)
	}
}

func TestLayoutStopsWhenAsked(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := OfModel(ctx, ising.NewModel(30)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkLayout arranges eight planted groups by their couplings.
func BenchmarkLayout(b *testing.B) {
	for _, size := range []int{12, 72, 512} {
		m, group := planted(1, 8, size, func(*rand.Rand) float64 { return 0.25 }, 0.15)
		b.Run(fmt.Sprint("N=", m.N), func(b *testing.B) {
			var l *Layout
			for b.Loop() {
				l = must(OfModel(b.Context(), m))
			}
			b.ReportMetric(nearestAtHome(l.Places, group), "nearest-own")
		})
	}
}
