package netlayout

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// layFlat turns the places so that their principal axis is horizontal, as screens are.
func layFlat(places []r2.Vec) {
	var centre r2.Vec
	for _, place := range places {
		centre = r2.Add(centre, r2.Scale(1/float64(len(places)), place))
	}
	var xx, xy, yy float64
	for _, place := range places {
		d := r2.Sub(place, centre)
		xx, xy, yy = xx+d.X*d.X, xy+d.X*d.Y, yy+d.Y*d.Y
	}
	turn := r2.NewRotation(-math.Atan2(2*xy, xx-yy)/2, centre)
	for i, place := range places {
		places[i] = turn.Rotate(place)
	}
}

// Bounds returns the smallest box around the places, of which there is at least one.
func Bounds(places []r2.Vec) r2.Box {
	box := r2.Box{Min: places[0], Max: places[0]}
	for _, p := range places {
		box.Min = r2.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)}
		box.Max = r2.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)}
	}
	return box
}

// fitUnitSquare keeps the picture's shape.
func fitUnitSquare(places []r2.Vec) {
	box := Bounds(places)
	side := max(box.Size().X, box.Size().Y, 1e-9)
	for i, place := range places {
		p := r2.Scale(1/side, r2.Sub(place, box.Center()))
		places[i] = r2.Vec{X: max(0, min(0.5+p.X, 1)), Y: max(0, min(0.5+p.Y, 1))}
	}
}

// Spread returns the places scaled to fill a box, though never stretched twice
// as far in one direction as in the other.
func Spread(places []r2.Vec, box r2.Box) []r2.Vec {
	const mostStretch, thinnest = 1.8, 1e-9
	bounds := Bounds(places)
	across := box.Size().X / max(bounds.Size().X, thinnest)
	up := box.Size().Y / max(bounds.Size().Y, thinnest)
	across, up = min(across, mostStretch*up), min(up, mostStretch*across)
	spread := make([]r2.Vec, len(places))
	for i, place := range places {
		d := r2.Sub(place, bounds.Center())
		spread[i] = r2.Add(box.Center(), r2.Vec{X: across * d.X, Y: up * d.Y})
	}
	return spread
}
