package ui

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/ising"
	"isinglass/presets"
	"isinglass/ui/internal/draw"
	"isinglass/ui/internal/view"
)

func titleOf(e presets.Experiment) string {
	if e.Source.File == "-" {
		return "standard input"
	}
	return dataset.Printable(filepath.Base(cmp.Or(e.Source.File, e.Name)))
}

// subject returns what is being learned, and its size.
func (m *model) subject() (name, size string) {
	r := m.settings.Recipe
	if m.lesson != nil && m.settings.Data == nil {
		name = string(r.Graph)
	} else if m.lesson != nil {
		name = titleOf(m.lesson.Experiment)
	} else {
		name = titleOf(m.base)
	}
	size = fmt.Sprint("N ", m.spins())
	if m.settings.Data != nil {
		return name, size
	}
	if r.Graph == ising.Lattice {
		if size = fmt.Sprintf("%d×%d", r.Side, r.Side); r.Open {
			size += " open"
		}
	}
	if r.Scale != 1 {
		size += " J×" + draw.Number(r.Scale, 3)
	}
	return name, size
}

func (m *model) samples() int {
	if data := m.settings.Data; data != nil {
		total := data.Table.Samples.Total()
		return min(cmp.Or(m.settings.Samples, total), total)
	}
	return m.settings.Samples
}

// activity says what the engine is busy with.
func (m *model) activity() string {
	s := m.snapshot
	if s.Progress > 0 {
		return fmt.Sprintf("%s %.0f%%", s.Busy, 100*s.Progress)
	}
	return cmp.Or(s.Busy, "starting")
}

func (m *model) runState() draw.Line {
	c, s := &m.canvas, m.snapshot
	if s.Busy != "" || s.Instance == nil {
		return draw.Plain(m.activity()+"…", draw.Style{Fg: c.Warning})
	}
	symbol := draw.Span{Text: " ▶ ", Style: draw.Style{Fg: c.Accent}}
	stuck := slices.ContainsFunc(s.Fits[:], func(f engine.Fit) bool { return f.Refusal == nil && !f.Converged })
	done := s.Done() && s.Command.Settings == m.settings && s.Command.Restarts == m.restarts
	switch {
	case done && stuck:
		symbol = draw.Span{Text: " unconverged ", Style: draw.Style{Fg: c.Warning}}
	case done:
		symbol.Text = " ✓ "
	case m.screen.Paused:
		symbol = draw.Span{Text: " paused ", Style: draw.Style{Fg: c.Warning}}
	}
	return draw.Line{{Text: view.SolverName(m.settings.Solver), Style: draw.Style{Bold: true}}, symbol, {Text: fmt.Sprintf("%-3d", s.Step)}}
}

func (m *model) lambdaValues() draw.Line {
	c, s := &m.canvas, m.settings
	value := func(v float64, color draw.Color) draw.Span {
		return draw.Span{Text: " " + view.Lambda(v), Style: draw.Style{Fg: color, Bold: true}}
	}
	line := draw.Line{value(s.Lambda[engine.PL], c.Method[engine.PL]), value(s.Lambda[engine.MPF], c.Method[engine.MPF])}
	switch {
	case m.moving == fieldLambda:
		line = draw.Line{value(m.lambda(), 0)}
	case s.Auto && m.snapshot.Instance == nil:
		line = nil
	case s.Lambda[engine.PL] == s.Lambda[engine.MPF]:
		line = draw.Line{value(s.Lambda[engine.PL], 0)}
	}
	modes := []bool{s.Auto, s.Ridge, s.Refine, s.FieldsApart && m.moving != fieldLambda}
	for k, name := range []string{"auto", "ridge", "refined", "λ_h " + view.Lambda(s.LambdaH)} {
		if modes[k] {
			line = append(line, draw.Span{Text: " " + name, Style: draw.Style{Fg: c.Accent}})
		}
	}
	return line
}

