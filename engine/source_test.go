package engine

import (
	"slices"
	"testing"

	"isinglass/engine/dataset"
	"isinglass/engine/ising"
)

func TestTheTruthIsMatchedByName(t *testing.T) {
	truth := dataset.Network{Names: []string{"a", "b", "c"}, Model: ising.Model{N: 3, Theta: []float64{1, 2, 3, 4, 5, 6}}}
	if got := alignByName(truth, []string{"c", "a", "b"}).Theta; !slices.Equal(got, []float64{2, 3, 1, 6, 4, 5}) {
		t.Errorf("got %v", got)
	}
}
