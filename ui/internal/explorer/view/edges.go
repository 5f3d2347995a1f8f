package view

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

func init() {
	register(View{
		Name: "edges", Analysis: engine.CertaintyAnalysis, Panes: edges, Caption: edgesCaption,
		Guide: []string{
			"Would other data give the same graph? The whole fit is repeated on resamples of the data. Each row is an edge: ● is " +
				"its value, the line spans 95% of the resamples, and stability is how often the edge was found at all. With a truth, ◆ " +
				"is the true value, and about one interval in twenty should miss it.",
			"L1 shrinks every resample alike, so for a plain fit the line reaches on to the refitted values. The model check asks " +
				"something else: would this model produce data like yours?",
		},
		Terms: []string{"edge", "correlation", "refine", "resample"},
	})
}

// edges lists one lane's edges by size, with how sure each is, beside the model check.
func edges(s *Scene, r textgrid.Rect) []Pane {
	const leastCheckWidth = 24
	check := r.CutRight(max(leastCheckWidth, r.W*3/10))
	r.CutRight(2)
	return []Pane{{r, s.edgeList}, {check, s.modelCheck}}
}

// focus returns the lane that a view of one lane is about.
func (s *Scene) focus() int { return max(0, min(s.Command.Lane, len(s.Lanes)-1)) }

// intervals returns the focused lane's, or nil before the first resample.
func (s *Scene) intervals() *fit.Intervals {
	if s.Certainty == nil || s.Certainty.Intervals.Resamples == 0 {
		return nil
	}
	return &s.Certainty.Intervals
}

// EdgeAfter returns the edge that is some places further down the Edges view's list.
func EdgeAfter(m ising.Model, at engine.Pair, by int) engine.Pair {
	list := ising.StrongestFirst(m.Edges())
	if len(list) == 0 {
		return at
	}
	place := placeOf(list, at)
	e := list[max(0, min(place+by, len(list)-1))]
	return engine.Pair{I: e.I, J: e.J}
}

// placeOf returns where a pair is in a list of edges, or −1.
func placeOf(list []ising.Edge, at engine.Pair) int {
	return slices.IndexFunc(list, func(e ising.Edge) bool { return e.I == min(at.I, at.J) && e.J == max(at.I, at.J) })
}

// edgeColumns are the parts of the list. Those for which there is no room are empty.
type edgeColumns struct{ names, value, plot, bounds, bar, share, miss textgrid.Rect }

func (s *Scene) layEdges(r textgrid.Rect) (c edgeColumns) {
	const valueWidth, boundsWidth, barWidth, shareWidth, missWidth = 7, 15, 8, 5, 5
	namesWidth := 2*s.nameWidth(r.W/4) + len(" - ")
	wide := r.W >= 80
	c.names = r.CutLeft(min(namesWidth, r.W*3/8))
	c.value = r.CutLeft(valueWidth)
	if s.Instance.HasTruth() {
		c.miss = r.CutRight(missWidth)
	}
	c.share = r.CutRight(shareWidth)
	c.bar = r.CutRight(barWidth / 2)
	if wide {
		c.bar.X, c.bar.W = r.CutRight(barWidth/2).X, barWidth
		r.CutRight(1)
	}
	if wide && r.W >= 2*boundsWidth {
		c.bounds = r.CutRight(boundsWidth)
	}
	r.CutLeft(2)
	r.CutRight(1)
	c.plot = r
	return c
}

