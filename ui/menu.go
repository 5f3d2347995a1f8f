package ui

import (
	"strings"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/draw"
)

// menu is a box over the view: a list to choose from, or text to scroll.
type menu struct {
	title, hint string
	// items is called for every frame, so that values stay current.
	items func() []menuItem
	index int
}

type menuItem struct {
	name, about string
	// choose runs on enter and closes the menu; adjust runs on ← and →.
	choose func() tea.Cmd
	adjust func(by int)
}

func (i menuItem) selectable() bool { return i.choose != nil || i.adjust != nil }

func (m *model) pressInMenu(name string) tea.Cmd {
	items := m.menu.items()
	m.menu.index = min(m.menu.index, len(items)-1)
	item := items[m.menu.index]
	by, isArrow := arrows[name]
	switch {
	case isArrow && by[0] != 0:
		m.menu.index = max(0, min(m.menu.index+by[0], len(items)-1))
	case isArrow && item.adjust != nil:
		item.adjust(by[1])
	case isArrow:
	case len(name) == 1 && name[0] >= '1' && int(name[0]-'1') < min(9, len(items)) && item.choose != nil:
		return m.choose(items[name[0]-'1'])
	case name == "enter" || name == "space":
		return m.choose(item)
	case name == "q":
		return tea.Quit
	default:
		m.menu = nil
	}
	return nil
}

func (m *model) choose(item menuItem) tea.Cmd {
	if m.menu = nil; item.choose != nil {
		return item.choose()
	}
	return nil
}

func (m *model) drawMenu(r draw.Rect) {
	c, open := &m.canvas, m.menu
	items := open.items()
	nameWidth, width := 0, c.Width(draw.Plain(open.hint, draw.Style{}))
	for _, item := range items {
		nameWidth = max(nameWidth, c.Width(draw.Plain(item.name, draw.Style{})))
	}
	marker, gap := 0, min(nameWidth, 2)
	if items[0].selectable() {
		marker = 2
	}
	for _, item := range items {
		width = max(width, marker+nameWidth+gap+c.Width(draw.Plain(item.about, draw.Style{})))
	}
	// A long list of plain text folds into two columns before it scrolls.
	columns, rows := 1, len(items)
	if marker == 0 && rows+4 > r.H && 2*width+4 <= r.W {
		columns, rows = 2, (rows+1)/2
	}
	box := r.Centred(columns*width+4+2*(columns-1), rows+4)
	m.hits = append(m.hits, hit{area: c.Bounds(), act: func(int, int) tea.Cmd { m.menu = nil; return nil }})
	inside := c.Box(box, open.title)
	c.Print(inside.CutBottom(1), draw.Plain(open.hint, draw.Style{Fg: c.Muted}))

	first := max(0, open.index-inside.H+1)
	if marker == 0 {
		open.index = max(0, min(open.index, rows-inside.H))
		first = open.index
	}
	areas := inside.Columns(columns, min(2, inside.W-columns*width))
	for k, item := range items {
		row := areas[k/rows].Row(k%rows - first)
		nameStyle := draw.Style{Fg: c.Accent}
		if item.selectable() {
			m.hits = append(m.hits, hit{area: row, act: func(int, int) tea.Cmd {
				if open.index = k; item.adjust != nil {
					return nil
				}
				return m.choose(item)
			}})
			if nameStyle = (draw.Style{}); k == open.index {
				nameStyle = draw.Style{Fg: c.Accent, Bold: true}
				c.Print(row, draw.Plain("▶", nameStyle))
			}
		}
		row.CutLeft(marker)
		c.Print(row.CutLeft(nameWidth+gap), draw.Plain(item.name, nameStyle))
		c.Print(row, draw.Plain(strings.TrimSpace(item.about), draw.Style{}))
	}
}
