// Package view draws the explorer's views of an engine snapshot. Each view is a
// file, and a list of panes that draw themselves into any area.
package view

import (
	"fmt"
	"slices"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/ui/internal/picture/textgrid"
)

// Scene is everything that a frame shows. Its snapshot has an Instance.
type Scene struct {
	*textgrid.Canvas
	*engine.Snapshot
	// Pinned, if set, is an earlier snapshot of the same model or data.
	Pinned *engine.Snapshot
	// Map is one of presets.Maps.
	Map string
	// Cursor is within the spins. ShowCursor marks it in views that do not follow it.
	Cursor     engine.Pair
	ShowCursor bool
	// Magnify is how often maps are doubled in size around the cursor.
	Magnify int
	// ByTime runs the race against seconds instead of steps.
	ByTime bool
	// ShowKL adds the lanes' KL from the truth, and their time a step, to the Compare view.
	ShowKL bool
	// AllFigures adds every other figure to it.
	AllFigures bool
	// Tally is that of the blind rounds so far.
	Tally Tally
	// Layouts says how the spins are arranged.
	Layouts *Layouts

	// Targets are filled in by drawing, for the mouse. Later ones are on top.
	Targets []Target
	// CursorStride is how many spins one pixel of the maps drawn stands for.
	CursorStride int
	// OneLane says that the view had room only for the lane in focus.
	OneLane bool
}

// Target is an area that the mouse can use. One of its functions is set.
type Target struct {
	Area   textgrid.Rect
	Pair   func(x, y int) engine.Pair
	Lambda func(x int) float64
}

// Pane is a part of a view.
type Pane struct {
	Area textgrid.Rect
	Draw func(textgrid.Rect)
}

// SolverName returns a solver's name as the screen shows it.
func SolverName(s fit.Solver) string {
	return map[fit.Solver]string{fit.ISTA: "ISTA", fit.FISTA: "FISTA", fit.RestartFISTA: "FISTA-restart", fit.Fast: "fast"}[s]
}

// Lambda formats a λ.
func Lambda(v float64) string { return textgrid.Number(v, 4) }

// eachLane returns one pane for each lane: side by side, or in two rows where
// they would be too narrow.
func (s *Scene) eachLane(r textgrid.Rect, pane func(r textgrid.Rect, lane int)) (panes []Pane) {
	const leastWidth, gap = 36, 2
	count := len(s.Lanes)
	areas := r.Columns(count, gap)
	if count > 2 && areas[0].W < leastWidth {
		upper := r.CutTop(r.H / 2)
		areas = append(upper.Columns(2, gap), r.Columns(2, gap)...)
	}
	for lane, area := range areas[:count] {
		panes = append(panes, Pane{area, func(r textgrid.Rect) { pane(r, lane) }})
	}
	return panes
}

var bold = textgrid.Style{Bold: true}

func plain(text string) textgrid.Span { return textgrid.Span{Text: text} }

func (s *Scene) muted(text string) textgrid.Span {
	return textgrid.Span{Text: text, Style: textgrid.Style{Fg: s.Muted}}
}

func (s *Scene) inColorOf(kind textgrid.Kind, text string) textgrid.Span {
	return textgrid.Span{Text: text, Style: textgrid.Style{Fg: s.ColorOf(textgrid.Pixel{Kind: kind, Level: 0.6})}}
}

// laneName returns a lane's name in its colour.
func (s *Scene) laneName(lane int) textgrid.Span {
	return textgrid.Span{Text: s.Lanes[lane].Name, Style: textgrid.Style{Fg: s.Method[lane], Bold: true}}
}

// heading prints a title in the top row of r, with the first of the notes that
// fits, and removes the row. A title that is too long goes without its last spans.
func (s *Scene) heading(r *textgrid.Rect, title textgrid.Line, notes ...textgrid.Line) {
	var choices []textgrid.Line
	for _, note := range notes {
		choices = append(choices, append(append(title[:len(title):len(title)], plain("  ")), note...))
	}
	for spans := len(title); spans > 0; spans-- {
		choices = append(choices, title[:spans])
	}
	s.Print(r.CutTop(1), choices...)
}