func (s *Scene) edgeList(r textgrid.Rect) {
	lane := s.focus()
	all := ising.StrongestFirst(s.Lanes[lane].Model.Edges())
	title := r.CutTop(1)
	header, scale := r.CutTop(1), r.CutBottom(1)
	first := max(0, min(placeOf(all, s.Cursor)-r.H/2, len(all)-r.H))
	if !s.ShowCursor {
		first = 0
	}
	list := all[first:min(len(all), first+r.H)]
	s.heading(&title, textgrid.Line{s.laneName(lane), plain(" " + words.Count(len(all), "edge"))}, s.edgeNotes(first, len(list), len(all))...)
	if s.refused(r, lane) {
		return
	}
	if len(all) == 0 {
		s.Paragraph(r, noEdges(&s.Lanes[lane])[0], textgrid.Style{Fg: s.Muted})
		return
	}
	r.H, scale.Y = len(list), r.Y+len(list)
	c := s.layEdges(r)
	above := func(area textgrid.Rect) textgrid.Rect {
		return textgrid.Rect{X: area.X, Y: header.Y, W: area.W, H: header.H}
	}
	s.PrintRight(above(c.value), textgrid.Line{s.muted("J")})
	s.Print(above(c.plot), s.intervalKey()...)
	s.Print(above(textgrid.Rect{X: c.bar.X, W: c.bar.W + c.share.W}), textgrid.Line{s.muted("stability")}, nil)
	s.plotIntervals(c.plot, scale, all, list)
	for k, e := range list {
		s.edgeRow(c, k, e)
		s.Targets = append(s.Targets, Target{Area: r.Row(k), Pair: func(int, int) engine.Pair { return engine.Pair{I: e.I, J: e.J} }})
	}
}

// noEdges says why a lane has none.
func noEdges(f *engine.Fit) []string {
	switch {
	case f.Refusal != nil:
		return sentences(f.Name+" cannot run on these samples.", "Press C to choose other methods.")
	case !f.Done:
		return shortening(f.Name + " has no edge yet")
	case f.Method.Traits().OwnLambda:
		return shortening(f.Name+" has no edge", ", at a λ of its own")
	case f.Settings.Refine:
		return sentences(f.Name + " has no edge that is left after refining.")
	case f.Penalty.J == 0:
		return shortening(f.Name+" has no edge", ", even with no penalty")
	}
	return sentences(f.Name+" has no edge at this λ.", "Press ← to lower it.")
}

func (s *Scene) edgeNotes(first, shown, total int) []textgrid.Line {
	progress := "resampling…"
	if in := s.intervals(); in != nil {
		progress = fmt.Sprintf("%d of %d resamples", in.Resamples, s.Certainty.Planned)
	} else if s.Idle {
		progress = "no resamples"
	}
	short, long := progress, progress
	if shown < total {
		part := fmt.Sprintf("%d to %d", first+1, first+shown)
		short, long = part+"; "+progress, part+" (c, then ↑ ↓); "+progress
	}
	notes := []textgrid.Line{{s.muted(long)}, {s.muted(short)}, {s.muted(progress)}}
	if len(s.Lanes) > 1 {
		notes = slices.Insert(notes, 0, textgrid.Line{s.muted(long + "; v: next lane")})
	}
	return notes
}

func (s *Scene) intervalKey() []textgrid.Line {
	if !s.Instance.HasTruth() {
		return []textgrid.Line{{s.muted("95% interval")}, nil}
	}
	return []textgrid.Line{{s.muted("95% interval, ◆ truth")}, {s.muted("95%, ◆ truth")}, nil}
}

// misses reports that the truth is known, and outside an edge's interval.
func (s *Scene) misses(e ising.Edge) bool {
	in := s.intervals()
	if in == nil || !s.Instance.HasTruth() {
		return false
	}
	truth := s.Instance.Truth.J(e.I, e.J)
	return truth < in.Lower.J(e.I, e.J) || truth > in.Upper.J(e.I, e.J)
}

func (s *Scene) edgeRow(c edgeColumns, row int, e ising.Edge) {
	var style textgrid.Style
	if s.atCursor(e.I, e.J) {
		style = textgrid.Style{Fg: s.Accent, Bold: true, Reverse: s.Mono}
	}
	first, second := s.shortPair(e.I, e.J, c.names.W-3)
	s.Print(c.names.Row(row), textgrid.Line{{Text: first, Style: style}, s.muted(" – "), {Text: second, Style: style}})
	s.PrintRight(c.value.Row(row), textgrid.Line{plain(signed(e.Weight))})
	in := s.intervals()
	if in == nil {
		return
	}
	stability := in.Stability.J(e.I, e.J)
	s.PrintRight(c.bounds.Row(row), textgrid.Line{s.muted(signed(in.Lower.J(e.I, e.J)) + " to " + signed(in.Upper.J(e.I, e.J)))}, nil)
	// A thin bar keeps the rows apart, where full blocks would merge.
	s.Print(c.bar.Row(row), textgrid.Line{s.muted(strings.Repeat("━", int(math.Round(stability*float64(c.bar.W)))))})
	s.PrintRight(c.share.Row(row), textgrid.Line{plain(percent(stability))})
	if s.misses(e) {
		s.PrintRight(c.miss.Row(row), textgrid.Line{s.inColorOf(textgrid.False, "miss")})
	}
}

