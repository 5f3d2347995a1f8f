package view

import (
	"fmt"
	"math"

	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

func init() {
	register(View{
		Name: "samples", Panes: samples, Caption: samplesCaption,
		Guide: []string{
			"Below are the samples themselves, which are all that a method sees. The first map is their correlations. Spins that " +
				"are not coupled still correlate through their neighbours, so that map is far fuller than the maps of J beside it.",
			"Learning the model means finding the few direct couplings that explain all those correlations.",
		},
		Terms: []string{"spin", "sample", "coupling", "correlation"},
	})
}

// samples shows the data, and its correlations beside the couplings.
func samples(s *Scene, r textgrid.Rect) []Pane {
	colouring := s.colouring()
	maps := []mapPane{s.correlationPane()}
	withTruth := s.Instance.HasTruth() && s.hasRoomForMaps(r, len(s.Lanes)+2)
	if withTruth {
		maps = append(maps, s.truthPane(colouring))
	}
	band := s.mapBand(r)
	const fewRows = 4
	if rows := 1 + (s.spins()+1)/2; rows <= fewRows { // whole samples of a handful of spins are worth smaller maps
		band.H = min(band.H, r.H-rows)
	}
	panes, height := s.mapRow(band, append(maps, s.estimatePanes(colouring, withTruth)...))
	r.CutTop(height)
	if r.H > 8 {
		r.CutTop(1)
	}
	if r.H < 3 {
		return panes
	}
	return append(panes, Pane{r, s.snapshots})
}

func (s *Scene) spinPixel(d, i int) textgrid.Pixel {
	if s.Instance.Samples.Spin(d, i) > 0 {
		return textgrid.Pixel{Kind: textgrid.Size, Level: 1}
	}
	return textgrid.Pixel{Kind: textgrid.Zero}
}

// snapshots draws the first samples: as tiles on a lattice, or else as columns.
func (s *Scene) snapshots(r textgrid.Rect) {
	title := r.CutTop(1)
	title.CutLeft(1)
	r.CutLeft(1)
	var what string
	if side := presetGrid(s.Snapshot).Columns; side > 0 && side <= min(r.W, 2*r.H) {
		what = fmt.Sprintf("the first %d of %d, a lattice each", s.tiles(r, side), s.Instance.Samples.Total())
	} else {
		columns, rows := s.raster(r)
		what = fmt.Sprintf("the first %d of %d data rows, each drawn as a column", columns, s.Instance.Samples.Rows())
		if rows < s.spins() {
			what += fmt.Sprintf(", %d of %d spins", rows, s.spins())
		}
	}
	key := textgrid.Line{s.Swatch(textgrid.Pixel{Kind: textgrid.Size, Level: 1}), s.muted(" +1 "), s.Swatch(textgrid.Pixel{Kind: textgrid.Zero}), s.muted(" −1")}
	s.heading(&title, textgrid.Plain("samples", bold), append(textgrid.Line{s.muted(what + "  ")}, key...), key)
}

func (s *Scene) tiles(r textgrid.Rect, side int) (count int) {
	scale := 1
	if r.H >= 2*side+1 && r.W >= 16*side {
		scale = 2
	}
	grid := textgrid.NewGrid(side, side, scale, textgrid.Zero)
	w, h := grid.Size()
	// An odd tile ends in half a row, which is gap enough.
	for ; r.H >= h; r.CutTop(1 - side*scale%2) {
		for band := r.CutTop(h); band.W >= w && count < s.Instance.Samples.Rows(); band.CutLeft(2) {
			for i := range grid.Pixels {
				grid.Pixels[i] = s.spinPixel(count, i)
			}
			s.Heatmap(band.CutLeft(w), grid)
			count++
		}
	}
	return count
}

// raster starts at the cursor's spin when not all spins fit.
func (s *Scene) raster(r textgrid.Rect) (columns, rows int) {
	columns, rows = min(r.W, s.Instance.Samples.Rows()), min(2*r.H, s.spins())
	order := s.Layouts.Order()
	first := max(0, min(order.Rank(s.Cursor.I)-rows/2, s.spins()-rows))
	grid := textgrid.NewGrid(columns, rows, 1, textgrid.Zero)
	for k := range grid.Pixels {
		grid.Pixels[k] = s.spinPixel(k%columns, order.Spin(first+k/columns))
	}
	s.Heatmap(r, grid)
	return columns, rows
}

func samplesCaption(s *Scene) []string {
	const noticeable = 0.1
	_, f := s.leading(canRun)
	correlated := 0
	for _, c := range s.Instance.Correlations.Couplings() {
		if math.Abs(c) >= noticeable {
			correlated++
		}
	}
	pairs := fmt.Sprintf("The correlation is %v or more in %s", noticeable, words.Count(correlated, "pair"))
	if !canRun(f) {
		return shortening(pairs)
	}
	return shortening(pairs, ", and "+f.Name+" keeps "+words.Count(f.Edges, "edge"))
}
