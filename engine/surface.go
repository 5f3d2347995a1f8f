package engine

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// section is a method's cost as a function of two couplings, with all other parameters held still.
type section struct {
	problem *fit.Problem
	held    ising.Model
	pairs   [2]Pair
}

func (s section) indexOf(axis int) int { return s.held.Index(s.pairs[axis].I, s.pairs[axis].J) }

// origin returns the two couplings' values in the held model.
func (s section) origin() Point { return Point{s.held.Theta[s.indexOf(0)], s.held.Theta[s.indexOf(1)]} }

// costs returns the cost at every (x, y), a row for each y, less the cost at the origin.
func (s section) costs(ctx context.Context, xs, ys []float64) (*mat.Dense, error) {
	along := func(m ising.Model, axis int, values []float64) []float64 {
		offsets := make([]float64, len(values))
		for k, v := range values {
			offsets[k] = v - m.Theta[s.indexOf(axis)]
		}
		return s.problem.Profile(m, s.pairs[axis].I, s.pairs[axis].J, offsets)
	}
	costs, moved := mat.NewDense(len(ys), len(xs), nil), s.held.Clone()
	for row, rise := range along(s.held, 1, ys) {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		moved.Theta[s.indexOf(1)] = ys[row]
		for column, change := range along(moved, 0, xs) {
			costs.Set(row, column, rise+change)
		}
	}
	return costs, nil
}

// least finds the section's lowest point by Newton's method, with derivatives by central differences. There is no
// lowest point if the two couplings can predict a spin perfectly, since the cost then falls for ever.
func (s section) least(ctx context.Context) (at Point, found bool, err error) {
	const h, longestStep, closeEnough, farthest, mostSteps = 1e-3, 0.5, 1e-4, 4, 40
	at = s.origin()
	for range mostSteps {
		c, err := s.costs(ctx, []float64{at.X - h, at.X, at.X + h}, []float64{at.Y - h, at.Y, at.Y + h})
		if err != nil {
			return at, false, err
		}
		gx, gy := (c.At(1, 2)-c.At(1, 0))/(2*h), (c.At(2, 1)-c.At(0, 1))/(2*h)
		hxx, hyy := (c.At(1, 2)-2*c.At(1, 1)+c.At(1, 0))/(h*h), (c.At(2, 1)-2*c.At(1, 1)+c.At(0, 1))/(h*h)
		hxy := (c.At(2, 2) - c.At(2, 0) - c.At(0, 2) + c.At(0, 0)) / (4 * h * h)
		determinant := hxx*hyy - hxy*hxy
		if !(determinant > 0) || max(math.Abs(at.X), math.Abs(at.Y)) > farthest {
			break
		}
		dx, dy := -(hyy*gx-hxy*gy)/determinant, -(hxx*gy-hxy*gx)/determinant
		length := math.Hypot(dx, dy)
		share := min(1, longestStep/length)
		at = Point{at.X + share*dx, at.Y + share*dy}
		if length < closeEnough {
			return at, true, nil
		}
	}
	return at, false, nil
}

// surface approximates a section within a square, and is far cheaper to evaluate. It is the
// polynomial through the cost at Chebyshev points, which for so smooth a function
// is exact to the eye (Trefethen, Approximation Theory and Approximation Practice, ch. 5).
type surface struct {
	centre Point
	reach  float64
	values *mat.Dense
}

const surfaceNodes = 17

// chebyshev holds the nodes on [−1, 1].
var chebyshev = func() (nodes [surfaceNodes]float64) {
	for k := range nodes {
		nodes[k] = math.Cos(math.Pi * float64(k) / (surfaceNodes - 1))
	}
	return nodes
}()

func (s section) surface(ctx context.Context, centre Point, reach float64) (surface, error) {
	var xs, ys []float64
	for _, node := range chebyshev {
		xs, ys = append(xs, centre.X+reach*node), append(ys, centre.Y+reach*node)
	}
	values, err := s.costs(ctx, xs, ys)
	return surface{centre, reach, values}, err
}

// shares returns each node's share of the polynomial's value at t, by the barycentric formula.
func shares(t float64) (shares [surfaceNodes]float64) {
	sum := 0.0
	for k, node := range chebyshev {
		if t == node {
			shares = [surfaceNodes]float64{}
			shares[k] = 1
			return shares
		}
		shares[k] = float64(1-2*(k%2)) / (t - node)
		if k == 0 || k == surfaceNodes-1 {
			shares[k] /= 2
		}
		sum += shares[k]
	}
	for k := range shares {
		shares[k] /= sum
	}
	return shares
}

func (s surface) at(p Point) (cost float64) {
	across, up := shares((p.X-s.centre.X)/s.reach), shares((p.Y-s.centre.Y)/s.reach)
	for row, share := range up {
		sum := 0.0
		for column, value := range s.values.RawRowView(row) {
			sum += across[column] * value
		}
		cost += share * sum
	}
	return cost
}

// contour returns the line on which the cost exceeds the cost at the centre by a given level. The cost is convex,
// so each ray from the centre crosses the line once. Where that crossing is outside the square, the line has a
// gap.
func (s surface) contour(level float64) (line []Point) {
	const rays, halvings = 96, 14
	for ray := range rays + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(ray) / rays)
		pointAt := func(distance float64) Point { return Point{s.centre.X + distance*cos, s.centre.Y + distance*sin} }
		inside, outside := 0.0, s.reach/max(math.Abs(sin), math.Abs(cos))
		if s.at(pointAt(outside)) < level {
			line = append(line, Point{Y: math.Inf(1)})
			continue
		}
		for range halvings {
			if middle := (inside + outside) / 2; s.at(pointAt(middle)) < level {
				inside = middle
			} else {
				outside = middle
			}
		}
		line = append(line, pointAt((inside+outside)/2))
	}
	return line
}
