package report

import (
	"testing"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

func TestLargerDataGetFewerResamples(t *testing.T) {
	for _, c := range []struct {
		rows, spins int
		method      fit.Method
		refine      bool
		want        int
	}{
		{350, 19, fit.PL, true, 1000}, {350, 19, fit.PL, false, 500}, {350, 19, fit.Likelihood, true, 100},
		{5000, 100, fit.PL, true, 100}, {1000, 576, fit.PL, true, 40}, {1000, 4096, fit.PL, true, 0},
	} {
		samples := ising.NewSamples(c.spins)
		row := make([]uint64, samples.Words())
		for d := range c.rows {
			row[0] = uint64(d)
			samples.Append(row, 1000) // repeated rows cost nothing
		}
		data := &engine.Data{Table: &dataset.Table{Samples: samples}}
		if got := Resamples(data, c.method, engine.Settings{Auto: true, Refine: c.refine}); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
