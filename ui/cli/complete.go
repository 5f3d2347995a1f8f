package cli

import (
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"isinglass/engine/dataset"
	"isinglass/presets"
)

// offer has shells complete a flag with the values.
func offer(cmd *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}

// addCompletions completes what is not a fixed list: presets, and files.
func addCompletions(cmd *cobra.Command) {
	if !cmd.HasParent() {
		cmd.ValidArgsFunction = completeExplorerFile
	}
	if cmd.Flags().Lookup("preset") != nil {
		cobra.CheckErr(cmd.RegisterFlagCompletionFunc("preset", func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
			return describe(presets.Names(), presets.Load, typed)
		}))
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
