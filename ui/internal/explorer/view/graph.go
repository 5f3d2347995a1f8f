package view

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/netlayout"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

func init() {
	register(View{
		Name: "graph", Panes: graph, Caption: graphCaption,
		Guide: []string{
			"Each dot is a spin, and each line an edge; stronger couplings are bolder. With a truth, colour tells found, false and " +
				"missed edges apart, and v shows signs instead. Without one, colour is the sign: a positive edge makes its two spins " +
				"agree.",
			"Spins that are tightly linked are drawn together, so clusters show. Only the lines carry figures: distances do not.",
		},
		Terms: []string{"spin", "coupling", "truth", "edge"},
	})
}

// graph draws each estimate as a network, beside the truth where there is room.
func graph(s *Scene, r textgrid.Rect) []Pane {
	const leastWidthBesideTruth = 50
	// Colour tells the outcome here unless the sign is asked for; size is in the line.
	m := s.colouring()
	m.signed = s.Map == "sign" || !s.Instance.HasTruth()
	if !m.signed {
		m.truth = s.Instance.Truth
	}
	estimate := func(r textgrid.Rect, lane int) {
		if r.X > 0 { // without a frame, one network's stray spins would seem the other's
			s.Fill(textgrid.Rect{X: r.X - 1, Y: r.Y, W: 1, H: r.H}, '│', textgrid.Style{Fg: s.Faint})
		}
		f := &s.Lanes[lane]
		notes := []textgrid.Line{{plain(words.Count(f.Edges, "edge"))}}
		if s.Instance.HasTruth() {
			notes = s.outcomes(f)
		}
		s.heading(&r, textgrid.Line{s.laneName(lane)}, notes...)
		if !s.refused(r, lane) {
			s.network(r, m, f.Model)
		}
	}
	if !s.Instance.HasTruth() || r.W < (len(s.Lanes)+1)*leastWidthBesideTruth {
		return s.eachLane(r, estimate)
	}
	truth := Pane{r.CutLeft(r.W/(len(s.Lanes)+1) - 1), func(r textgrid.Rect) {
		s.heading(&r, textgrid.Plain("truth", bold), textgrid.Line{plain(words.Count(s.Instance.Truth.EdgeCount(), "edge"))})
		s.network(r, m, s.Instance.Truth)
	}}
	r.CutLeft(2)
	return append([]Pane{truth}, s.eachLane(r, estimate)...)
}

// network draws a model over a key, and says what it has left out.
func (s *Scene) network(r textgrid.Rect, m matrix, estimate ising.Model) {
	layout, err := s.Layouts.layout, s.Layouts.err
	if err != nil {
		s.Paragraph(r, err.Error(), textgrid.Style{Fg: s.Warning})
		return
	}
	if layout == nil {
		s.wait(r)
		return
	}
	links, total := s.links(m, estimate)
	keyRow, key := r.CutBottom(1), s.wireKey(m.signed)
	if r.Empty() {
		return
	}
	// A lattice's sites are known by their places, unless the user has named them.
	drawn, named := 0, s.spins()
	switch grid := layout.Grid; {
	case s.Layouts.Style.Ring:
		drawn, named = s.drawRing(r, layout, links)
	case grid.Exists() && !s.ownNames() && s.fitsLattice(r, grid):
		drawn = s.drawLattice(r, layout, links)
		if !s.Pictured && s.Instance.HasTruth() {
			key = s.latticeKey(m.signed)
		}
	default:
		drawn, named = s.drawLayout(r, layout, links)
	}

	var omitted []string
	if drawn < total {
		omitted = append(omitted, fmt.Sprintf("strongest %d of %d edges", drawn, total))
	}
	if named < s.spins() {
		omitted = append(omitted, fmt.Sprintf("%d of %d names", named, s.spins()))
	}
	if s.showsClusters(layout) {
		key = append([]textgrid.Line{append(slices.Clone(key[0]), s.muted("  "+words.Count(layout.Clusters, "cluster")))}, key...)
	}
	s.Print(keyRow, s.withOmissions(key, omitted)...)
}

// withOmissions returns the wordings of a key followed by what was left out,
// which matters more than the key where both do not fit.
func (s *Scene) withOmissions(key []textgrid.Line, omitted []string) (lines []textgrid.Line) {
	if len(omitted) == 0 {
		return key
	}
	note := s.muted(strings.Join(omitted, ", "))
	for _, wording := range key {
		lines = append(lines, slices.Concat(wording, textgrid.Line{plain("  "), note}))
	}
	brief := s.muted(strings.TrimPrefix(note.Text, "strongest "))
	return append(lines, textgrid.Line{note}, textgrid.Line{brief}, textgrid.Line{s.muted(strings.TrimPrefix(omitted[0], "strongest "))})
}

// drawLayout draws the spins at the layout's places, and returns how many links and names it drew.
func (s *Scene) drawLayout(r textgrid.Rect, layout *netlayout.Layout, links []link) (drawn, named int) {
	const longestName, cellsToSnap = 16, 8
	nameWidth := min(longestName, r.W/4)
	var places []r2.Vec
	if layout.Grid.Exists() {
		places = layout.Grid.Spread(squareBox(r))
	} else {
		margin := r2.Vec{X: float64(min(s.nameWidth(nameWidth), r.W/12)) + 1, Y: 1}
		places = netlayout.Spread(layout.Places, r2.Box{Min: margin, Max: r2.Sub(squareBox(r).Max, margin)})
	}
	if cellsToSnap*len(places) <= r.W*r.H {
		snap(r, places)
	}
	sheet := s.Sheet(r)
	drawn = s.wires(sheet, links, func(l link) [][]r2.Vec { return layout.Grid.Route(l.I, l.J, places) })
	if !layout.Grid.Exists() || s.Pictured || s.ownNames() {
		s.nodes(sheet, layout, places) // in text they would hide a fine mesh
	}
	if layout.Grid.Exists() && !s.ownNames() {
		return drawn, s.spins()
	}
	return drawn, s.nameNodes(r, layout, places, s.shortNames(nameWidth))
}

// snap moves places to the middles of their cells, where text draws a node.
func snap(r textgrid.Rect, places []r2.Vec) {
	for i, place := range places {
		column, row := cellOfPlace(r, place)
		places[i] = placeOfCell(r, column, row)
	}
}

func graphCaption(s *Scene) []string {
	_, f := s.leading(canRun)
	if s.Instance.HasTruth() && !f.Settings.Ridge {
		return s.recoveryCaption(f)
	}
	positive, linked := 0, map[int]bool{}
	for _, e := range f.Model.Edges() {
		linked[e.I], linked[e.J] = true, true
		if e.Weight > 0 {
			positive++
		}
	}
	if f.Edges == 0 {
		return noEdges(f)
	}
	signs := fmt.Sprintf(", %d of them positive", positive)
	if positive == f.Edges {
		signs = ", none of them negative"
	}
	return shortening(fmt.Sprintf("%s links %d of the %d spins by %s", f.Name, len(linked), s.spins(), words.Count(f.Edges, "edge")), signs)
}
