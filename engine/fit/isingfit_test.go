package fit

import (
	"testing"

	"isinglass/engine/ising"
)

// The answers are those of IsingFit's algorithm on R's glmnet, with thresh = 1e-12.
// Its default finds the same edges, but stops 2% short on the frozen spins of paper-random.
func TestIsingFitAgainstGlmnet(t *testing.T) {
	for name, theta := range readJSON[map[string][]float64](t, "testdata/yardsticks/isingfit.json") {
		ref := readJSON[reference](t, "testdata/"+name+".json")
		got := solve(t, newProblem(t, samplesOf(ref.Rows, ref.Counts), IsingFit), Options{}).Model
		score := Compare(got, ising.Model{N: ref.Spins, Theta: theta})
		if score.False+score.Missed > 0 || !(max(score.RelJ, score.RelH) < 0.005) {
			t.Errorf("%s: %+v", name, score)
		}
	}
}
