// Package ui opens the explorer from a Go program. The Bubble Tea model is in
// internal/explorer, and the commands are in cli.
package ui

import (
	"context"

	"isinglass/presets"
	"isinglass/ui/internal/explorer"
	"isinglass/ui/internal/terminal/host"
)

// Options says what the explorer opens, and how.
type Options struct {
	// Experiment has its data loaded, if it names any. With Steps it is a lesson.
	Experiment presets.Experiment
	// Defaults is Experiment before any flags changed it.
	Defaults presets.Experiment
	// ASCII keeps to ASCII even in a UTF-8 locale.
	ASCII bool
	// Theme is "dark" or "light". Otherwise the terminal is asked.
	Theme string
	// ZeroOne saves results in 0/1 coding.
	ZeroOne bool
	// Graphics is how charts are drawn: "kitty", "sixel" or "text". Otherwise the terminal is asked.
	Graphics string
}

// Run shows the explorer on the terminal until the user quits or ctx is
// cancelled. It returns the command line that reproduces the last experiment.
func Run(ctx context.Context, o Options) (string, error) {
	return explorer.Run(ctx, explorer.Options(o), host.Process())
}
