package netlayout

import "gonum.org/v1/gonum/spatial/r2"

// Route returns the strokes that draw an edge between places. Without a lattice
// that is a straight line. On one, a bond that wraps is a stub at each end, and an
// edge that is no bond bows sideways, to clear the sites between its ends.
func (g Grid) Route(i, j int, places []r2.Vec) (strokes [][]r2.Vec) {
	bond, isBond := g.Bond(i, j)
	switch {
	case bond.Wraps:
		step := r2.Sub(places[1], places[0])
		if bond.Down {
			step = r2.Sub(places[g.Columns], places[0])
		}
		stub := r2.Scale(0.45, step)
		from, to := places[bond.From], places[i+j-bond.From]
		return [][]r2.Vec{{from, r2.Add(from, stub)}, {to, r2.Sub(to, stub)}}
	case isBond || !g.Exists():
		return [][]r2.Vec{{places[i], places[j]}}
	}
	const bow = 0.16
	along := r2.Sub(places[j], places[i])
	// No bow is wider than half a bond, so none leaves the picture.
	width := min(bow*r2.Norm(along), r2.Norm(r2.Sub(places[1], places[0]))/2)
	return [][]r2.Vec{parabola(places[i], places[j], r2.Scale(width, r2.Unit(r2.Vec{X: -along.Y, Y: along.X})))}
}

// Chord returns an edge of a ring. Bending towards the centre keeps those between neighbours visible.
func Chord(from, to, centre r2.Vec) []r2.Vec {
	const bend = 0.15
	middle := r2.Scale(0.5, r2.Add(from, to))
	return parabola(from, to, r2.Scale(bend, r2.Sub(centre, middle)))
}

// parabola returns a curve whose middle is moved aside from the straight line's.
func parabola(from, to, aside r2.Vec) []r2.Vec {
	const pieces = 10
	curve := make([]r2.Vec, pieces+1)
	for k := range curve {
		t := float64(k) / pieces
		straight := r2.Add(from, r2.Scale(t, r2.Sub(to, from)))
		curve[k] = r2.Add(straight, r2.Scale(4*t*(1-t), aside))
	}
	return curve
}

// Length returns the length of some strokes.
func Length(strokes [][]r2.Vec) (length float64) {
	for _, stroke := range strokes {
		for k, to := range stroke[1:] {
			length += r2.Norm(r2.Sub(to, stroke[k]))
		}
	}
	return length
}

// Visible returns how many of some edges to draw, strongest first: at least some,
// and as many as cover a quarter of the picture, since more only blacken it. The
// function gives the share of the picture that the edge at a rank covers.
func Visible(edges, least int, cover func(rank int) float64) int {
	const most, mostCover = 9000, 0.25
	count, covered := 0, 0.0
	for count < min(edges, most) && (count < least || covered < mostCover) {
		covered += cover(count)
		count++
	}
	if 5*(edges-count) < count {
		return edges // leaving out so few would clear nothing
	}
	return count
}

// Spokes returns the directions in which a spin is likely to have edges, which its
// name should not hide. Each is as long as it is strong, up to 1.
func (l *Layout) Spokes(i int, places []r2.Vec) (spokes []r2.Vec) {
	if l.direct == nil {
		return nil
	}
	top := 0.0
	for _, t := range l.direct[i] {
		top = max(top, t.weight)
	}
	for _, t := range l.direct[i] {
		if along := r2.Sub(places[t.to], places[i]); along != (r2.Vec{}) {
			spokes = append(spokes, r2.Scale(t.weight/top, r2.Unit(along)))
		}
	}
	return spokes
}
