package graphics

import (
	"fmt"
	"image"
	"image/color"
	"slices"

	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"

	"isinglass/ui/internal/picture/textgrid"
)

// Protocol is how charts are drawn.
type Protocol string

// The protocols. Auto is the best that the terminal answers that it has. SVG is
// for a web page, and cannot be asked for.
const (
	Auto  Protocol = "auto"
	Kitty Protocol = "kitty"
	Sixel Protocol = "sixel"
	Text  Protocol = "text"
	SVG   Protocol = "svg"
)

// Choices lists what a user can ask for.
func Choices() []string { return []string{string(Auto), string(Kitty), string(Sixel), string(Text)} }

// abilities are the user's choice and the terminal's answers.
type abilities struct {
	choice Protocol
	// obstacle, if set, says what rules out pixels whatever the choice.
	obstacle string
	asked    bool
	// offered are the protocols that the terminal has named, or the user has.
	offered []Protocol
	// insisted is the protocol that the user named at the start, if any.
	insisted Protocol
	// cell is in pixels. It is zero until the terminal has answered, or had time to.
	cell      image.Point
	ground    color.Color
	registers int
}

// requestRegisters asks how many colours a sixel may have (XTSMGRAPHICS).
const requestRegisters = "\x1b[?1;1S"

// Ask asks the terminal what it can show, unless it has been asked or the answer would not matter.
func (a *abilities) Ask() tea.Cmd {
	if a.asked || a.obstacle != "" || a.choice == Text {
		return nil
	}
	a.asked = true
	if a.choice != Auto {
		a.insisted = a.choice
		a.offer(a.choice)
	}
	return tea.Sequence(tea.RequestBackgroundColor, tea.Raw(requestRegisters), tea.RequestImageSupport)
}

func (a *abilities) offer(p Protocol) {
	if !slices.Contains(a.offered, p) {
		a.offered = append(a.offered, p)
		slices.Sort(a.offered) // Kitty, whose codes are shorter, comes first
	}
}

// Filter takes in the terminal's answers. It is for tea.WithFilter, and drops
// the messages that only pace the link, so that they draw no frame.
func (s *Screen) Filter(_ tea.Model, msg tea.Msg) tea.Msg {
	const sixelAttribute = 4
	switch msg := msg.(type) {
	case tea.CursorPositionMsg:
		s.link.answer()
		return nil
	case tea.KeyPressMsg:
		if msg.Code == tea.KeyF3 && s.asked { // a cursor in the first row is reported with F3's code
			return nil
		}
	case uv.KittyGraphicsEvent:
		if string(msg.Payload) == "OK" {
			s.offer(Kitty)
		}
	case uv.PrimaryDeviceAttributesEvent:
		if len(msg) > 1 && slices.Contains(msg[1:], sixelAttribute) {
			s.offer(Sixel)
		}
	case uv.UnknownCsiEvent:
		_, _ = fmt.Sscanf(string(msg), "\x1b[?1;0;%dS", &s.registers) // any other answer leaves it alone
	case tea.BackgroundColorMsg:
		s.ground = msg.Color
	case tea.ImageSupportMsg:
		s.cell = image.Pt(msg.CellWidth, msg.CellHeight)
	}
	return msg
}

// Protocol returns how charts are drawn now. It is never Auto.
func (a *abilities) Protocol() Protocol {
	switch {
	case a.obstacle != "":
		return Text
	case a.choice != Auto:
		return a.choice
	case len(a.offered) > 0 && a.cell.X > 0:
		return a.offered[0]
	}
	return Text
}

// Switch moves on to the next way of drawing that the terminal has, and says what came of it.
func (a *abilities) Switch() (outcome string, cmd tea.Cmd) {
	switch {
	case a.obstacle != "":
		return "charts stay in text: " + a.obstacle, nil
	case !a.asked:
		a.choice = Auto
		return "charts in pixels, if the terminal answers that it has them", a.Ask()
	case len(a.offered) == 0:
		return "this terminal offers no pixels; --graphics kitty or sixel insists", nil
	}
	// Konsole 22.12 has both protocols, and its text does not erase a sixel, so old charts would
	// stay. Sixel is therefore skipped beside the Kitty protocol, unless the user asked for it.
	ways := []Protocol{a.offered[0], Text}
	if a.insisted != "" && a.insisted != ways[0] {
		ways = slices.Insert(ways, 1, a.insisted)
	}
	a.choice = ways[(slices.Index(ways, a.Protocol())+1)%len(ways)]
	if a.choice == Text {
		return "charts in text", tea.ClearScreen
	}
	return "charts in pixels, by " + string(a.choice), tea.ClearScreen
}

func (s *Screen) look(theme *textgrid.Theme) look {
	const mostColors = 96 // more only lengthen the codes
	l := look{protocol: s.Protocol(), cell: image.Pt(10, 20), ground: theme.Ground(), colors: mostColors}
	for _, cell := range []image.Point{s.cell, cellOfDevice(s.Fd())} {
		if cell.In(image.Rect(3, 6, 65, 129)) {
			l.cell = cell
		}
	}
	if s.ground != nil {
		l.ground = color.RGBAModel.Convert(s.ground).(color.RGBA)
	}
	if l.protocol == Sixel && s.registers > 1 {
		l.colors = min(l.colors, s.registers)
	}
	return l
}
