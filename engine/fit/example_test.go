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

// Let EBIC choose λ, and fit there. L1 finds the four bonds, and shrinks them.
func ExampleProblem_Select() {
	ctx, problem := context.Background(), chain()
	lambda, err := problem.Select(ctx, fit.Selection{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := problem.Solve(ctx, fit.Options{Penalty: fit.L1(lambda)})
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range result.Model.Edges() {
		fmt.Println(e.I, e.J, e.Weight < 0.5)
	}
	// Output:
	// 0 1 true
	// 1 2 true
	// 2 3 true
	// 3 4 true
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

// Watch FISTA reach the network that Estimate would return.
func ExampleProblem_Start() {
	problem := chain()
	options, err := problem.Choose(context.Background(), fit.Procedure{Auto: true, Options: fit.Options{Solver: fit.FISTA}})
	if err != nil {
		log.Fatal(err)
	}
	run, err := problem.Start(options)
	if err != nil {
		log.Fatal(err)
	}
	for !run.Done() {
		run.Step() // run.Estimate() and run.Cost() can be drawn here
	}
	fmt.Println(run.Result().Converged, run.Estimate().EdgeCount())
	// Output: true 4
}
