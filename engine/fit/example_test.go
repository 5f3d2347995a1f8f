package fit_test

import (
	"context"
	"fmt"
	"log"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// chain returns PL on samples of five spins in a line, each bond 0.5.
func chain() *fit.Problem {
	recipe := ising.Recipe{Graph: ising.Chain, Spins: 5, Open: true, Scale: 1, Couplings: ising.Distribution{Min: 0.5, Max: 0.5}}
	truth, err := recipe.Draw(1)
	if err != nil {
		log.Fatal(err)
	}
	draw, err := truth.Sample(context.Background(), ising.SampleOptions{Count: 20000, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	problem, err := fit.NewProblem(draw.Samples, fit.PL)
	if err != nil {
		log.Fatal(err)
	}
	return problem
}

// Choose λ, then fit without shrinkage.
func ExampleProblem_Select() {
	ctx, problem := context.Background(), chain()
	lambda, err := problem.Select(ctx, fit.Selection{Refine: true})
	if err != nil {
		log.Fatal(err)
	}
	result, err := problem.Refine(ctx, fit.Options{Penalty: fit.L1(lambda)}, 0)
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range result.Model.Edges() {
		fmt.Printf("%d–%d %.1f\n", e.I, e.J, e.Weight)
	}
	// Output:
	// 0–1 0.5
	// 1–2 0.5
	// 2–3 0.5
	// 3–4 0.5
}

func ExampleProblem_Path() {
	for result, err := range chain().Path(context.Background(), []fit.Penalty{fit.L1(1), fit.L1(0.3), fit.L1(0)}, fit.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("λ", result.Penalty.J, "keeps", result.Model.EdgeCount())
	}
	// Output:
	// λ 1 keeps 0
	// λ 0.3 keeps 4
	// λ 0 keeps 10
}

func ExampleProblem_Start() {
	run, err := chain().Start(fit.Options{Penalty: fit.L1(0.3), Solver: fit.FISTA})
	if err != nil {
		log.Fatal(err)
	}
	for !run.Done() {
		run.Step() // run.Estimate() and run.Cost() can be drawn here
	}
	fmt.Println(run.Result().Converged, run.Estimate().EdgeCount())
	// Output: true 4
}
