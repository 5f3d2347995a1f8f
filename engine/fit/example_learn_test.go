package fit_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// From a gonum matrix to a network. Each of four answers repeats the one before
// it four times in five, so all are correlated, but only neighbours are coupled.
func Example() {
	random := rand.New(rand.NewPCG(1, 2))
	answers := mat.NewDense(20000, 4, nil)
	for d := range 20000 {
		answer := random.IntN(2)
		for i := range 4 {
			if random.Float64() < 0.2 {
				answer = 1 - answer
			}
			answers.Set(d, i, float64(answer))
		}
	}

	samples, err := ising.SamplesOf(answers)
	if err != nil {
		log.Fatal(err)
	}
	network, err := fit.Learn(context.Background(), samples)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", mat.Formatted(network.Model.Matrix()))
	// Output:
	// ⎡0.0  0.7  0.0  0.0⎤
	// ⎢0.7  0.0  0.7  0.0⎥
	// ⎢0.0  0.7  0.0  0.7⎥
	// ⎣0.0  0.0  0.7  0.0⎦
}

// Another method, with λ chosen by cross-validation.
func ExampleProblem_Estimate() {
	ctx := context.Background()
	truth := ising.NewModel(3)
	truth.Theta[truth.Index(0, 2)] = -0.5
	draw, err := truth.Sample(ctx, ising.SampleOptions{Count: 10000, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	problem, err := fit.NewProblem(draw.Samples, fit.MPF)
	if err != nil {
		log.Fatal(err)
	}
	estimate, err := problem.Estimate(ctx, fit.Procedure{Auto: true, Selection: fit.Selection{Criterion: fit.CrossValidation}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("J = %.1f, with %d true edge found\n", estimate.Model.J(0, 2), fit.Compare(estimate.Model, truth).Found)
	// Output: J = -0.5, with 1 true edge found
}
