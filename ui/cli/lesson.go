package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"isinglass/presets"
)

func (a *app) lessonCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lesson [NAME]",
		Short: "List the guided lessons, or start one",
		Long: `Each lesson is a few steps on the live explorer: you predict what will happen, try
it with a key or two, and see why. If spins are new to you, start with basics.
NAME may also be a lesson's number, from 0, or a FILE.toml of your own.`,
		Example: `  isinglass lesson
  isinglass lesson basics
  isinglass lesson my-lesson.toml`,
		Args: cobra.MaximumNArgs(1),
		ValidArgsFunction: func(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return describe(presets.Lessons(), presets.LoadLesson, typed)
		},
	}
	screen := newScreenFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return a.listLessons()
		}
		e, err := asUsage(presets.LoadLesson(args[0]))
		if err != nil {
			return err
		}
		return a.explore(cmd.Context(), e, screen)
	}
	return cmd
}

func (a *app) listLessons() error {
	for _, name := range presets.Lessons() {
		e, err := presets.LoadLesson(name)
		if err != nil {
			return err
		}
		fmt.Fprintf(a.stdout, "%-12s %s\n", name, e.About)
	}
	if a.terminal {
		fmt.Fprintf(a.stdout, "\nStart one with: isinglass lesson %s\n", presets.Lessons()[0])
	}
	return nil
}