// refused explains in r why a lane shows nothing, and reports whether it did.
func (s *Scene) refused(r textgrid.Rect, lane int) bool {
	err := s.Lanes[lane].Refusal
	if err == nil {
		return false
	}
	remedy := " (C changes the lanes)"
	if s.Command.Strict && s.Lanes[lane].Method == fit.StrictMPF {
		remedy = " (press x)"
	}
	s.Paragraph(r, err.Error()+remedy, textgrid.Style{Fg: s.Warning})
	return true
}

// stepless is refused for views of a solver at work, which some methods do not have.
func (s *Scene) stepless(r textgrid.Rect, lane int) bool {
	if traits := s.Lanes[lane].Method.Traits(); !traits.Steps {
		s.Paragraph(r, traits.Title+" is not found by steps, so there is no solver to watch.", textgrid.Style{Fg: s.Muted})
		return true
	}
	if sampledLikelihood(&s.Lanes[lane]) {
		text := fmt.Sprintf("The likelihood of over %d spins is refitted by sampling. Its cost is never worked out, so there is nothing to draw.", fit.MaxExactSpins)
		s.Paragraph(r, text, textgrid.Style{Fg: s.Muted})
		return true
	}
	return s.refused(r, lane)
}

func (s *Scene) wait(r textgrid.Rect) { s.Paragraph(r, "computing…", textgrid.Style{Fg: s.Muted}) }

// message is a view that has only something to say.
func (s *Scene) message(r textgrid.Rect, text string) []Pane {
	return []Pane{{r, func(r textgrid.Rect) { s.Paragraph(r, text, textgrid.Style{Fg: s.Muted}) }}}
}

// hidden reports that a blind round is being played.
func (s *Scene) hidden() bool { return s.Command.Blind && !s.Instance.HasTruth() }

func (s *Scene) spins() int { return len(s.Instance.Names) }

// lossName names engine.Quality.Loss.
func (s *Scene) lossName() string {
	if s.Instance.HasTruth() {
		return "Err"
	}
	return "held-out PL"
}

// parameterName names the parameter at the cursor, with names of at most the width.
func (s *Scene) parameterName(width int) string {
	first, second := s.shortName(s.Cursor.I, width), s.shortName(s.Cursor.J, width)
	if s.Cursor.I == s.Cursor.J {
		return "h(" + first + ")"
	}
	return "J(" + first + ", " + second + ")"
}

// Readout prints the names, truth, estimates and gradients at the cursor.
func (s *Scene) Readout(r textgrid.Rect) {
	k := s.Instance.Correlations.Index(s.Cursor.I, s.Cursor.J)
	number := func(v float64, digits int) textgrid.Span { return plain(" " + textgrid.Number(v, digits) + " ") }
	line := func(nameWidth int, gap, gradient string, digits int, withCorrelation bool) textgrid.Line {
		line := textgrid.Line{{Text: s.parameterName(nameWidth) + " ", Style: textgrid.Style{Fg: s.Accent, Bold: true}}}
		if s.Instance.HasTruth() {
			line = append(line, s.muted(gap+"truth"), number(s.Instance.Truth.Theta[k], digits))
		}
		if label := "corr"; withCorrelation || !s.Instance.HasTruth() {
			if s.Cursor.I == s.Cursor.J {
				label = "mean"
			}
			line = append(line, s.muted(gap+label), number(s.Instance.Correlations.Theta[k], 2))
		}
		for lane := range s.Lanes {
			f := &s.Lanes[lane]
			line = append(line, plain(gap), s.laneName(lane), number(f.Model.Theta[k], digits))
			if gradient != "" {
				line = append(line, s.muted(gradient), number(f.Gradient.Theta[k], digits))
			}
		}
		return line
	}
	briefest := line(8, "", "", 2, false)
	numbered := slices.Clone(briefest)
	for lane := range s.Lanes {
		numbered[slices.Index(numbered, s.laneName(lane))].Text = fmt.Sprint("#", lane+1)
	}
	s.Print(r, line(40, "  ", "gradient", 3, true), line(24, " ", "grad", 3, true), line(16, " ", "grad", 3, false),
		line(12, "", "grad", 2, false), line(8, "", "g", 2, false), briefest, numbered)
}
