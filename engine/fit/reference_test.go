package fit

import (
	"encoding/json"
	"flag"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"isinglass/engine/ising"
)

// reference holds known answers from an independent solver, whose KKT residual
// was below 1e-12.
type reference struct {
	Spins  int
	Rows   []string
	Counts []int
	LogZ   float64 `json:"log_z"`
	Truth  []float64
	Probes []struct {
		Method          Method
		Theta, Gradient []float64
		Cost            float64
	}
	Optima []struct {
		Method    Method
		LambdaJ   float64 `json:"lambda_j"`
		LambdaH   float64 `json:"lambda_h"`
		Objective float64
	}
}

func eachReference(t *testing.T, test func(t *testing.T, ref reference, s *ising.Samples)) {
	paths, err := filepath.Glob("testdata/*.json")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no reference files: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(path)
			check(t, err)
			var ref reference
			check(t, json.Unmarshal(text, &ref))
			test(t, ref, samplesOf(ref.Rows, ref.Counts))
		})
	}
}

func TestReferenceLogZ(t *testing.T) {
	eachReference(t, func(t *testing.T, ref reference, _ *ising.Samples) {
		got, err := ising.Model{N: ref.Spins, Theta: ref.Truth}.LogZ(t.Context())
		if err != nil || !(math.Abs(got-ref.LogZ) <= 1e-9) {
			t.Errorf("log Z = %v, %v; want %v", got, err, ref.LogZ)
		}
	})
}

func TestReferenceCostAndGradient(t *testing.T) {
	eachReference(t, func(t *testing.T, ref reference, s *ising.Samples) {
		for _, probe := range ref.Probes {
			cost, gradient := newProblem(t, s, probe.Method).Gradient(ising.Model{N: ref.Spins, Theta: probe.Theta})
			if !(math.Abs(cost-probe.Cost) <= 1e-10) {
				t.Errorf("%s: cost %v, want %v", probe.Method, cost, probe.Cost)
			}
			if gap := farthest(gradient.Theta, probe.Gradient); !(gap <= 1e-10) {
				t.Errorf("%s: the gradient is off by %v", probe.Method, gap)
			}
		}
	})
}

var thorough = flag.Bool("thorough", false, "also run the teaching solvers on the paper's couplings, as .ci/run does")

func TestEverySolverReachesTheReferenceOptimum(t *testing.T) {
	eachReference(t, func(t *testing.T, ref reference, s *ising.Samples) {
		for _, want := range ref.Optima {
			p := newProblem(t, s, want.Method)
			for _, solver := range Solvers() {
				if solver != Fast && strings.Contains(t.Name(), "paper") && !*thorough {
					continue
				}
				// On the paper's couplings ISTA needs up to millions of steps, so it
				// takes only PL at the paper's λ there.
				if solver == ISTA && strings.Contains(t.Name(), "paper") && (want.Method != PL || want.LambdaJ < 0.1) {
					continue
				}
				got := solve(t, p, Options{Penalty: Penalty{J: want.LambdaJ, H: want.LambdaH}, Solver: solver})
				if !got.Converged || !(math.Abs(got.Objective-want.Objective) <= 1e-8*want.Objective) {
					t.Errorf("%s, %s, λ %v: objective %v, want %v; KKT %v after %d steps",
						want.Method, solver, want.LambdaJ, got.Objective, want.Objective, got.KKT, got.Iterations)
				}
			}
		}
	})
}

// farthest returns the largest difference, or NaN.
func farthest(a, b []float64) (gap float64) {
	for k := range a {
		gap = max(gap, math.Abs(a[k]-b[k]))
	}
	return gap
}
