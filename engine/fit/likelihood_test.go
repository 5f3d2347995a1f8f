package fit

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/ising"
)

func readJSON[T any](t *testing.T, path string) (value T) {
	t.Helper()
	text, err := os.ReadFile(path)
	check(t, err)
	check(t, json.Unmarshal(text, &value))
	return value
}

func TestYardsticksAgainstTheReference(t *testing.T) {
	type answer struct {
		Theta, Gradient     []float64
		Cost, Objective, KL float64
		LambdaJ             float64 `json:"lambda_j"`
		LambdaH             float64 `json:"lambda_h"`
	}
	type answers struct {
		Probe, Optimum answer
		MeanField      *answer `json:"mean_field"`
	}
	for name, want := range readJSON[map[string]answers](t, "testdata/yardsticks/likelihood.json") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			ref := readJSON[reference](t, "testdata/"+name+".json")
			s, model := samplesOf(ref.Rows, ref.Counts), func(theta []float64) ising.Model { return ising.Model{N: ref.Spins, Theta: theta} }
			p := newProblem(t, s, Likelihood)
			cost, gradient := p.Gradient(model(want.Probe.Theta))
			if gap := farthest(gradient.Theta, want.Probe.Gradient); !(math.Abs(cost-want.Probe.Cost) <= 1e-10 && gap <= 1e-10) {
				t.Errorf("cost %v, want %v; the gradient is off by %v", cost, want.Probe.Cost, gap)
			}
			for _, solver := range Solvers() {
				if solver != Fast && name != "tiny" {
					continue // hundreds of sums over 2^25 states
				}
				got := solve(t, p, Options{Penalty: Penalty{J: want.Optimum.LambdaJ, H: want.Optimum.LambdaH}, Solver: solver, Threads: 1})
				if !got.Converged || !(math.Abs(got.Objective-want.Optimum.Objective) <= 1e-8*got.Objective) {
					t.Errorf("%s: objective %v, want %v; KKT %v", solver, got.Objective, want.Optimum.Objective, got.KKT)
				}
			}
			divergence, err := NewDivergence(model(ref.Truth))
			check(t, err)
			if kl, exact := divergence.Of(model(want.Optimum.Theta)); !exact || !(math.Abs(kl-want.Optimum.KL) <= 1e-9) {
				t.Errorf("KL %v, want %v", kl, want.Optimum.KL)
			}
			if want.MeanField != nil {
				got := solve(t, newProblem(t, s, MeanField), Options{Penalty: L1(want.MeanField.LambdaJ)})
				if gap := farthest(got.Model.Theta, want.MeanField.Theta); !(gap <= 1e-9) {
					t.Errorf("mean field is off by %v", gap)
				}
			}
		})
	}
}

func TestLikelihoodOnThePapersCouplingsTimesThree(t *testing.T) {
	for _, recipe := range []ising.Recipe{paperLattice, paperRandom} {
		recipe.Scale = 3
		truth, s := instance(t, recipe, 2000, 1)
		logZ, err := truth.LogZ(t.Context())
		check(t, err)
		p := newProblem(t, s, Likelihood)
		cost, gradient := p.Gradient(truth)
		if want := logZ - floats.Dot(truth.Theta, p.moments().Theta); !(math.Abs(cost-want) <= 1e-10) {
			t.Errorf("cost %v, want %v", cost, want)
		}
		// At the truth the gradient is only the noise of 2000 samples.
		if size := floats.Norm(gradient.Theta, math.Inf(1)); !(size < 0.1) {
			t.Errorf("the gradient at the truth reaches %v", size)
		}

		recipe.Side, recipe.Spins, recipe.Edges = 4, 16, 20
		_, s = instance(t, recipe, 2000, 1)
		for _, penalty := range []Penalty{L1(0.1), L1(0.001), {}, {J: 0.01, H: 0.001, Ridge: true}} {
			if got := solve(t, newProblem(t, s, Likelihood), Options{Penalty: penalty}); !got.Converged || got.Iterations > 60 {
				t.Errorf("%+v: KKT %v after %d steps", penalty, got.KKT, got.Iterations)
			}
		}
	}
}

