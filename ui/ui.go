// Package ui is the explorer: a Bubble Tea model that turns keys into engine
// commands and engine snapshots into frames. It never computes an estimate and
// never waits for the engine.
package ui

import (
	"context"
	"errors"
	"os"

	tea "charm.land/bubbletea/v2"

	"isinglass/presets"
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
	engineCtx, stop := context.WithCancel(ctx)
	defer stop()
	term := detectTerminal(o, os.Stdout, os.Environ())
	m := newModel(engineCtx, o, term)
	program := tea.NewProgram(m, tea.WithContext(ctx), tea.WithoutSignalHandler(), tea.WithColorProfile(term.outputProfile()),
		tea.WithOutput(m.graphics), tea.WithFilter(m.graphics.Filter))
	go m.graphics.Run(engineCtx, program.Send)
	_, err := program.Run()
	m.layouts.Stop()
	unsaved := m.saving.finish()
	if ctx.Err() != nil && !errors.Is(err, tea.ErrProgramPanic) {
		err = nil // a signal is one more way to quit
	}
	return m.reproduction(), errors.Join(m.failure, unsaved, err)
}
