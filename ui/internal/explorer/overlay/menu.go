package overlay

import (
	"strings"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/picture/textgrid"
)

// Menu is a list to choose from, or of values to adjust.
type Menu struct {
	Title, Hint string
	// Items is called often, so that values stay current. It lists at least one.
	Items func() []Item
	// Index is the item that is selected.
	Index int
	// FromZero numbers the items from 0, not from 1.
	FromZero bool

	room Room
}

// Item is a row of a menu.
type Item struct {
	Name, About string
	// Choose runs on enter, and closes the menu unless it Stays. Adjust runs on ← and →.
	Choose func() tea.Cmd
	Stays  bool
	Adjust func(by int)
}

// ChooseHint is the hint of a menu whose items are numbered.
const ChooseHint = "↑ ↓ and enter, or a number; esc closes"

// Fixed returns the Items of a menu that does not change.
func Fixed(items []Item) func() []Item { return func() []Item { return items } }

// picked is a click on an item.
type picked int

// Update implements Model.
func (m *Menu) Update(msg tea.Msg) (open bool, cmd tea.Cmd) {
	items := m.Items()
	m.Index = min(m.Index, len(items)-1)
	switch msg := msg.(type) {
	case Room:
		m.room = msg
	case picked:
		m.Index = min(int(msg), len(items)-1)
		if items[m.Index].Adjust == nil {
			return items[m.Index].choose()
		}
	case tea.KeyPressMsg:
		return m.press(msg.String(), items)
	}
	return true, nil
}

func (m *Menu) press(key string, items []Item) (open bool, cmd tea.Cmd) {
	item := items[m.Index]
	switch key {
	case "up", "k":
		m.Index = max(m.Index-1, 0)
	case "down", "j":
		m.Index = min(m.Index+1, len(items)-1)
	case "left", "h":
		item.adjust(-1)
	case "right", "l":
		item.adjust(+1)
	case "enter", "space":
		return item.choose()
	case "q":
		return false, tea.Quit
	default:
		digits := "123456789"
		if m.FromZero {
			digits = "0" + digits
		}
		if place := strings.Index(digits, key); len(key) == 1 && place >= 0 && place < len(items) && item.Choose != nil && !item.Stays {
			return items[place].choose()
		}
		return false, nil
	}
	return true, nil
}

func (i Item) adjust(by int) {
	if i.Adjust != nil {
		i.Adjust(by)
	}
}

func (i Item) choose() (open bool, cmd tea.Cmd) {
	if i.Choose == nil {
		return false, nil
	}
	return i.Stays, i.Choose()
}

// Draw implements Model.
func (m *Menu) Draw(c *textgrid.Canvas) []Click {
	var rows [][]string
	for _, item := range m.Items() {
		rows = append(rows, []string{item.Name, item.About})
	}
	list := newList(c.Theme, rows)
	inside, clicks := m.room.box(c, list.width(), len(rows), m.Title, m.Hint)
	return append(clicks, list.draw(c, inside, min(m.Index, len(rows)-1))...)
}
