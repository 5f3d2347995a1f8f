// Package explorer is the Bubble Tea model. It turns keys into engine commands,
// and engine snapshots into frames. It never computes an estimate and never
// waits for the engine.
package explorer

import (
	"context"
	"errors"

	tea "charm.land/bubbletea/v2"

	"isinglass/presets"
	"isinglass/ui/internal/terminal/host"
)

// Options has the fields of ui.Options, which describes them.
type Options struct {
	Experiment, Defaults presets.Experiment
	ASCII                bool
	Theme                string
	ZeroOne              bool
	Graphics             string
}

// Run shows the explorer on a host until the user quits or ctx is cancelled.
// It returns the command line that reproduces the last experiment.
func Run(ctx context.Context, o Options, h host.Host) (string, error) {
	engineCtx, stop := context.WithCancel(ctx)
	defer stop()
	term := detectTerminal(o, h.Output, h.Environ)
	term.inPage = h.Page != nil
	m := newModel(engineCtx, o, term, h)
	var root tea.Model = m
	if term.inPage {
		m.graphics.UsePage(h.Page.Draw)
		root = &hosted{model: m, page: h.Page}
	}
	options := []tea.ProgramOption{
		tea.WithContext(ctx), tea.WithoutSignalHandler(), tea.WithEnvironment(h.Environ), tea.WithWindowSize(h.Size()),
		tea.WithColorProfile(term.outputProfile()), tea.WithOutput(m.graphics), tea.WithFilter(m.graphics.Filter),
	}
	if h.Input != nil {
		options = append(options, tea.WithInput(h.Input), tea.WithOutput(lineFeedsAsCRLF{m.graphics}))
	}
	program := tea.NewProgram(root, options...)
	go m.graphics.Run(engineCtx, program.Send)
	go forward(engineCtx, h.Messages, program)
	_, err := program.Run()
	m.layouts.Stop()
	unsaved := m.saving.finish()
	if ctx.Err() != nil && !errors.Is(err, tea.ErrProgramPanic) {
		err = nil // a signal is one more way to quit
	}
	return m.reproduction(), errors.Join(m.failure, unsaved, err)
}

func forward(ctx context.Context, messages <-chan tea.Msg, program *tea.Program) {
	for {
		select {
		case <-ctx.Done():
			return
		case msg := <-messages:
			program.Send(msg)
		}
	}
}
