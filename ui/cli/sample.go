package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"isinglass/engine/dataset"
	"isinglass/engine/ising"
	"isinglass/presets"
	"isinglass/ui/internal/files/export"
	"isinglass/ui/internal/terminal/interrupt"
)

func (a *app) sampleCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sample (--preset P | --model M.json)",
		Short: "Draw samples from a preset or a model, as CSV",
		Example: `  isinglass sample --preset lattice --truth truth.json > samples.csv
  isinglass sample --preset lattice --side 32 --samples 10000 > large.csv
  isinglass sample --model fitted.json --samples 500`,
		Args: cobra.NoArgs,
	}
	modelPath := cmd.Flags().String("model", "", "draw from the model in this `FILE` instead of a preset")
	settings := newPresetFlags(cmd, presets.Default)
	truthPath := cmd.Flags().String("truth", "", "also write the model to this `FILE`: JSON, or a matrix if it ends in .csv")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if flag := settings.given(append(modelFlags, "preset")...); settings.Changed("model") && flag != "" {
			return usage("--model and --" + flag + " both say what to draw from; give one")
		}
		e, err := settings.drawnExperiment()
		if err != nil {
			return err
		}
		if err := a.checkTarget("--truth", *truthPath, *modelPath, settings.preset); err != nil {
			return err
		}
		s := e.Settings
		var truth dataset.Network
		if settings.Changed("model") {
			truth, err = dataset.ReadModel(*modelPath)
		} else {
			truth.Model, err = s.Recipe.Draw(s.Seed)
			truth.Names = dataset.DefaultNames(truth.Model.N)
		}
		if err != nil {
			return err
		}
		for _, warning := range truth.Warnings {
			a.warn(warning)
		}
		if truth.Effects != nil {
			fmt.Fprintln(a.stderr, "the model is adjusted for covariates; every sample is drawn at their means:", export.CovariateMeans(truth.Effects))
		}
		o := ising.SampleOptions{Count: s.Samples, Seed: s.Seed, Sampler: s.Sampler, Flaws: s.Flaws, Progress: func(done float64) { a.progress.show("sampling " + bar(done)) }}
		if err := o.Validate(truth.Model.N); err != nil {
			return misused(err)
		}
		draw, err := truth.Model.Sample(cmd.Context(), o)
		if err != nil {
			return err
		}
		a.progress.clear()
		if draw.Warning != "" {
			a.warn(draw.Warning)
		}
		if *truthPath != "" {
			write := func(w io.Writer) error { return json.NewEncoder(w).Encode(truth.File()) }
			if strings.EqualFold(filepath.Ext(*truthPath), ".csv") {
				write = truth.WriteMatrix
			}
			if err := a.writeFile(cmd.Context(), *truthPath, write); err != nil {
				return err
			}
		}
		writeSamples := func(w io.Writer) error { return dataset.WriteSamples(w, truth.Names, draw.Samples) }
		return interrupt.Writing(cmd.Context(), writeSamples)(a.stdout)
	}
	return cmd
}
