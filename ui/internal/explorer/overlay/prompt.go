package overlay

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/picture/textgrid"
)

// Prompt asks for one value, in the status row.
type Prompt struct {
	label, help string
	accept      func(text string) error
	field       field
	refusal     error
	room        Room
}

// NewPrompt returns a prompt that stays open until accept takes what is entered, or esc.
func NewPrompt(label, help string, accept func(text string) error) *Prompt {
	return &Prompt{label: label, help: help, accept: accept, field: newField()}
}

// Update implements Model.
func (p *Prompt) Update(msg tea.Msg) (open bool, cmd tea.Cmd) {
	if room, isRoom := msg.(Room); isRoom {
		p.room = room
		return true, nil
	}
	key, _ := msg.(tea.KeyPressMsg)
	switch key.String() {
	case "esc":
		return false, nil
	case "enter":
		p.refusal = p.accept(strings.TrimSpace(p.field.text()))
		return p.refusal != nil, nil
	}
	p.refusal = nil
	p.field.edit(msg)
	return true, nil
}

// Draw implements Model.
func (p *Prompt) Draw(c *textgrid.Canvas) []Click {
	help := textgrid.Plain("  "+p.help, textgrid.Style{Fg: c.Muted})
	if p.refusal != nil {
		help = textgrid.Plain("  "+p.refusal.Error(), textgrid.Style{Fg: c.Warning, Bold: true})
	}
	typed := slices.Concat(textgrid.Plain(p.label, textgrid.Style{Bold: true}), p.field.line())
	c.Fill(p.room.Status, ' ', textgrid.Style{})
	c.Print(p.room.Status, slices.Concat(typed, help), typed)
	return nil
}
