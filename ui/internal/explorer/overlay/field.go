package overlay

import (
	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"isinglass/engine/dataset"
	"isinglass/ui/internal/picture/textgrid"
)

// field is a line of text being typed.
type field struct{ input textinput.Model }

func newField() field {
	const longest = 24
	input := textinput.New()
	input.CharLimit = longest
	input.SetVirtualCursor(false)        // it would blink, and an idle screen is never redrawn
	input.KeyMap.Paste.SetEnabled(false) // it would run a clipboard program; the terminal's paste works
	input.Focus()
	return field{input}
}

func (f *field) edit(msg tea.Msg) { f.input, _ = f.input.Update(msg) }

func (f *field) text() string { return f.input.Value() }

// line shows the text, with the cursor in reverse.
func (f *field) line() textgrid.Line {
	typed, at := []rune(f.text()+" "), f.input.Position()
	part := func(runes []rune, style textgrid.Style) textgrid.Span {
		return textgrid.Span{Text: dataset.Printable(string(runes)), Style: style}
	}
	bold := textgrid.Style{Bold: true}
	return textgrid.Line{part(typed[:at], bold), part(typed[at:at+1], textgrid.Style{Reverse: true}), part(typed[at+1:], bold)}
}