// drawHeader gives the slider a place that does not depend on its value, so that
// it holds still under the mouse.
func (m *model) drawHeader(r draw.Rect) {
	const leastSlider, valueWidth, stateWidth = 9, 7, 12
	c := &m.canvas
	muted := draw.Style{Fg: c.Muted}
	state := m.runState()
	stateArea := r.CutRight(max(stateWidth, c.Width(state)))
	c.PrintRight(stateArea, state)
	m.onClick(stateArea, "space")

	label, values := draw.Plain(m.moving.label()+" ", draw.Style{Bold: true}), m.lambdaValues()
	needed := c.Width(label) + max(valueWidth, c.Width(values)+1)
	name, size := m.subject()
	count := draw.Line{{Text: "  D ", Style: muted}, {Text: fmt.Sprint(m.samples())}}
	var seed draw.Line
	if m.settings.Data == nil {
		seed = draw.Line{{Text: "  seed ", Style: muted}, {Text: fmt.Sprint(m.settings.Seed)}}
	}
	product, subject := draw.Plain("isinglass  ", draw.Style{Bold: true, Fg: c.Accent}), draw.Plain(c.Shorten(name, 28)+" "+size, draw.Style{})
	room := r
	room.W -= needed + leastSlider + 2
	used := c.Print(room, slices.Concat(product, subject, count, seed), slices.Concat(subject, count, seed), slices.Concat(subject, count),
		slices.Concat(draw.Plain(c.Shorten(name, room.W-c.Width(count)), draw.Style{}), count))
	m.onClick(used, "p")
	r.CutLeft(used.W + 2 + max(0, (r.W-used.W-2-needed-leastSlider)/10))

	m.onClick(c.Print(r.CutLeft(c.Width(label)), label), "m")
	m.drawSlider(r.CutLeft(max(leastSlider, min(r.W-needed+c.Width(label), r.W*2/3, 62))))
	m.onClick(c.Print(r, values), "e")
}

// drawSlider has zero at its left end, and then the ladder on a log scale.
func (m *model) drawSlider(r draw.Rect) {
	c, s := &m.canvas, m.settings
	const decades = highestPower - lowestPower
	span := float64(max(r.W-2, 1))
	knob := func(v float64, glyph rune, color draw.Color) {
		x := 0
		if v > 0 {
			x = 1 + int(math.Round(span*max(0, min(1, (math.Log10(v)-lowestPower)/decades))))
		}
		c.Set(r.X+x, r.Y, glyph, draw.Style{Fg: color, Bold: true})
	}
	c.Print(r, draw.Plain("├"+strings.Repeat("─", max(0, r.W-2))+"┤", draw.Style{Fg: c.Muted}))
	if m.moving == fieldLambda || s.Lambda[engine.PL] == s.Lambda[engine.MPF] {
		knob(m.lambda(), '●', c.Accent)
	} else {
		knob(s.Lambda[engine.MPF], '◆', c.Method[engine.MPF])
		knob(s.Lambda[engine.PL], '●', c.Method[engine.PL])
	}
	m.onLambdaDrag(r, func(x int) float64 {
		if x == r.X {
			return 0
		}
		return math.Pow(10, lowestPower+decades*float64(x-r.X-1)/span)
	})
}

func (m *model) drawTabs(r draw.Rect) {
	c := &m.canvas
	for k, v := range view.All() {
		style := draw.Style{Fg: c.Muted}
		if v.Name == m.screen.View {
			style = draw.Style{Bold: true, Reverse: true}
		}
		area := c.Print(r, draw.Plain(fmt.Sprintf(" %d %s ", k+1, v.Title()), style))
		// On a narrow screen, the space after a tab is the one before the next.
		if r.CutLeft(area.W); m.width < 90 && v.Name != m.screen.View {
			r.X, r.W = r.X-1, r.W+1
		}
		m.hits = append(m.hits, hit{area: area, act: func(int, int) tea.Cmd { m.setView(v.Name); return nil }})
	}
	if p := m.pinned; p != nil {
		accent := draw.Style{Fg: c.Accent}
		what := fmt.Sprintf("λ %s, D %d, %s step %d", view.Lambda(p.Command.Lambda[engine.PL]), p.Instance.Samples.Total(), view.SolverName(p.Command.Solver), p.Step)
		m.onClick(c.PrintRight(r, draw.Plain("pinned below the diagonals: "+what, accent), draw.Plain("pin: "+what, accent), draw.Plain("pinned", accent)), "b")
	} else {
		m.onClick(c.PrintRight(r, m.hintLine(hint{label: "t", does: "lessons"})), "t")
	}
}
