package view

import "isinglass/ui/internal/picture/textgrid"

func init() {
	register(View{
		Name: "compare", Panes: compare, Caption: compareCaption,
		Guide: []string{
			"Each map is a table of all pairs of spins. A coloured square is an edge: a direct coupling J between its row and its " +
				"column. An empty one is exactly zero. The first map is the truth that made the samples, or their correlations if no " +
				"truth is known. The others are what each method has learned. Raise λ, and weak edges vanish while the rest shrink.",
			"The curves follow the solver step by step. Each method lowers a cost of its own, which W explains, so the heights of " +
				"two costs cannot be compared. Err is how far a fit is from the truth, and size is how much of the true J it has left. " +
				"A large screen also shows a lattice itself, with the samples passing through it.",
		},
		Terms: []string{"spin", "sample", "coupling", "field", "truth", "edge", "cost", "λ", "lane", "PL", "MPF", "FISTA", "size", "Err", "held-out PL"},
	})
}

const (
	// leastMapWidth shows 25 spins at one pixel a pair.
	leastMapWidth                   = 26
	leastCurveRows, leastCurveWidth = 5, 20
)

// compare shows the truth beside the estimates, over their curves.
func compare(s *Scene, r textgrid.Rect) []Pane {
	if s.Verdict != nil {
		return reveal(s, r)
	}
	colouring, hasTruth := s.colouring(), s.Instance.HasTruth()
	var maps []mapPane
	switch {
	case !s.hasRoomForMaps(r, len(s.Lanes)+1):
	case hasTruth:
		maps = append(maps, s.truthPane(colouring))
	default:
		maps = append(maps, s.correlationPane())
	}
	maps = append(maps, s.estimatePanes(colouring, hasTruth && maps != nil)...)

	band := s.mapBand(r)
	lattice, latticeBelow := s.cutLattice(r, &band, len(maps))
	// Where the figures under the maps would not fit, or would cost the curves their rows, they go in a table beside those.
	layout := s.layMap(band.Columns(len(maps), 0)[0], maps[0])
	cramped := r.H-layout.height < framedCurveRows || band.W < len(maps)*leastMapWidth
	tabled := cramped && r.H-layout.bareHeight >= leastCurveRows
	for k := range maps {
		maps[k].bare = tabled
	}
	panes, height := s.mapRow(band, maps)
	r.CutTop(height)
	if r.H > 12 {
		r.CutTop(1)
	}
	lattice.H = min(lattice.H, height)
	if latticeBelow {
		lattice = r.CutLeft(leastLatticeWidth)
		r.CutLeft(1)
	}
	if r.H < leastCurveRows {
		s.lossSparklines(r.CutTop(1))
		return panes
	}
	panes = append(panes, s.underMaps(r, tabled)...)
	if !lattice.Empty() {
		panes = append(panes, Pane{lattice, s.liveLattice})
	}
	return panes
}

// underMaps returns the table of figures, the strongest edges by name, and as many curves as fit.
func (s *Scene) underMaps(r textgrid.Rect, withMainFigures bool) (panes []Pane) {
	if table := s.askedTable(r, withMainFigures); table.blocks != nil {
		panes = append(panes, Pane{r.CutLeft(table.width()), func(r textgrid.Rect) { s.drawFigureTable(r, table) }})
		r.CutLeft(min(2, r.H-leastCurveRows)) // a heading needs more of a gap than an axis
	}
	if s.hidden() && r.H >= leastCurveRows {
		const leastRulesWidth = 50
		r.CutLeft(1)
		panes = append(panes, Pane{r.CutLeft(max(leastRulesWidth, r.W/2)), s.rules})
		r.CutLeft(2)
	}
	const leastListWidth = 30
	if s.ownNames() && r.W >= leastListWidth+leastCurveWidth+3 {
		panes = append(panes, Pane{r.CutLeft(max(leastListWidth, r.W*2/5)), s.strongest})
		r.CutLeft(2)
	}
	curves, least := []func(textgrid.Rect){s.costCurves, s.lossCurves}, leastCurveWidth
	if s.ShowKL && s.Instance.HasTruth() {
		curves, least = append(curves, s.divergenceCurves), leastCurveWidth+6
	}
	if s.hidden() {
		curves = curves[1:]
	}
	curves = curves[max(0, len(curves)-r.W/least):] // the costs go first, since they are on different scales
	if len(curves) == 2 && r.H < framedCurveRows && !s.ShowKL {
		// The error has more to show than the cost.
		return append(panes, Pane{r.CutLeft(r.W * 2 / 5), curves[0]}, Pane{r, curves[1]})
	}
	for k, area := range r.Columns(max(len(curves), 1), 2)[:len(curves)] {
		panes = append(panes, Pane{area, curves[k]})
	}
	return panes
}

// hasRoomForMaps reports whether so many maps fit side by side. Three always do.
func (s *Scene) hasRoomForMaps(r textgrid.Rect, count int) bool {
	return count <= 3 || r.W >= count*leastMapWidth
}

// estimatePanes returns every lane's map. The first has the legend of J, unless the truth's map has.
func (s *Scene) estimatePanes(colouring matrix, withTruth bool) (maps []mapPane) {
	for lane := range s.Lanes {
		maps = append(maps, s.estimatePane(colouring, lane, lane == 0 && !withTruth))
	}
	return maps
}

// mapBand returns the top of r that a row of maps may take.
func (s *Scene) mapBand(r textgrid.Rect) textgrid.Rect {
	const leastRows = 16 // 25 spins at one pixel a pair, with their figures
	rows := max(r.H*72/100, leastRows)
	if s.Pinned != nil {
		rows++
	}
	return r.CutTop(rows)
}

// mapRow lays maps side by side in a band, and returns the rows that they take.
func (s *Scene) mapRow(band textgrid.Rect, maps []mapPane) (panes []Pane, height int) {
	areas := band.Columns(len(maps), 0) // each has a gutter of its own
	if band.W/len(maps) < 30 && band.W%len(maps) == len(maps)-1 {
		areas = band.Columns(len(maps), 1)
		areas[0].W++ // for a legend in its title
	}
	for k, area := range s.widenFirstMap(band, areas) {
		layout := s.layMap(area, maps[k])
		if maps[k].bare {
			layout.height = layout.bareHeight
		}
		height = max(height, layout.height)
		panes = append(panes, Pane{area, func(r textgrid.Rect) { s.drawMap(r, maps[k]) }})
	}
	return panes, height
}