// signed has two decimals, so that a column of values lines up.
func signed(v float64) string {
	if v == 0 {
		return "    0"
	}
	if math.Abs(v) >= 10 {
		return fmt.Sprintf("%+.2g", v)
	}
	return fmt.Sprintf("%+.2f", v)
}

func percent(share float64) string { return textgrid.Fixed(100*share, 0) + "%" }

// plotIntervals draws a row for each edge in the list, on a scale that suits all of them.
func (s *Scene) plotIntervals(r, scale textgrid.Rect, all, list []ising.Edge) {
	in, truth := s.intervals(), s.Instance.Truth
	low, high := 0.0, 0.0
	include := func(v float64) { low, high = min(low, v), max(high, v) }
	for _, e := range all {
		include(e.Weight)
		if in != nil {
			include(in.Lower.J(e.I, e.J))
			include(in.Upper.J(e.I, e.J))
		}
		if truth.N > 0 {
			include(truth.J(e.I, e.J))
		}
	}
	// Round ends hold still while the intervals settle.
	unit := math.Pow(10, math.Floor(math.Log10(high-low))) / 5
	low, high = math.Floor(low/unit)*unit, math.Ceil(high/unit)*unit
	x := func(v float64) float64 { return 0.5 + (v-low)/(high-low)*float64(r.W-1) }

	ch := s.Sheet(r)
	ch.Rule(x(0), '┆', textgrid.Style{Fg: s.Faint})
	for k, e := range list {
		y, pen := float64(k)+0.5, textgrid.Pen{Color: s.Method[s.focus()], Glyph: '-'}
		if s.misses(e) {
			pen.Color = s.falsePen().Color
		}
		if in != nil {
			ch.Interval(textgrid.Point{X: x(in.Lower.J(e.I, e.J)), Y: y}, textgrid.Point{X: x(in.Upper.J(e.I, e.J)), Y: y}, pen)
		}
		ch.Mark(x(e.Weight), y, '●', textgrid.Style{Fg: pen.Color})
		if truth.N > 0 {
			ch.Mark(x(truth.J(e.I, e.J)), y, '◆', textgrid.Style{})
		}
	}
	scale.X, scale.W = r.X, r.W
	s.Print(scale, textgrid.Line{s.muted(textgrid.Number(low, 2))}, nil)
	s.PrintRight(scale, textgrid.Line{s.muted(textgrid.Number(high, 2))}, nil)
	if zero := (textgrid.Rect{X: r.X + int(x(0)) - 1, Y: scale.Y, W: 3, H: scale.H}); s.Blank(zero) {
		s.Print(zero, textgrid.Line{s.muted(" 0")})
	}
}

func edgesCaption(s *Scene) []string {
	f, in := &s.Lanes[s.focus()], s.intervals()
	if f.Refusal != nil || f.Done && f.Edges == 0 {
		return noEdges(f)
	}
	if in == nil || s.Certainty.Edges == 0 {
		return shortening(f.Name+" is fitted again to resamples of the data", ", to see which edges come back")
	}
	c := s.Certainty
	firm := fmt.Sprintf("At least 90%% of the resamples find %d of %s's %s.", c.Firm, f.Name, words.Count(c.Edges, "edge"))
	if !f.Done {
		firm = fmt.Sprintf("%s will end with %s, %d of them in 90%% of the resamples.", f.Name, words.Count(c.Edges, "edge"), c.Firm)
	}
	switch {
	case s.Instance.HasTruth():
		return sentences(firm, fmt.Sprintf("The true value lies outside %d of the %s.", c.Misses, words.Count(c.Edges, "interval")))
	case c.Firm < c.Edges:
		return sentences(firm, "New data might not have the others.")
	}
	return sentences(firm)
}
