package textgrid

import (
	"strings"
	"unicode"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"
	"golang.org/x/text/unicode/norm"
)

// Span is text in one style.
type Span struct {
	Text  string
	Style Style
}

// Line is spans in a row.
type Line []Span

// Plain returns a line of one span.
func Plain(text string, style Style) Line { return Line{{text, style}} }

// asciiForms spells the program's own symbols. Set uses the first letter.
var asciiForms = map[rune]string{
	'λ': "lambda", 'θ': "theta", '∞': "inf", '×': "x", '÷': "/", '²': "^2", '≈': "~", '≥': ">=", '≤': "<=", '…': "~", '−': "-", '–': "-",
	'←': "<", '→': ">", '↑': "^", '↓': "v", '▶': ">", '◀': "<", '▼': "v", '▲': "^", '‖': "||", '✓': "ok", '·': ".", '●': "O", '○': "o", '◆': "#", '■': "#",
	'─': "-", '━': "=", '┄': ".", '│': "|", '┃': "H", '┆': ":", '├': "[", '┤': "|", '└': "+", '┬': "+", '╭': "+", '╮': "+", '╰': "+", '╯': "+",
	'✗': "X", 'Σ': "sum", '±': "+-", '√': "sqrt ",
	'█': "#", '░': ".", '▒': "=", '┴': "+",
	'▁': "_", '▂': "_", '▃': ".", '▄': "-", '▅': "-", '▆': "=", '▇': "#", '▏': "|", '▎': "|", '▍': "|", '▌': "|", '▋': "#", '▊': "#", '▉': "#",
}

func asciiFor(glyph rune) string {
	if form, ok := asciiForms[glyph]; ok {
		return form
	}
	if base := norm.NFD.String(string(glyph))[0]; base <= '~' {
		return string(base) // é is e
	}
	return "?"
}

// Spell returns text as this terminal shows it. Control codes and characters
// that join others, on whose width terminals disagree, are left out.
func (t *Theme) Spell(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		switch {
		case r >= ' ' && r <= '~':
			out.WriteRune(r)
		case unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp, unicode.Variation_Selector), r >= 0x1f3fb && r <= 0x1f3ff:
		case !t.ASCII:
			out.WriteRune(r)
		case !unicode.Is(unicode.Mn, r):
			out.WriteString(asciiFor(r))
		}
	}
	return out.String()
}

func glyphWidth(r rune) int {
	if r < 0x300 {
		return 1
	}
	return ansi.StringWidthWc(string(r))
}

// Width returns the cells that a line takes.
func (t *Theme) Width(line Line) (width int) {
	for _, span := range line {
		for _, r := range t.Spell(span.Text) {
			width += glyphWidth(r)
		}
	}
	return width
}

// Shorten cuts text to a width, marking the cut.
func (t *Theme) Shorten(text string, width int) string {
	return ansi.TruncateWc(t.Spell(text), max(width, 0), t.Spell("…"))
}

// Wrap breaks text into lines of at most the width.
func (t *Theme) Wrap(text string, width int) []string {
	if text == "" {
		return nil
	}
	// Lip Gloss would also break after a hyphen, and so part a figure from its sign.
	const hyphen, unbreakable = "-", "\u2011"
	wrapped := lipgloss.Wrap(strings.ReplaceAll(t.Spell(text), hyphen, unbreakable), max(width, 1), "")
	return strings.Split(strings.ReplaceAll(wrapped, unbreakable, hyphen), "\n")
}

// choose returns the first line that fits, or the last.
func (t *Theme) choose(width int, lines []Line) Line {
	if len(lines) == 0 {
		return nil
	}
	for _, line := range lines[:len(lines)-1] {
		if t.Width(line) <= width {
			return line
		}
	}
	return lines[len(lines)-1]
}

