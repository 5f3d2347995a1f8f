package lesson

import (
	"slices"

	"isinglass/engine"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

// Click is an area of the panel, and the key that a click in it stands for.
type Click struct {
	Area textgrid.Rect
	Key  string
}

// panel is a lesson's words, laid out in rows. Its clicks are placed from its top left.
type panel struct {
	theme  *textgrid.Theme
	width  int
	lines  []textgrid.Line
	clicks []Click
}

func (p *panel) addText(text string, style textgrid.Style) {
	for _, line := range p.theme.Wrap(text, p.width) {
		p.lines = append(p.lines, textgrid.Plain(line, style))
	}
}

// addButton puts a button at the end of the last row, or on a new row if it does not fit there.
func (p *panel) addButton(key string, label textgrid.Line) {
	const gap = "  "
	width, row := p.theme.Width(label), len(p.lines)-1
	if row < 0 || p.theme.Width(p.lines[row])+len(gap)+width > p.width {
		p.lines, row = append(p.lines, nil), row+1
	}
	if p.lines[row] != nil {
		p.lines[row] = append(p.lines[row], textgrid.Span{Text: gap})
	}
	p.clicks = append(p.clicks, Click{textgrid.Rect{X: p.theme.Width(p.lines[row]), Y: row, W: width, H: 1}, key})
	p.lines[row] = append(p.lines[row], label...)
}

func (l *Model) layOut(w Words, theme *textgrid.Theme, width int) *panel {
	p := &panel{theme: theme, width: width}
	muted, warning, stressed := textgrid.Style{Fg: theme.Muted}, textgrid.Style{Fg: theme.Warning}, textgrid.Style{Fg: theme.Accent, Bold: true}
	p.addText(w.Warning, warning)
	p.addText(w.Caption, textgrid.Style{})
	switch {
	case w.Question == "":
	case w.Caption != "" && w.Prediction == "":
		p.addText("Predict: "+w.Question, warning)
	case w.Caption == "":
		p.addText(w.Question, muted)
	}

	if w.Choices != nil {
		p.lines = append(p.lines, nil)
	}
	for _, choice := range w.Choices {
		p.addButton(choice.Key, textgrid.Line{{Text: "[" + choice.Key + "] ", Style: stressed}, {Text: choice.Label, Style: textgrid.Style{Bold: true}}})
	}

	switch {
	case w.Prediction == "" && w.Answer != "":
		p.addText("✓ "+w.Answer, stressed)
	case w.Prediction == "":
	case !l.Reached() || w.Warning != "":
		p.addText(w.Prediction, warning)
	case w.Wrong:
		p.addText("✗ "+w.Prediction, textgrid.Style{Fg: theme.Warning, Bold: true})
	default:
		p.addText("✓ "+w.Prediction, stressed)
	}
	if w.Prediction != "" {
		p.addText(w.Answer, textgrid.Style{})
	}

	switch {
	case w.Task == "":
	case l.Reached():
		p.addText("✓ "+w.Task, stressed)
	default:
		p.addText("Now "+w.Task+":", stressed)
		for _, key := range w.Keys {
			p.addButton(key, textgrid.Plain("["+words.Key(key)+"]", stressed))
		}
	}
	return p
}

// Lines returns the text of the panel.
func (l *Model) Lines(theme *textgrid.Theme, width int, now *engine.Snapshot) []textgrid.Line {
	return l.layOut(l.Words(now), theme, width).lines
}

// Draw draws the panel at the bottom of the body. It returns what is left above it, and what the mouse can press.
func (l *Model) Draw(c *textgrid.Canvas, body textgrid.Rect, now *engine.Snapshot) (textgrid.Rect, []Click) {
	const longestLine = 110
	leastRows := 4 // so that the picture holds still while the text changes
	if len(l.Step().Choices) > 0 {
		leastRows++
	}
	w := l.Words(now)
	p := l.layOut(w, c.Theme, min(body.W, longestLine))
	area := body.CutBottom(1 + min(max(len(p.lines), leastRows), body.H/2))

	rule := area.CutTop(1)
	c.Fill(rule, '─', textgrid.Style{Fg: c.Faint})
	rule.CutLeft(2)
	if w.Tally != "" {
		rule.CutRight(c.PrintRight(rule, textgrid.Plain(" "+w.Tally+" ", textgrid.Style{Fg: c.Accent, Bold: true})).W)
	}
	title, place := textgrid.Plain(" "+w.Title+" ", textgrid.Style{Bold: true}), textgrid.Plain(" "+w.Place+" ", textgrid.Style{Fg: c.Muted})
	c.Print(rule, slices.Concat(title, place), title, textgrid.Line{{Text: c.Shorten(title[0].Text, rule.W), Style: title[0].Style}})

	for k, line := range p.lines {
		c.Print(area.Row(k), line)
	}
	for k := range p.clicks {
		at := &p.clicks[k].Area
		at.X, at.Y = at.X+area.X, at.Y+area.Y
		*at = at.Intersect(area)
	}
	return body, p.clicks
}
