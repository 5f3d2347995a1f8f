package cli

import (
	"strings"

	"github.com/spf13/cobra"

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
	for flag, complete := range functions {
		if cmd.Flags().Lookup(flag) != nil {
			cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, complete))
		}
	}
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