// Print writes the first of the lines that fits into the top row of r, or else
// as much of the last as fits in whole words. It returns the area that it took.
func (c *Canvas) Print(r Rect, lines ...Line) Rect {
	r = r.Row(0).Intersect(c.Bounds())
	if r.Empty() {
		return Rect{}
	}
	x := r.X
	for _, span := range c.fitted(r.W, lines) {
		last := -1 // the cell that takes combining marks
		for _, glyph := range c.Spell(span.Text) {
			width := glyphWidth(glyph)
			if width == 0 {
				if last >= 0 {
					c.cells[last].marks += string(glyph)
				}
				continue
			}
			if width > 1 {
				c.put(x+1, r.Y, ' ', span.Style)
			}
			c.put(x, r.Y, glyph, span.Style)
			last = r.Y*c.w + x
			if width > 1 {
				c.cells[last+1].glyph = spill
			}
			x += width
		}
	}
	return Rect{r.X, r.Y, x - r.X, 1}
}

// fitted returns the first line that fits, or the last with its end left off.
func (c *Canvas) fitted(width int, lines []Line) Line {
	line := c.choose(width, lines)
	if c.Width(line) <= width {
		return line
	}
	var whole strings.Builder
	for _, span := range line {
		whole.WriteString(c.Spell(span.Text))
	}
	text := strings.TrimRight(whole.String(), " ")
	ending := ""
	if c.Width(Plain(text, Style{})) > width {
		c.Clipped = append(c.Clipped, text)
		text, ending = c.wholeWords(text, width-1), "…"
	}
	var start Line
	for _, span := range line {
		span.Text = c.Spell(span.Text)
		if len(span.Text) >= len(text) {
			return append(start, Span{text + ending, span.Style})
		}
		start, text = append(start, span), text[len(span.Text):]
	}
	return start
}

// wholeWords returns the longest start of text that fits and splits no word or
// figure. Only a word that is too long by itself, such as a user's name, is split.
func (c *Canvas) wholeWords(text string, width int) string {
	end := 0
	for k, glyph := range text {
		end = k
		width -= glyphWidth(glyph)
		if width < 0 {
			break
		}
	}
	if space := strings.LastIndexByte(text[:end+1], ' '); space > 0 && strings.TrimSpace(text[:space]) != "" {
		return strings.TrimRight(text[:space], " ")
	}
	firstWord, _, _ := strings.Cut(strings.TrimSpace(text), " ")
	if isFigure := strings.Trim(firstWord, "0123456789.,e+-−%") == ""; isFigure {
		return ""
	}
	return text[:end]
}

// PrintRight is Print against the right edge.
func (c *Canvas) PrintRight(r Rect, lines ...Line) Rect {
	if r.Empty() {
		return Rect{}
	}
	line := c.fitted(r.W, lines)
	return c.Print(r.CutRight(c.Width(line)), line)
}

// Paragraph wraps text into the middle of an area.
func (c *Canvas) Paragraph(r Rect, text string, style Style) {
	lines := c.Wrap(text, min(r.W, 60))
	box := r.Centred(r.W, len(lines))
	if len(lines) > r.H {
		c.Clipped = append(c.Clipped, text)
	}
	for k, text := range lines {
		line := Plain(strings.TrimSpace(text), style)
		c.Print(box.Row(k).Centred(c.Width(line), 1), line)
	}
}

// Box blanks an area, frames it, and returns the inside.
func (c *Canvas) Box(r Rect, title string) Rect {
	border, style := lipgloss.RoundedBorder(), Style{Fg: c.Muted}
	glyph := func(part string) rune { return []rune(part)[0] }
	c.Fill(r, ' ', Style{})
	c.boxes = append(c.boxes, r)
	top, bottom := r.CutTop(1), r.CutBottom(1)
	c.Fill(top.CutLeft(1), glyph(border.TopLeft), style)
	c.Fill(top.CutRight(1), glyph(border.TopRight), style)
	c.Fill(bottom.CutLeft(1), glyph(border.BottomLeft), style)
	c.Fill(bottom.CutRight(1), glyph(border.BottomRight), style)
	c.Fill(top, glyph(border.Top), style)
	c.Fill(bottom, glyph(border.Bottom), style)
	c.Fill(r.CutLeft(1), glyph(border.Left), style)
	c.Fill(r.CutRight(1), glyph(border.Right), style)
	top.CutLeft(1)
	c.Print(top, Plain(" "+title+" ", Style{Bold: true}))
	r.CutLeft(1)
	r.CutRight(1)
	return r
}
