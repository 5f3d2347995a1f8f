package cli

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/presets"
	"isinglass/ui/internal/files/report"
	"isinglass/ui/internal/picture/label"
	"isinglass/ui/internal/terminal/shell"
	"isinglass/ui/internal/text/words"
)

func (a *app) contrastCommand() *cobra.Command {
	const fewestDraws, mostDraws = 99, 1_000_000
	cmd := &cobra.Command{
		Use:   "contrast FILE --by COLUMN",
		Short: "Test whether two groups have different networks",
		Long: `Contrast tests whether the edges differ between two groups of rows, and says in
which pairs. The groups may differ in how common each variable is; that does not count.`,
		Example: `  isinglass contrast trial.csv --by arm
  isinglass contrast diary.csv --by arm --subject person --out contrast.html
  isinglass contrast survey.csv --by country --where country=FR --where country=DE --json`,
		Args: oneFile,
	}
	flags := newProblemFlags(cmd)
	cmd.Flag("truth").Hidden = true
	by := cmd.Flags().String("by", "", "the `COLUMN` that holds the two groups")
	draws := cmd.Flags().Int("bootstrap", 1999, "take `B` draws for the p-values, and ten times as many if p is near 0.05")
	paths := cmd.Flags().StringArray("out", nil, "write a `PATH` ending in .html or .json; repeatable")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		e, err := flags.settings.dataExperiment(args[0])
		switch {
		case err != nil:
			return err
		case *by == "":
			return usage("name the column that holds the two groups with --by COLUMN; isinglass inspect lists the columns")
		case e.Source.Truth != "":
			return usage("--truth is one model, and a contrast has two groups; leave it out")
		case *draws < fewestDraws || *draws > mostDraws:
			return usage(fmt.Sprintf("--bootstrap must be from %d to %d, not %d", fewestDraws, mostDraws, *draws))
		}
		e.Source.Options.By = *by
		c := &report.Contrast{Version: buildVersion(), Command: contrastCommandLine(e, *draws)}
		formats := []format{{".html", func(w io.Writer) error { return c.WriteHTML(ctx, w) }}, {".json", c.WriteJSON}}
		outputs, err := a.planOutputs(*paths, formats, e.Source.File)
		if err != nil {
			return err
		}
		if err := a.contrast(ctx, e, *draws, c); err != nil {
			return err
		}
		return a.deliver(ctx, outputs, flags.json, func() error {
			if flags.json {
				a.noteCodings(c.Data.Table)
				return c.WriteJSON(a.stdout)
			}
			return printContrast(a.stdout, c)
		})
	}
	return cmd
}

func contrastCommandLine(e presets.Experiment, draws int) string {
	subject := []string{"contrast", shell.Operand(e.Source.File), "--by", e.Source.Options.By}
	arguments := shell.Reproduce(subject, e, presets.ForData(engine.Source{File: e.Source.File}), false)
	return shell.Command(append(arguments, "--bootstrap", strconv.Itoa(draws), "--out", "contrast.html"))
}

// contrast reads the file once, for both groups, and fills in the result.
func (a *app) contrast(ctx context.Context, e presets.Experiment, draws int, c *report.Contrast) (err error) {
	if c.Data, err = a.load(ctx, e.Source, e.Settings.Seed); err != nil {
		return err
	}
	table := c.Data.Table
	if err := checkGroups(e.Source.Options.By, table.Groups.Levels); err != nil {
		return err
	}
	if c.Data.Missing != nil {
		if len(table.Groups.Values) != table.Samples.Rows() {
			return usage("a contrast cannot impute the cells of a histogram; leave out --missing impute, or give one sample a row")
		}
		a.warn("the test fills in missing cells from one network for both groups. If one group misses more, it first blanks cells " +
			"until both miss alike, since filled cells would pass for weaker edges. A real difference is then harder to find, and p varies with --seed")
	}
	samples, missing, design := c.Data.AsRead()
	stop := a.progress.showUntilStopped("comparing the groups")
	c.Difference, err = fit.Contrast{Groups: table.Groups, Design: design, Missing: missing, Draws: draws, Seed: e.Settings.Seed}.Test(ctx, samples)
	stop()
	if err != nil {
		return err
	}
	a.warnOfGroups(c)
	c.Warnings = a.warnings
	return nil
}

// checkGroups refuses anything but two groups.
func checkGroups(column string, levels []string) error {
	switch {
	case len(levels) < 2:
		return fmt.Errorf("--by needs two groups, but every row that was read has %s = %s", column, strings.Join(levels, ""))
	case len(levels) > 2:
		choice := shell.Join("--where", column+"="+levels[0], "--where", column+"="+levels[1])
		return fmt.Errorf("--by needs two groups, but %s has %d; choose two, as with %s", column, len(levels), choice)
	}
	return nil
}

func (a *app) warnOfGroups(c *report.Contrast) {
	const few, mostNamed = 100, 5
	inText := label.InText(c.Data.Table.Names)
	for k, group := range c.Groups {
		if group.EffectiveSamples < few {
			a.warn(fmt.Sprintf("the group %s has only %.0f samples' worth of evidence, so only a very large difference could be found", c.Name(k), group.EffectiveSamples))
		}
		var names []string
		for _, i := range group.Constant[:min(len(group.Constant), mostNamed)] {
			names = append(names, inText[i])
		}
		if len(group.Constant) > mostNamed {
			names = append(names, fmt.Sprintf("and %d more", len(group.Constant)-mostNamed))
		}
		if names != nil {
			a.warn(fmt.Sprintf("a variable that is constant in the group %s has no edges there to compare, so its pairs are not tested: %s", c.Name(k), strings.Join(names, ", ")))
		}
	}
}

func printContrast(w io.Writer, c *report.Contrast) error {
	const listed = 20
	names := label.InText(c.Data.Table.Names)
	fmt.Fprintln(w, c.Verdict())
	if pairs := c.Pairs(); len(pairs) > 0 {
		fmt.Fprintln(w, "\npairs that differ, with each group's weight and a p-value that allows for all pairs:")
		table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
		fmt.Fprintf(table, "%s\t%s\tp\t\n", c.Name(0), c.Name(1))
		for _, pair := range pairs[:min(len(pairs), listed)] {
			fmt.Fprintf(table, "%+.3f\t%+.3f\t%s\t  %s -- %s\n", pair.Weights[0], pair.Weights[1], report.PValue(pair.P), names[pair.I], names[pair.J])
		}
		if err := table.Flush(); err != nil {
			return err
		}
		if len(pairs) > listed {
			fmt.Fprintf(w, "  and %d more; --out contrast.html lists them all\n", len(pairs)-listed)
		}
	}
	fmt.Fprintf(w, "\n%s\n\n", c.Caveat())
	for k, group := range c.Groups {
		worth := ""
		if group.EffectiveSamples < float64(group.Samples) {
			worth = fmt.Sprintf(", worth %.0f independent ones", group.EffectiveSamples)
		}
		fmt.Fprintf(w, "%s: %s%s, and %s\n", c.Name(k), words.Count(group.Samples, "sample"), worth, words.Count(group.Model.EdgeCount(), "edge"))
	}
	fmt.Fprintf(w, "p for a difference in one edge %s, in many edges %s, in overall strength %s\n", report.PValue(c.PEdge), report.PValue(c.POverall), report.PValue(c.PStrength))
	return nil
}
