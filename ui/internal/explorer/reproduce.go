package explorer

import (
	"isinglass/engine"
	"isinglass/presets"
	"isinglass/ui/internal/terminal/shell"
)

// reproduction returns the command line that opens the current experiment.
func (m *model) reproduction() string { return shell.Command(m.arguments()) }

// arguments are the words of that command, after the program's name.
func (m *model) arguments() []string {
	if m.lesson != nil {
		return []string{"lesson", shell.Operand(m.lesson.Name)}
	}
	base, now := m.base, presets.Experiment{Settings: m.settings, Source: m.base.Source, Screen: m.screen, Arrangement: m.arrangement}
	subject := []string{"--preset", base.Name}
	if base.Name == "" {
		if data := m.settings.Data; data != nil {
			now.Source = data.Source
		}
		subject, base.Source = []string{shell.Operand(now.Source.File)}, engine.Source{File: now.Source.File}
	}
	if now.Settings.Samples != base.Settings.Samples {
		now.Settings.Samples = m.samples() // no flag says "all of them"
	}
	return shell.Reproduce(subject, now, base, m.options.ZeroOne)
}
