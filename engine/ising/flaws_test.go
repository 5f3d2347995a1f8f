package ising

import (
	"math"
	"testing"
)

func TestFlawsGiveTheLikenessThatTheyPromise(t *testing.T) {
	// The spins are independent and balanced. There are 64, so that a hidden one is in another word.
	const spins, count = 64, 3000
	for name, c := range map[string]struct {
		flaws         Flaws
		inTime, inRow float64
	}{
		"unthinned": {Flaws{Sweeps: 0.5}, math.Exp(-0.5), 0},
		"hidden":    {Flaws{HiddenCause: 0.6}, 0, math.Pow(math.Tanh(0.6), 2)},
	} {
		draw, err := NewModel(spins).Sample(t.Context(), SampleOptions{Count: count, Seed: 1, Flaws: c.flaws})
		if err != nil || draw.Samples.Spins() != spins {
			t.Fatalf("%s: %v", name, err)
		}
		var inTime, inRow float64
		for d := 1; d < count; d++ {
			for i := 1; i < spins; i++ {
				share := float64(draw.Samples.Spin(d, i)) / ((count - 1) * (spins - 1))
				inTime, inRow = inTime+share*float64(draw.Samples.Spin(d-1, i)), inRow+share*float64(draw.Samples.Spin(d, i-1))
			}
		}
		if math.Abs(inTime-c.inTime) > 0.02 || math.Abs(inRow-c.inRow) > 0.02 {
			t.Errorf("%s: neighbours in time have %.3f, and in a row %.3f; want %+v", name, inTime, inRow, c)
		}
	}
}
