package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"isinglass/engine/dataset"
	"isinglass/engine/ising"
)

func (a *app) fitCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fit FILE",
		Short: "Fit a network to a file of binary samples",
		Long: `Without --refine, fit gives the plain L1 fit, which is the weakest answer: it misses
edges and shrinks the rest. For a network to rely on, add --refine, or use
isinglass report, which also says how sure the network is.

Fit reads one sample a row from delimited text, bit strings, xlsx, npy or gzip
(FILE may be - for standard input), and takes any two-valued column as a spin.`,
		Example: `  isinglass fit votes.csv --refine
  isinglass fit votes.csv --refine --out edges.csv --out network.pdf
  isinglass fit votes.csv --refine --bootstrap 1000 --out edges.csv
  isinglass fit survey.xlsx --binarize median --missing impute --coding 01
  isinglass sample --truth t.json | isinglass fit - --lambda 0.1 --truth t.json --json`,
		Args: oneFile,
	}
	flags := newFitFlags(cmd)
	sure := addSureFlags(cmd.Flags())
	paths := cmd.Flags().StringArray("out", nil, "write a `PATH` ending in .json, .csv (edges), .matrix.csv, .graphml, .dot, .png, .svg or .pdf, or such as dot:- for stdout; repeatable")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		job, err := flags.job(args[0])
		if err != nil {
			return err
		}
		if err := sure.validate(); err != nil {
			return err
		}
		outputs, err := a.planOutputs(*paths, job.formats(), job.Source.File, job.Source.Truth)
		if err != nil {
			return err
		}
		if err := a.estimate(ctx, job); err != nil {
			return err
		}
		if err := a.makeSure(ctx, job, sure); err != nil {
			return err
		}
		var refitted ising.Model
		if !flags.json {
			refitted, err = job.refitted(ctx)
			if err != nil {
				return err
			}
		}

		return a.deliver(ctx, outputs, flags.json, func() error {
			if !flags.json {
				a.summarise(job.result, refitted, job.data, job.Settings)
				return nil
			}
			a.noteCodings(job.data.Table)
			return job.result.WriteJSON(a.stdout)
		})
	}
	return cmd
}

// noteCodings says beside JSON which values became +1, unless that is plain.
func (a *app) noteCodings(table *dataset.Table) {
	if slices.ContainsFunc(table.Codings, func(c dataset.Coding) bool { return c.Plus != "1" }) {
		fmt.Fprintln(a.stderr, table.CodingSummary())
	}
}
