package explorer

import (
	"isinglass/engine"
	"isinglass/ui/internal/explorer/overlay"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/inspection"
)

// warningsOf returns the warnings about an instance's samples, with advice as flags.
func (m *model) warningsOf(in *engine.Instance) []string {
	if data := m.settings.Data; data != nil {
		return inspection.Warnings(data.Table)
	}
	if in == nil {
		return nil
	}
	return in.Warnings
}

// notesPage shows the warnings, and for a user's file what inspect shows.
func (m *model) notesPage() overlay.Model {
	warnings, data := m.warningsOf(m.snapshot.Instance), m.settings.Data
	if data == nil || data.Table.Report == nil {
		if len(warnings) == 0 {
			warnings = []string{"There is nothing to note about these samples."}
		}
		return overlay.NewPage("notes on the data", func(theme *textgrid.Theme, width int) []textgrid.Line {
			return overlay.Paragraphs(theme, width, warnings...)
		})
	}
	return overlay.NewPage("how the file was read", func(theme *textgrid.Theme, width int) (lines []textgrid.Line) {
		for _, warning := range warnings {
			for _, line := range theme.Wrap(warning, width) {
				lines = append(lines, textgrid.Plain(line, textgrid.Style{Fg: theme.Warning}))
			}
			lines = append(lines, nil)
		}
		report := data.Table.Report
		text := inspection.Lines(report, width)
		headings := len(text) - len(report.Columns) - 1
		for i, line := range text {
			style := textgrid.Style{Bold: i == headings}
			if i > headings && report.Columns[i-headings-1].LeftOut != "" {
				style.Fg = theme.Muted
			}
			lines = append(lines, textgrid.Plain(line, style))
		}
		return lines
	})
}
