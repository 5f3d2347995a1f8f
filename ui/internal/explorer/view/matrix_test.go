package view

import (
	"testing"

	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/netlayout"
	"isinglass/ui/internal/picture/textgrid"
)

func TestPoolingKeepsTheStrongestAndTheWorst(t *testing.T) {
	values, truth := ising.NewModel(100), ising.NewModel(100)
	values.Theta[values.Index(1, 98)] = 1e-9 // alone in its pixel
	values.Theta[values.Index(10, 50)], values.Theta[values.Index(11, 51)] = 0.9, -1
	truth.Theta[truth.Index(11, 51)] = 1
	w := fitWindow(100, 10, 0, netlayout.Order{}, engine.Pair{})
	signed := (&matrix{values: values, signed: true, top: 1}).couplings(w)
	if got := [3]textgrid.Kind{signed.Pixels[9].Kind, signed.Pixels[90].Kind, signed.Pixels[15].Kind}; got != [3]textgrid.Kind{textgrid.Positive, textgrid.Positive, textgrid.Negative} {
		t.Errorf("signed: %v", got)
	}
	if got := (&matrix{values: values, truth: truth, top: 1}).couplings(w).Pixels[15].Kind; got != textgrid.False {
		t.Errorf("a false edge is hidden by kind %v", got)
	}
}

func TestAMagnifiedWindowAlwaysHoldsTheCursor(t *testing.T) {
	for _, n := range []int{1, 2, 25, 101, 1024} {
		for magnify := range 5 {
			for spin := range n {
				w := fitWindow(n, 25, magnify, netlayout.Order{}, engine.Pair{I: spin})
				if _, inside := w.locate(spin, w.row); !inside || w.pixels*w.scale > 25 {
					t.Fatalf("%d spins, cursor %d: %+v", n, spin, w)
				}
			}
		}
	}
}
