package engine_test

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/engine/study"
)

// These tests hold every package of the library to "Wrong arguments" in docs/library.md.

var threeSpins = ising.Recipe{Graph: ising.Chain, Spins: 3, Scale: 1, Couplings: ising.Distribution{Min: 0.4, Max: 0.4}}

func must[T ising.Model | ising.Draw | *fit.Problem | *fit.Run | *fit.Divergence | *study.Store](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func errorOf[T any](_ T, err error) error { return err }

func someSamples(t *testing.T) *ising.Samples {
	return must(must(threeSpins.Draw(1)).Sample(t.Context(), ising.SampleOptions{Count: 200})).Samples
}

// wrongModels are no models of three spins.
func wrongModels() []ising.Model {
	notFinite := ising.NewModel(3)
	notFinite.Theta[1] = math.NaN()
	return []ising.Model{{}, {N: -3}, ising.NewModel(2), ising.NewModel(4), {N: 3, Theta: make([]float64, 5)}, {N: 3, Theta: make([]float64, 10)}, notFinite}
}

func TestNumbersOfAWrongModelAreNaN(t *testing.T) {
	right := must(threeSpins.Draw(1))
	for _, method := range fit.AllMethods() {
		p := must(fit.NewProblem(someSamples(t).Head(5), method)) // few, so that strict MPF keeps some flips
		for _, m := range wrongModels() {
			cost, gradient := p.Gradient(m)
			kl, _ := must(fit.NewDivergence(right)).Of(m)
			numbers := slices.Concat(gradient.Theta, p.Profile(m, 0, 1, []float64{0.1}),
				[]float64{cost, p.Cost(m), kl, fit.Compare(m, right).Err(), fit.Compare(right, m).F1()})
			if len(numbers) != 12 || slices.ContainsFunc(numbers, func(v float64) bool { return !math.IsNaN(v) }) {
				t.Errorf("%s at %v: %v", method, m, numbers)
			}
		}
		for _, pair := range [][2]int{{-1, 0}, {0, 3}, {3, 3}} {
			step, _ := must(p.Start(fit.Options{Solver: fit.ISTA})).Majorizer(pair[0], pair[1])
			if rise := p.Profile(right, pair[0], pair[1], []float64{0.1}); !math.IsNaN(rise[0]) || !math.IsNaN(step.To) {
				t.Errorf("%s along %v: %v, %+v", method, pair, rise, step)
			}
		}
	}
}

// refusal is an error, and a word that it must have.
type refusal struct {
	word string
	err  error
}

func checkRefusals(t *testing.T, refusals []refusal) {
	t.Helper()
	for k, r := range refusals {
		if r.err == nil || !strings.Contains(r.err.Error(), r.word) {
			t.Errorf("case %d should name %q: %v", k, r.word, r.err)
		}
	}
}

func TestFittingNamesTheWrongArgument(t *testing.T) {
	ctx, samples := t.Context(), someSamples(t)
	p := must(fit.NewProblem(samples, fit.PL))
	fold := func(k int) error { _, _, err := p.Fold(k, 1); return err }
	path := func(penalties []fit.Penalty, o fit.Options) (last error) {
		for _, err := range p.Path(ctx, penalties, o) {
			last = err
		}
		return last
	}
	ridge := func(lambda float64) fit.Penalty { return fit.Penalty{J: lambda, Ridge: true} }
	refined := fit.Selection{Refine: true}
	refusals := []refusal{
		{"fold", fold(5)},
		{"fold", fold(-1)},
		{"samples", errorOf(fit.NewProblem(nil, fit.PL))},
		{"samples", errorOf(fit.Learn(ctx, ising.NewSamples(0)))},
		{"method", errorOf(fit.NewProblem(samples, "guess"))},
		{"ridge", errorOf(p.Refine(ctx, fit.Options{Penalty: ridge(0.1)}, 0))},
		{"ridge", errorOf(p.Select(ctx, fit.Selection{Refine: true, Penalty: ridge}))},
		{"ridge", errorOf(p.Estimate(ctx, fit.Procedure{Selection: refined, Options: fit.Options{Penalty: ridge(0.1)}}))},
		{"ridge", errorOf(p.Estimate(ctx, fit.Procedure{Auto: true, Selection: fit.Selection{Refine: true, Penalty: ridge}}))},
		{"ridge", errorOf(p.Refit(ctx, fit.Options{Penalty: ridge(0.1)}))},
		{"gamma", errorOf(p.ExtendedBIC(ctx, ising.NewModel(3), math.NaN(), 1))},
		{"gamma", errorOf(p.Select(ctx, fit.Selection{Gamma: new(-1.0)}))},
		{"threads", errorOf(p.Select(ctx, fit.Selection{Threads: -1}))},
		{"threads", errorOf(p.EBIC(ctx, ising.NewModel(3), -1))},
		{"threads", errorOf(fit.Impute(ctx, samples, samples, 1, fit.Options{Threads: -1}))},
		{"select", errorOf(p.Estimate(ctx, fit.Procedure{Auto: true, Selection: fit.Selection{Refine: true, Criterion: "aic"}}))},
		{"solver", path(nil, fit.Options{Solver: "guess"})},
		{"lambda", path([]fit.Penalty{fit.L1(fit.Ladder(1, 0, 3)[1])}, fit.Options{})},
		{"mask", errorOf(fit.Impute(ctx, samples, nil, 1, fit.Options{}))},
		{"mask", errorOf(fit.Impute(ctx, samples, samples.Head(5), 1, fit.Options{}))},
		{"samples", errorOf(fit.Impute(ctx, nil, samples, 1, fit.Options{}))},
		{"samples", errorOf(fit.Bootstrap(ctx, nil, fit.Resampling{Count: 1, Method: fit.PL}))},
		{"model", errorOf(fit.NewDivergence(ising.Model{N: 3}))},
	}
	for _, bad := range []float64{math.NaN(), -1, math.Inf(1)} {
		refusals = append(refusals,
			refusal{"threshold", errorOf(p.Refine(ctx, fit.Options{}, bad))},
			refusal{"threshold", errorOf(p.Select(ctx, fit.Selection{Refine: true, Threshold: bad}))},
			refusal{"threshold", errorOf(p.Estimate(ctx, fit.Procedure{Auto: true, Selection: fit.Selection{Refine: true, Threshold: bad}}))},
			refusal{"lambda", errorOf(p.Refine(ctx, fit.Options{Penalty: fit.L1(bad)}, 0))},
			refusal{"tolerance", errorOf(p.Solve(ctx, fit.Options{Tolerance: bad}))})
	}
	for _, m := range wrongModels() {
		refusals = append(refusals, refusal{"model", errorOf(p.EBIC(ctx, m, 1))}, refusal{"model", errorOf(p.Check(ctx, m, 1))})
		if m.N != 0 { // which means starting from zero
			refusals = append(refusals, refusal{"starting model", errorOf(p.Solve(ctx, fit.Options{Start: m}))})
		}
	}
	checkRefusals(t, refusals)
}

func smallPlan() study.Plan {
	return study.Plan{Recipe: threeSpins, Methods: []fit.Method{fit.PL}, Samples: []int{50}, Penalties: []fit.Penalty{fit.L1(0.1)}}
}

func TestStudiesNameTheWrongArgument(t *testing.T) {
	ctx, plan := t.Context(), smallPlan()
	ignore := func(study.Instance) error { return nil }
	draw := func(p study.Plan, index int) error { _, _, err := p.Draw(ctx, index); return err }
	store := must(study.OpenStore(t.TempDir(), plan))
	checkRefusals(t, []refusal{
		{"threads", plan.Run(ctx, []int{0}, -1, ignore)},
		{"index", plan.Run(ctx, []int{-1}, 1, ignore)},
		{"finished", plan.Run(ctx, []int{0}, 1, nil)},
		{"sample size", draw(study.Plan{Recipe: threeSpins}, 0)},
		{"index", draw(plan, -1)},
		{"at least one", errorOf(study.OpenStore(t.TempDir(), study.Plan{}))},
		{"outcome", store.Save(study.Instance{})},
		{"index", store.Save(study.Instance{Index: -1, Outcomes: make([]study.Outcome, 1)})},
	})
}

func TestWritersNameTheWrongArgument(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x")
	refusals := []refusal{
		{"samples", dataset.WriteSamples(io.Discard, nil, nil)},
		{"name", dataset.WriteSamples(io.Discard, []string{"a"}, someSamples(t))},
		{"samples", (&dataset.Table{}).WriteCSV(io.Discard)},
		{"mask", (&dataset.Table{Samples: someSamples(t), Missing: ising.NewSamples(3)}).WriteCSV(io.Discard)},
		{"name", (&dataset.Table{Samples: someSamples(t), Missing: someSamples(t), Names: []string{"a"}}).WriteCSV(io.Discard)},
		{"write", dataset.WriteFile(path, nil)},
		{"write", errorOf(dataset.WriteNewFile(path, nil))},
		{"name", dataset.Network{Names: []string{"a"}, Model: ising.NewModel(3)}.WriteEdges(io.Discard)},
		{"read", errorOf(dataset.Read(t.Context(), nil, dataset.Options{}))},
	}
	short := dataset.Network{Model: ising.Model{N: 3, Theta: make([]float64, 2)}}
	for _, write := range []func(io.Writer) error{short.WriteEdges, short.WriteMatrix, short.WriteGraphML, short.WriteDOT} {
		refusals = append(refusals, refusal{"model", write(io.Discard)})
	}
	checkRefusals(t, refusals)
}

func TestListsOfNothingAreEmpty(t *testing.T) {
	for name, length := range map[string]int{
		"Ladder":                   len(fit.Ladder(1, 0.1, -1)),
		"DefaultNames":             len(dataset.DefaultNames(-1)),
		"Diagnose of nil":          len(dataset.Diagnose(nil)),
		"Diagnose without samples": len(dataset.Diagnose(&dataset.Table{})),
		"Summarise":                len(smallPlan().Summarise(nil)),
		"Summarise another plan's": len(smallPlan().Summarise([]study.Instance{{Outcomes: make([]study.Outcome, 2)}})),
		"Least":                    study.Least(nil).Instances,
	} {
		if length != 0 {
			t.Errorf("%s gives %d", name, length)
		}
	}
}

func TestVariablesWithoutNamesGetTheDefaultOnes(t *testing.T) {
	constant := ising.NewSamples(3)
	constant.Append([]uint64{7}, 10)
	missed := fit.Check{Means: fit.Agreement{Missed: 1, Tested: 3, I: 2}}
	table := &dataset.Table{Samples: constant, Codings: []dataset.Coding{{Plus: "a"}, {Plus: "a"}, {Plus: "b"}}}
	for _, text := range []string{fmt.Sprint(dataset.Diagnose(table)), table.CodingSummary(), fmt.Sprint(missed.Findings(nil))} {
		if !strings.Contains(text, "x3") {
			t.Error(text)
		}
	}
}

func TestTheEngineRefusesAWrongCommandAndLivesOn(t *testing.T) {
	right := engine.Command{Settings: engine.Settings{Recipe: threeSpins, Samples: 50, Solver: fit.ISTA}, Paused: true, Analysis: engine.SliceAnalysis}
	for word, spoil := range map[string]func(*engine.Command){
		"data": func(c *engine.Command) { c.Data = &engine.Data{} },
		"names": func(c *engine.Command) {
			c.Data = &engine.Data{Table: &dataset.Table{Samples: someSamples(t), Names: []string{"a"}}}
		},
		"truth": func(c *engine.Command) {
			c.Data = &engine.Data{Table: &dataset.Table{Samples: someSamples(t), Names: dataset.DefaultNames(3)}, Truth: ising.NewModel(2)}
		},
		"samples": func(c *engine.Command) { c.Samples = -1 },
	} {
		ctx, cancel := context.WithCancel(t.Context())
		wrong := right
		spoil(&wrong)
		for s := range engine.Start(ctx, wrong).Snapshots() {
			if s.Failure != nil || s.Idle {
				if s.Refusal == nil || !strings.Contains(s.Refusal.Error(), word) {
					t.Errorf("%s: refusal %v, failure %v", word, s.Refusal, s.Failure)
				}
				break
			}
		}
		cancel()
	}
}
