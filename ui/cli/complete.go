package cli

import (
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/presets"
)

func asText[T ~string](values []T) (texts []string) {
	for _, v := range values {
		texts = append(texts, string(v))
	}
	return texts
}

// addCompletions offers the values of whichever of these flags a command has.
func addCompletions(cmd *cobra.Command) {
	functions := map[string]cobra.CompletionFunc{
		"preset": func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
			return describe(presets.Names(), presets.Load, typed)
		},
	}
	for flag, values := range map[string][]string{
		"method": asText(fit.Methods()), "solver": asText(fit.Solvers()), "view": presets.Views(),
		"sampler": {"exact", "mcmc"}, "select": {"ebic", "cv"}, "lambda": {"auto"}, "missing": {"drop", "impute"},
		"header": {"yes", "no"}, "binarize": {"median"}, "coding": {"pm1", "01"}, "theme": {"dark", "light"},
	} {
		functions[flag] = cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
	}
	if !cmd.HasParent() {
		cmd.ValidArgsFunction = completeExplorerFile
	}
	for flag, complete := range functions {
		if cmd.Flags().Lookup(flag) != nil {
			cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, complete))
		}
	}
}

// completeExplorerFile offers the explorer's FILE beside the commands, which cobra adds.
func completeExplorerFile(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	startsCommand := slices.ContainsFunc(cmd.Commands(), func(c *cobra.Command) bool { return strings.HasPrefix(c.Name(), typed) })
	if !startsCommand {
		return nil, cobra.ShellCompDirectiveDefault
	}
	// Shells turn to files only when nothing is offered, so `s` would never find survey.csv.
	entries, _ := os.ReadDir(".")
	var files []string
	for _, entry := range entries {
		name := entry.Name()
		if strings.HasPrefix(name, typed) && !strings.HasPrefix(name, ".") && dataset.Printable(name) == name {
			files = append(files, name)
		}
	}
	return files, cobra.ShellCompDirectiveDefault
}

// describe offers the built-in names that start with what is typed, or else TOML files.
func describe(names []string, load func(string) (presets.Experiment, error), typed string) (offers []string, _ cobra.ShellCompDirective) {
	for _, name := range names {
		if e, err := load(name); err == nil && strings.HasPrefix(name, typed) {
			offers = append(offers, cobra.CompletionWithDesc(name, e.About))
		}
	}
	if len(offers) == 0 {
		return []string{"toml"}, cobra.ShellCompDirectiveFilterFileExt
	}
	return offers, cobra.ShellCompDirectiveNoFileComp
}
