package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"isinglass/engine"
	"isinglass/presets"
	"isinglass/ui/internal/explorer"
	"isinglass/ui/internal/terminal/graphics"
)

func (a *app) explorerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "isinglass [FILE]",
		Short: "See and fit sparse Ising models",
		Long: `Isinglass learns sparse Ising models (Boltzmann machines) with L1 regularisation.

Without a command it opens the explorer, where pseudo-likelihood (PL) and minimum
probability flow (MPF) learn a preset, or the samples in FILE, side by side.
--compare chooses other methods. Press ? there for help.

Presets: ` + strings.Join(presets.Names(), ", "),
		Example: `  isinglass                                  watch a 5x5 lattice being learned
  isinglass lesson zeros                     why L1 gives exact zeros
  isinglass --preset paper-lattice --seed 3  the paper's experiment
  isinglass --blind                          tune lambda by eye, with the truth hidden
  isinglass --compare pl,mpf --match         two methods at equal numbers of edges
  isinglass votes.csv                        explore your own binary data
  isinglass fit votes.csv --out network.pdf  fit it without the explorer`,
		SuggestionsMinimumDistance: 2,
		Args:                       atMostOneFile,
	}
	settings, screen := newPresetFlags(cmd, presets.Default), newScreenFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		e, err := chooseExperiment(settings, args)
		if err != nil {
			return err
		}
		screen.options.Defaults = e
		if len(args) == 1 && e.Name == "" {
			screen.options.Defaults = presets.ForData(e.Source)
		}
		e, err = settings.apply(e)
		if err != nil {
			return err
		}
		return a.explore(cmd.Context(), e, screen)
	}
	return cmd
}

// atMostOneFile also catches a misspelt command, which would pass for a file.
func atMostOneFile(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if _, err := os.Stat(args[0]); errors.Is(err, fs.ErrNotExist) && args[0] != "-" && !strings.ContainsAny(args[0], `./\`) {
		advice := "see isinglass --help"
		if near := cmd.SuggestionsFor(args[0]); len(near) > 0 && args[0] != "" {
			advice = "did you mean isinglass " + near[0] + "?"
		} else if _, err := presets.Load(args[0]); err == nil {
			advice = "did you mean --preset " + args[0] + "?"
		}
		return usage(fmt.Sprintf("%q is neither a command nor a file; %s", args[0], advice))
	}
	if len(args) > 1 {
		return fmt.Errorf("the explorer opens one FILE, not %d", len(args))
	}
	return nil
}

// chooseExperiment returns the preset or the file, before the flags change it.
func chooseExperiment(settings *settingFlags, args []string) (presets.Experiment, error) {
	if len(args) == 1 && strings.EqualFold(filepath.Ext(args[0]), ".toml") && !settings.Changed("preset") {
		settings.preset, args = args[0], nil
	}
	e, err := asUsage(presets.Load(settings.preset))
	if err != nil {
		return e, err
	}
	flag := settings.given(settings.dataFlags()...)
	if len(args) == 0 && e.Source.File == "" && flag != "" {
		return e, usage("--" + flag + " goes with a FILE of samples")
	}
	if len(args) == 1 {
		if args[0] == "" {
			return e, errEmptyName
		}
		preset := e
		e = presets.ForData(engine.Source{File: args[0]})
		if settings.Changed("preset") {
			// The preset says how to fit, and the file what.
			preset.Settings.Recipe, preset.Settings.Sampler, preset.Settings.Samples = e.Settings.Recipe, e.Settings.Sampler, 0
			e.Settings, e.Screen = preset.Settings, preset.Screen
		}
	}
	if flag := settings.given(append(modelFlags, "sampler")...); e.Source.File != "" && flag != "" {
		return e, usage("--" + flag + " is for drawing samples, and these come from a file")
	}
	return e, nil
}

// screenFlags are those of every command that opens the explorer.
type screenFlags struct {
	options explorer.Options
	coding  *string
}

func newScreenFlags(cmd *cobra.Command) *screenFlags {
	s := &screenFlags{coding: addCoding(cmd)}
	cmd.Flags().BoolVar(&s.options.ASCII, "ascii", false, "draw with ASCII only (default outside UTF-8 locales)")
	cmd.Flags().StringVar(&s.options.Theme, "theme", "", "`dark|light` background (default: ask the terminal)")
	offer(cmd, "theme", "dark", "light")
	cmd.Flags().StringVar(&s.options.Graphics, "graphics", "auto", "draw charts by `auto|kitty|sixel|text`; auto asks the terminal")
	offer(cmd, "graphics", graphics.Choices()...)
	for _, name := range []string{"ascii", "theme", "graphics"} {
		cmd.Flag(name).Annotations = map[string][]string{purposeKey: {"The screen and pictures"}}
	}
	return s
}

func addCoding(cmd *cobra.Command) *string {
	coding := cmd.Flags().String("coding", "pm1", "write parameters for spins of `pm1|01`; 01 is IsingFit's")
	offer(cmd, "coding", "pm1", "01")
	return coding
}

func isZeroOne(coding string) (bool, error) {
	if coding != "pm1" && coding != "01" {
		return false, usage(fmt.Sprintf("--coding must be pm1 or 01, not %q", coding))
	}
	return coding == "01", nil
}

func (a *app) explore(ctx context.Context, e presets.Experiment, screen *screenFlags) (err error) {
	o := screen.options
	o.ZeroOne, err = isZeroOne(*screen.coding)
	if err != nil {
		return err
	}
	if o.Theme != "" && o.Theme != "dark" && o.Theme != "light" {
		return usage(fmt.Sprintf("--theme must be dark or light, not %q", o.Theme))
	}
	if !slices.Contains(graphics.Choices(), o.Graphics) {
		return usage(fmt.Sprintf("--graphics must be auto, kitty, sixel or text, not %q", o.Graphics))
	}
	if !a.terminal || slices.Contains(a.host.Environ, "TERM=dumb") {
		return usage("the explorer needs a terminal, and there is none; to fit without one, use isinglass fit FILE")
	}
	if e.Source.File != "" {
		e.Settings.Data, err = a.load(ctx, e.Source, e.Settings.Seed)
		if err != nil {
			return err
		}
		for lane := range e.Settings.Lanes() {
			if n := len(e.Settings.Data.Table.Names); e.Resume != nil && e.Resume.Estimate(lane).N != n {
				return fmt.Errorf("%s: its [state] is not for the %d variables now in %s; remove [state] to start from zero", e.Name, n, e.Source.File)
			}
		}
	}
	if err := a.host.Limits.Check(e.Settings); err != nil {
		return err
	}
	defer a.delayExit()()
	o.Experiment = e
	command, err := explorer.Run(ctx, o, a.host)
	if err == nil {
		fmt.Fprintln(a.stdout, command)
	}
	return err
}
