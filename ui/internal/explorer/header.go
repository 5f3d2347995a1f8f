package explorer

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/ising"
	"isinglass/presets"
	"isinglass/ui/internal/explorer/view"
	"isinglass/ui/internal/picture/textgrid"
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
	if m.settings.Blind && m.settings.Data == nil {
		return fmt.Sprint("blind round ", m.settings.Round+1), fmt.Sprint(" N ", m.spins())
	}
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
		size = fmt.Sprintf("%d×%d", r.Side, r.Side)
		if r.Open {
			size += " open"
		}
	}
	if r.Scale != 1 {
		size += " J×" + textgrid.Number(r.Scale, 3)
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

// sampleCount is D as the screen shows it. In a blind round only the engine knows it.
func (m *model) sampleCount() string {
	switch s := m.snapshot; {
	case !m.settings.Blind:
		return fmt.Sprint(m.samples())
	case s.Instance != nil && s.Command.SameTruth(m.settings):
		return fmt.Sprint(s.Instance.Samples.Total())
	}
	return "…"
}

func (m *model) instanceName() string {
	if m.settings.Blind {
		return fmt.Sprint("round ", m.settings.Round+1)
	}
	return fmt.Sprint("seed ", m.settings.Seed)
}

// activity says what the engine is busy with.
func (m *model) activity() string {
	s := m.snapshot
	if s.Progress > 0 {
		return fmt.Sprintf("%s %.0f%%", s.Busy, 100*s.Progress)
	}
	return cmp.Or(s.Busy, "starting")
}

func (p *painter) runState() textgrid.Line {
	c, s := p.canvas, p.snapshot
	if s.Busy != "" || s.Instance == nil {
		return textgrid.Plain(p.activity()+"…", textgrid.Style{Fg: c.Warning})
	}
	symbol := textgrid.Span{Text: " ▶ ", Style: textgrid.Style{Fg: c.Accent}}
	stuck := slices.ContainsFunc(s.Lanes, func(f engine.Fit) bool { return f.Refusal == nil && !f.Converged })
	done := s.Done() && s.Command.Settings == p.settings && s.Command.Restarts == p.restarts
	switch {
	case done && stuck:
		symbol = textgrid.Span{Text: " unconverged ", Style: textgrid.Style{Fg: c.Warning}}
	case done:
		symbol.Text = " ✓ "
	case p.screen.Paused:
		symbol = textgrid.Span{Text: " paused ", Style: textgrid.Style{Fg: c.Warning}}
	}
	return textgrid.Line{{Text: p.solverName(), Style: textgrid.Style{Bold: true}}, symbol, {Text: fmt.Sprintf("%-3d", s.Step)}}
}

// distinctLambdas returns each tuned lane's λ by lane, unless they are all the one that is being moved.
func (m *model) distinctLambdas() map[int]float64 {
	lambdas, differ := map[int]float64{}, false
	for _, lane := range m.tunedLanes() {
		lambdas[lane] = m.settings.Lanes()[lane].Lambda
		differ = differ || lambdas[lane] != m.lambda()
	}
	if !differ || m.moving == fieldLambda {
		return nil
	}
	return lambdas
}

func (p *painter) lambdaValues() textgrid.Line {
	c, s := p.canvas, p.settings
	value := func(v float64, color textgrid.Color) textgrid.Span {
		return textgrid.Span{Text: " " + view.Lambda(v), Style: textgrid.Style{Fg: color, Bold: true}}
	}
	var line textgrid.Line
	switch lambdas := p.distinctLambdas(); {
	case (s.Auto && p.snapshot.Instance == nil || p.searches()) && p.moving != fieldLambda:
	case lambdas == nil:
		line = textgrid.Line{value(p.lambda(), 0)}
	default:
		for _, lane := range p.tunedLanes() {
			line = append(line, value(lambdas[lane], c.Method[lane]))
		}
	}
	// A mode that no lane follows is not named.
	var auto, ridge, refined bool
	for _, lane := range s.Lanes() {
		own := s.Alone(lane)
		auto, ridge, refined = auto || own.Auto, ridge || own.Ridge && s.Ridge, refined || own.Refine
	}
	modes := []bool{auto, p.matchesAny(), ridge, refined, s.FieldsApart && p.moving != fieldLambda}
	for k, name := range []string{"auto", "matched", "ridge", "refined", "λ_h " + view.Lambda(s.LambdaH)} {
		if modes[k] {
			line = append(line, textgrid.Span{Text: " " + name, Style: textgrid.Style{Fg: c.Accent}})
		}
	}
	return line
}

// sampleLines word D in full and in short, with what the data's design makes of it:
// the number of independent samples that they are worth, and the covariates.
func (p *painter) sampleLines() (long, short textgrid.Line) {
	muted, accent := textgrid.Style{Fg: p.canvas.Muted}, textgrid.Style{Fg: p.canvas.Accent}
	long = textgrid.Line{{Text: "  D ", Style: muted}, {Text: p.sampleCount()}}
	short = slices.Clone(long)
	in := p.snapshot.Instance
	if in == nil || !p.snapshot.Command.SameTruth(p.settings) || fmt.Sprint(in.Samples.Total()) != p.sampleCount() {
		return long, short
	}
	if in.Effective < float64(in.Samples.Total())-0.5 {
		long = append(long, textgrid.Span{Text: fmt.Sprintf(" ≈ %.0f effective", in.Effective), Style: accent})
		short = append(short, textgrid.Span{Text: fmt.Sprintf("≈%.0f", in.Effective), Style: accent})
	}
	var names []string
	for _, covariate := range in.Design.Covariates {
		names = append(names, dataset.Printable(covariate.Name))
	}
	if names != nil {
		long = append(long, textgrid.Span{Text: "  adjusted for " + p.canvas.Shorten(strings.Join(names, ", "), 24), Style: accent})
		short = append(short, textgrid.Span{Text: " adjusted", Style: accent})
	}
	return long, short
}

// drawHeader gives the slider a place that does not depend on its value, so that
// it holds still under the mouse.
func (p *painter) drawHeader(r textgrid.Rect) {
	const leastSlider, valueWidth, stateWidth = 9, 7, 12
	c := p.canvas
	muted := textgrid.Style{Fg: c.Muted}
	state := p.runState()
	stateArea := r.CutRight(max(stateWidth, c.Width(state)))
	c.PrintRight(stateArea, state)
	p.onClick(stateArea, "space")

	label, values := textgrid.Plain(p.movingLabel()+" ", textgrid.Style{Bold: true}), p.lambdaValues()
	needed := c.Width(label) + max(valueWidth, c.Width(values)+1)
	name, size := p.subject()
	longCount, count := p.sampleLines()
	var seed textgrid.Line
	if p.settings.Data == nil {
		seed = textgrid.Line{{Text: "  seed ", Style: muted}, {Text: fmt.Sprint(p.settings.Seed)}}
	}
	product, subject := textgrid.Plain("isinglass  ", textgrid.Style{Bold: true, Fg: c.Accent}), textgrid.Plain(c.Shorten(name, 28)+" "+size, textgrid.Style{})
	room := r
	room.W -= needed + leastSlider + 2
	used := c.Print(room, slices.Concat(product, subject, longCount, seed), slices.Concat(subject, longCount, seed),
		slices.Concat(product, subject, count, seed), slices.Concat(subject, count, seed), slices.Concat(subject, count),
		slices.Concat(textgrid.Plain(c.Shorten(name, room.W-c.Width(count)), textgrid.Style{}), count))
	p.onClick(used, "p")
	r.CutLeft(used.W + 2 + max(0, (r.W-used.W-2-needed-leastSlider)/10))

	p.onClick(c.Print(r.CutLeft(c.Width(label)), label), "m")
	p.drawSlider(r.CutLeft(max(leastSlider, min(r.W-needed+c.Width(label), r.W*2/3, 62))))
	p.onClick(c.Print(r, values), "e")
}

// drawSlider has zero at its left end, and then the ladder on a log scale.
func (p *painter) drawSlider(r textgrid.Rect) {
	c := p.canvas
	const decades = highestPower - lowestPower
	span := float64(max(r.W-2, 1))
	knob := func(v float64, glyph rune, color textgrid.Color) {
		x := 0
		if v > 0 {
			x = 1 + int(math.Round(span*max(0, min(1, (math.Log10(v)-lowestPower)/decades))))
		}
		c.Set(r.X+x, r.Y, glyph, textgrid.Style{Fg: color, Bold: true})
	}
	c.Print(r, textgrid.Plain("├"+strings.Repeat("─", max(0, r.W-2))+"┤", textgrid.Style{Fg: c.Muted}))
	if lambdas := p.distinctLambdas(); lambdas == nil {
		knob(p.lambda(), '●', c.Accent)
	} else {
		for _, lane := range slices.Backward(p.tunedLanes()) {
			knob(lambdas[lane], []rune("●◆■▲")[lane], c.Method[lane])
		}
	}
	p.onLambdaDrag(r, func(x int) float64 {
		if x == r.X {
			return 0
		}
		return math.Pow(10, lowestPower+decades*float64(x-r.X-1)/span)
	})
}
