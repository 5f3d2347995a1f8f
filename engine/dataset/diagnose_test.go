package dataset

import (
	"math/rand/v2"
	"strings"
	"testing"

	"isinglass/engine/ising"
)

func randomSamples(spins, rows int) *ising.Samples {
	random := rand.New(rand.NewPCG(1, 2))
	s := ising.NewSamples(spins)
	row := make([]uint64, s.Words())
	for range rows {
		for w := range row {
			row[w] = random.Uint64() >> max(0, 64*(w+1)-spins)
		}
		s.Append(row, 1)
	}
	return s
}

func TestDiagnoseFindsEachTrouble(t *testing.T) {
	random, s := randomSamples(70, 301), ising.NewSamples(70)
	for d := range random.Rows() {
		low := random.Row(d)[0]
		// From x65 on: x1, the opposite of x2, two constants, a rare +1, and x1 but for one row.
		high := low&1 | ^low&2 | 4 | low&1<<5
		if d == 300 {
			high ^= 16 | 32
		}
		s.Append([]uint64{low, high}, 1+d%2)
	}
	got := Diagnose(&Table{Names: DefaultNames(70), Samples: s})
	if len(got) != 4 {
		t.Fatalf("got %q", got)
	}
	wantText(t, got[0], `2 constant variables: "x67", "x68";`)
	wantText(t, got[1], `1 nearly constant variable: "x69" (1 of 451 differ);`)
	wantText(t, got[2], `1 equal pair: "x1" and "x65";`)
	wantText(t, got[3], `1 opposite pair: "x2" and "x66";`)
}

func TestDiagnoseShapes(t *testing.T) {
	diagnose := func(spins, rows int) string {
		return strings.Join(Diagnose(&Table{Names: DefaultNames(spins), Samples: randomSamples(spins, rows)}), " | ")
	}
	if got := diagnose(100, 500); got != "" {
		t.Errorf("sound data: %s", got)
	}
	wantText(t, diagnose(2, 100), "only two variables")
	wide := diagnose(1000, 3)
	wantText(t, wide, "more variables (1000) than samples (3)", "Transpose to true")
	if len(wide) > 1000 {
		t.Errorf("%d bytes of warnings", len(wide))
	}
}