func TestLikelihoodRefusesManySpins(t *testing.T) {
	_, s := instance(t, latticeOfSide(6), 10, 1)
	if _, err := NewProblem(s, Likelihood); err == nil || !strings.Contains(err.Error(), "2^36 states") {
		t.Errorf("got %v", err)
	}
}

func TestDivergenceBeyondTheTrace(t *testing.T) {
	// Without fields a chain's bonds are independent, so ⟨x_0 x_2⟩ = tanh² J. A bond
	// across them closes a triangle, whose Z gains the factor cosh K·(1 + tanh K·tanh² J).
	const n, bond, across = 200, 0.5, 0.3
	truth := ising.NewModel(n)
	for i := range n - 1 {
		truth.Theta[truth.Index(i, i+1)] = bond
	}
	divergence, err := NewDivergence(truth)
	check(t, err)
	estimate := truth.Clone()
	estimate.Theta[estimate.Index(0, 2)] = across
	moment := math.Tanh(bond) * math.Tanh(bond)
	want := math.Log(math.Cosh(across)*(1+math.Tanh(across)*moment)) - across*moment
	if kl, exact := divergence.Of(estimate); !exact || !(math.Abs(kl-want) <= 1e-10) {
		t.Errorf("KL %v, want %v", kl, want)
	}
	floats.AddConst(0.01, estimate.Theta)
	if kl, exact := divergence.Of(estimate); exact {
		t.Errorf("a dense estimate of %d spins got the KL %v", n, kl)
	}
	if _, err := NewDivergence(estimate); err == nil {
		t.Error("a dense truth was accepted")
	}
}

// BenchmarkMethods times one fit from zero on one thread, at the λ of each method's least KL.
func BenchmarkMethods(b *testing.B) {
	for _, model := range []struct {
		namedRecipe
		samples int
		lambdas map[Method]float64
	}{
		{presetRecipes[0], 3000, map[Method]float64{PL: 0.018, MPF: 0.03, Likelihood: 0.01, MeanField: 0.1}},
		{presetRecipes[1], 5000, map[Method]float64{PL: 0.002, MPF: 0.005, Likelihood: 0.002, MeanField: 0.5}},
	} {
		_, s := instance(b, model.recipe, model.samples, 1)
		for _, method := range []Method{PL, MPF, Likelihood, MeanField, IsingFit} {
			b.Run(model.name+"/"+string(method), func(b *testing.B) {
				for b.Loop() {
					solve(b, newProblem(b, s, method), Options{Penalty: L1(model.lambdas[method]), Threads: 1})
				}
			})
		}
	}
}

// BenchmarkLikelihood times the exact likelihood at 25 spins on one thread.
func BenchmarkLikelihood(b *testing.B) {
	truth, s := instance(b, lattice, 3000, 1)
	b.Run("gradient", func(b *testing.B) {
		e, gradient := newProblem(b, s, Likelihood).cost.newEvaluator(1), make([]float64, len(truth.Theta))
		for b.Loop() {
			e.Gradient(truth, gradient)
		}
	})
	for _, preset := range presetRecipes {
		_, s := instance(b, preset.recipe, 3000, 1)
		for _, lambda := range []float64{0.1, 0.005} {
			b.Run(fmt.Sprint(preset.name, "/lambda=", lambda), func(b *testing.B) {
				for b.Loop() {
					result := solve(b, newProblem(b, s, Likelihood), Options{Penalty: L1(lambda), Threads: 1})
					if !result.Converged {
						b.Fatalf("KKT %v", result.KKT)
					}
					b.ReportMetric(float64(result.Iterations), "steps")
				}
			})
		}
	}
	b.Run("lattice/select", func(b *testing.B) {
		for b.Loop() {
			_, err := newProblem(b, s, Likelihood).Select(b.Context(), Selection{Threads: 1})
			check(b, err)
		}
	})
}
