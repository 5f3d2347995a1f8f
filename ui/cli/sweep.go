package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/engine/study"
)

func (a *app) sweepCommand() *cobra.Command {
	const maxInstances = 10_000
	cmd := &cobra.Command{
		Use:   "sweep --preset P",
		Short: "Run the paper's study: error against lambda and D over many instances",
		Long: `Sweep fits PL and MPF, or the lanes of --compare, to many instances of a preset,
at every number of samples and every lambda. After ctrl+c or a kill, the same
command carries on where it stopped and gives the same result.`,
		Example: `  isinglass sweep --preset paper-lattice --out lattice-study
  isinglass sweep --preset paper-random --paper-budget --instances 20 --json
  isinglass sweep --preset lattice --compare pl,mpf,likelihood --instances 4 --samples 3000`,
		Args: cobra.NoArgs,
	}
	settings, flags := newPresetFlags(cmd, "paper-lattice"), cmd.Flags()
	instances := flags.Int("instances", 100, "fit `K` models, with seeds counting up from --seed")
	samples := flags.IntSlice("samples", nil, "a `LIST` of sample sizes (default: the paper's six, 100 to 5000)")
	lambdas := flags.Float64Slice("lambdas", nil, "a `LIST` of lambdas (default: 15 from 0.5 to 0.0002, with the paper's)")
	flags.Lookup("samples").DefValue, flags.Lookup("lambdas").DefValue = "[]", ""
	withKL := flags.Bool("kl", false, "also measure KL from the truth, which takes longer (default: with --compare)")
	out := flags.String("out", "", "write a CSV and the figures to this `DIR`")
	asJSON := flags.Bool("json", false, "print JSON instead of a summary")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *instances < 1 || *instances > maxInstances {
			return usage(fmt.Sprintf("--instances must be from 1 to %d, not %d", maxInstances, *instances))
		}
		if slices.ContainsFunc(*lambdas, func(v float64) bool { return !(v >= 1e-12 && v <= 1e12) }) {
			return usage(fmt.Sprintf("--lambdas must be from 1e-12 to 1e12, for a logarithmic axis; they are %v", *lambdas))
		}
		e, err := settings.drawnExperiment()
		if err != nil {
			return err
		}
		if e.Settings.Flaws != (ising.Flaws{}) {
			return usage("a sweep draws independent samples of the whole model; take sweeps and hidden_cause out of the preset")
		}
		e.Settings.Solver = fit.Fast // a preset's solver is for watching
		plan := planOf(e.Settings, *samples, *lambdas)
		plan.KL = *withKL || !flags.Changed("kl") && (flags.Changed("compare") || len(plan.Lanes) > 0)
		if err := plan.Validate(); err != nil {
			return misused(err)
		}
		a.warnIfSlow(plan, *instances)
		kept, err := a.openCheckpoint(plan, *out)
		if err != nil {
			return err
		}
		done, err := a.runStudy(cmd.Context(), plan, *instances, kept)
		if err != nil {
			return err
		}
		s := sweep{name: filepath.Base(e.Name), settings: e.Settings, plan: plan, cells: plan.Summarise(done)}
		for _, warning := range s.warnings(done) {
			a.warn(warning)
		}
		// The files come first, so that they do not depend on anyone reading the summary.
		var failure error
		if *out != "" {
			a.progress.show("drawing the figures")
			failure = a.writeSweep(cmd.Context(), s, *out)
			a.progress.clear()
		}
		if *asJSON {
			err = json.NewEncoder(a.stdout).Encode(s.report())
		} else {
			err = s.print(a.stdout)
		}
		if err := cmp.Or(failure, err, a.stdout.Flush()); err != nil {
			return err
		}
		kept.discard()
		return nil
	}
	return cmd
}

// warnIfSlow says beforehand that the exact likelihood makes a long sweep.
func (a *app) warnIfSlow(plan study.Plan, instances int) {
	const manySpins, manyFits = 22, 1000
	fits := instances * len(plan.Samples) * len(plan.Penalties)
	if slices.Contains(plan.Methods, fit.Likelihood) && plan.Recipe.N() > manySpins && fits > manyFits {
		a.warn(fmt.Sprintf("%d fits of the likelihood, each step a sum over 2^%d states, will take long; fewer --instances, --samples or --lambdas are quicker",
			fits, plan.Recipe.N()))
	}
}

// planOf returns the paper's protocol, which takes in the preset's own λ, or the
// one that the lists ask for.
func planOf(s engine.Settings, samples []int, lambdas []float64) study.Plan {
	plan := s.StudyPlan()
	if len(samples) > 0 {
		plan.Samples = slices.Compact(slices.Sorted(slices.Values(samples)))
	}
	if len(lambdas) == 0 {
		for _, lane := range s.Lanes() {
			lambdas = append(lambdas, lane.Lambda)
		}
		lambdas = slices.DeleteFunc(lambdas, func(v float64) bool { return v < 1e-12 || v > 1e12 })
		for _, penalty := range plan.Penalties {
			lambdas = append(lambdas, penalty.J)
		}
	}
	s.Ridge = plan.Penalties[0].Ridge // where there are lanes, each says so for itself
	plan.Penalties = nil
	for _, lambda := range slices.Backward(slices.Compact(slices.Sorted(slices.Values(lambdas)))) {
		plan.Penalties = append(plan.Penalties, s.Penalty(lambda))
	}
	return plan
}
