package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"isinglass/engine/dataset"
	"isinglass/engine/dataset/reading"
	"isinglass/ui/internal/text/inspection"
)

func (a *app) inspectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Show how each column of a file is read",
		Long: "Inspect shows each column's values, its missing cells, which value is +1, and why it is\n" +
			"left out if it is. It also works on a file that fit refuses, and says what would mend it.",
		Example: `  isinglass inspect survey.xlsx
  isinglass inspect survey.xlsx --na 99 --plus 1 --out clean.csv`,
		Args: oneFile,
	}
	flags := newSettingFlags(cmd)
	asJSON := flags.Bool("json", false, "print JSON instead of a table")
	paths := flags.StringArray("out", nil, "write the table as it was read, in 1 and -1, to a `PATH` ending in .csv")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		e, err := flags.dataExperiment(args[0])
		if err != nil {
			return err
		}
		var table *dataset.Table
		clean := format{".csv", func(w io.Writer) error { return table.WriteCSV(w) }}
		outputs, err := a.planOutputs(*paths, []format{clean}, e.Source.File, e.Source.Truth)
		if err != nil {
			return err
		}
		table, err = a.withProgress(e.Source).Read(cmd.Context(), a.stdin)
		a.progress.clear()
		if refusal, ok := errors.AsType[*reading.Refusal](err); ok {
			return a.inspectRefused(refusal, *asJSON, len(outputs) > 0)
		}
		if err != nil {
			return err
		}
		if table.Missing == nil { // or missing cells would count as -1
			table.Report.Notes = append(table.Report.Notes, table.Diagnosis()...)
		}
		a.warnAll(table.Report)
		return a.deliver(cmd.Context(), outputs, *asJSON, func() error { return a.printInspection(table.Report, nil, *asJSON) })
	}
	return cmd
}

// inspectRefused has done its job when it has shown why, unless there was a table to write.
func (a *app) inspectRefused(refusal *reading.Refusal, asJSON, wantsTable bool) error {
	a.warnAll(refusal.Report)
	if err := a.printInspection(refusal.Report, refusal, asJSON); err != nil {
		return err
	}
	if !wantsTable {
		return nil
	}
	if err := a.stdout.Flush(); err != nil {
		return err
	}
	return errors.New("wrote no table, since the file is refused: " + inspection.Explain(refusal))
}

func (a *app) warnAll(report *reading.Report) {
	for _, warning := range inspection.Sentences(report.Notes) {
		a.warn(warning)
	}
}

func (a *app) printInspection(report *reading.Report, refusal error, asJSON bool) error {
	if asJSON {
		return inspection.WriteJSON(a.stdout, report, refusal)
	}
	for _, line := range inspection.Lines(report, a.width) {
		fmt.Fprintln(a.stdout, line)
	}
	if refusal != nil {
		fmt.Fprintf(a.stdout, "\nrefused: %s\n", dataset.Printable(inspection.Explain(refusal)))
	}
	return nil
}
