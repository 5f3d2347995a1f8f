package textgrid

import "slices"

// Picture is a chart that is to be painted, with the cells that are left for it.
type Picture struct {
	*Chart
	// Parts are what boxes, such as menus, leave of the chart's Frame.
	Parts []Rect
	// open has an entry for each cell of the Frame, row by row.
	open []bool
}

// Open reports that no text lies over a cell of the picture's Frame.
func (p Picture) Open(x, y int) bool { return p.open[(y-p.Frame.Y)*p.Frame.W+x-p.Frame.X] }

// add keeps a chart's cells for it.
func (c *Canvas) add(ch *Chart) *Chart {
	ch.Theme = c.Theme
	if ch.Area.W > 0 && ch.Area.H > 0 && ch.Frame == ch.Frame.Intersect(c.Bounds()) {
		c.Fill(ch.Frame, kept, Style{})
		c.charts = append(c.charts, ch)
	}
	return ch
}

// Pictures returns the charts of a finished frame that is Pictured.
func (c *Canvas) Pictures() []Picture {
	c.finish()
	return c.pictures
}

// finish draws the charts into the cells that are still kept for them: all of
// each in text, or else only its labels.
func (c *Canvas) finish() {
	for _, ch := range c.charts {
		if c.scratch == nil {
			c.scratch = &Canvas{}
		}
		text := c.scratch
		text.resize(ch.Frame.W, ch.Frame.H, c.Theme)
		if !c.Pictured || len(ch.labels) > 0 {
			text.drawChart(ch)
		}
		c.copyChart(ch, text)
		if c.Pictured {
			c.pictures = append(c.pictures, c.pictureOf(ch))
		}
	}
	c.charts = nil
}

// copyChart takes a chart from the canvas on which it was drawn alone, and adds its labels.
func (c *Canvas) copyChart(ch *Chart, text *Canvas) {
	for _, l := range ch.labels {
		c.placeLabel(ch, l, text)
	}
	for k := 0; !c.Pictured && k < len(text.cells); k++ {
		if at := &c.cells[(ch.Frame.Y+k/text.w)*c.w+ch.Frame.X+k%text.w]; at.glyph == kept {
			*at = text.cells[k]
		}
	}
}

// placeLabel prints a label on the first spot near its point that neither the
// chart in text nor anything printed over it has taken.
func (c *Canvas) placeLabel(ch *Chart, l label, text *Canvas) {
	column, row, inside := ch.cellAt(l.at)
	w := c.Width(l.line)
	shifts := [][2]int{
		{1, 0}, {0, -1}, {1 - w, -1}, {1 - w, 1}, {0, 1}, {-w, 0}, {-w, -1}, {-w - 1, 0}, {2, 0},
		{-w - 1, -1}, {2, -1}, {2, 1}, {-w - 1, 1}, {1 - w, -2}, {1 - w, 2}, {-w - 2, 0},
	}
	for _, shift := range shifts {
		spot := Rect{column + shift[0], row + shift[1], w, 1}
		margins := Rect{spot.X - 1, spot.Y, w + 2, 1}.Intersect(ch.Area)
		inFrame := Rect{spot.X - ch.Frame.X, spot.Y - ch.Frame.Y, w, 1}
		if inside && spot == spot.Intersect(ch.Area) && c.Blank(margins) && text.inkless(inFrame) {
			c.Print(spot, l.line)
			return
		}
	}
}

func (c *Canvas) pictureOf(ch *Chart) Picture {
	p := Picture{Chart: ch, Parts: []Rect{ch.Frame}, open: make([]bool, ch.Frame.W*ch.Frame.H)}
	for k := range p.open {
		p.open[k] = c.at(ch.Frame.X+k%ch.Frame.W, ch.Frame.Y+k/ch.Frame.W).glyph == kept
	}
	for _, box := range c.boxes {
		var left []Rect
		for _, part := range p.Parts {
			left = append(left, part.without(box)...)
		}
		p.Parts = slices.DeleteFunc(left, Rect.Empty)
	}
	return p
}
