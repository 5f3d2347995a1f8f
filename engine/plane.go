package engine

import (
	"context"
	"math"
	"slices"

	"isinglass/engine/fit"
)

// Plane is a lane's cost over two couplings, with every other parameter held at
// the lane's optimum for its λ. The optimum of the two is then the point where a
// contour of the cost touches a contour of the penalty: Fig. 3.11 of The Elements
// of Statistical Learning. All is zero for a lane that cannot run, or takes no steps.
type Plane struct {
	// Pairs are the couplings along X and along Y, and Lambda the λ that the rest are held for.
	Pairs  [2]Pair
	Lambda float64
	// Optimum minimises the cost plus the penalty. Unpenalised minimises the cost alone if
	// Bounded is set. Otherwise the cost has no minimum, and it is where the search stopped.
	Optimum, Unpenalised Point
	Bounded              bool
	// Ball is the outline of the points whose penalty is at most the Optimum's.
	// Touching is the cost's contour through the Optimum, and Contours are some others.
	Ball, Touching []Point
	Contours       [][]Point
	// Track is where the lane's latest steps have taken the two couplings.
	Track []Point

	// of is the problem whose cost the plane shows.
	of *problems
}

// Overshoot returns how far the Track has gone past the Optimum, as a share of the way there from zero.
func (p *Plane) Overshoot() (share float64) {
	goal := p.Optimum
	for _, at := range p.Track {
		if past := (at.X*goal.X+at.Y*goal.Y)/(goal.X*goal.X+goal.Y*goal.Y) - 1; past > share {
			share = past
		}
	}
	return share
}

func planeKey(c Command, plans []plan) key {
	k := keyOf(procedureOf, plans...)
	k.plane = c.Plane
	return k
}

// hasPlane reports that a lane has a cost of its own, and two couplings.
func (p plan) hasPlane() bool { return p.hasOwnCost() && len(p.instance.Names) > 2 }

func cutPlanes(c Command, plans []plan) work[*findings] {
	return func(ctx context.Context, to reporter[*findings]) (err error) {
		planes, pairs := make([]Plane, len(plans)), c.Plane
		for k, p := range plans {
			if !p.hasPlane() {
				continue
			}
			pairs, err = choosePlane(ctx, p.problems, pairs) // the first lane chooses for all
			if err != nil {
				return err
			}
			planes[k], err = cutPlane(ctx, p, pairs)
			if err != nil {
				return err
			}
		}
		to.value(&findings{planes: planes})
		return nil
	}
}

func cutPlane(ctx context.Context, p plan, pairs [2]Pair) (Plane, error) {
	const mostSteps = 500 // without a penalty there may be no optimum to reach
	o := p.fastOptions()
	o.Iterations = mostSteps
	best, err := p.all.Solve(ctx, o)
	if err != nil {
		return Plane{}, err
	}
	cut := section{p.all, best.Model, pairs}
	plane := Plane{Pairs: pairs, Lambda: p.lambda(), Optimum: cut.origin(), of: p.problems}
	weights, err := couplingWeights(p, pairs)
	if err != nil {
		return plane, err
	}
	plane.Ball = ball(plane.Optimum, weights, o.Penalty.Ridge)
	plane.Unpenalised, plane.Bounded, err = cut.least(ctx)
	if err != nil {
		return plane, err
	}
	// The square around the unpenalised optimum must hold zero, and the contour through zero.
	const margin, leastReach = 1.8, 0.02
	free := plane.Unpenalised
	costs, err := cut.surface(ctx, free, max(leastReach, margin*math.Hypot(free.X, free.Y)))
	if err != nil {
		return plane, err
	}
	plane.Touching, plane.Contours = costs.contour(costs.at(plane.Optimum)), evenContours(costs)
	return plane, nil
}

// evenContours returns contours that are about evenly spaced. Their levels rise
// quadratically, as the cost does near its minimum.
func evenContours(costs surface) (contours [][]Point) {
	const count = 5
	floor := costs.at(costs.centre)
	rise := costs.at(Point{}) - floor
	for k := 1; k <= count && rise > 0; k++ {
		share := float64(k) / count
		contours = append(contours, costs.contour(floor+rise*share*share))
	}
	return contours
}

// couplingWeights returns what the penalty charges for each coupling, which
// differs between them if it is standardised.
func couplingWeights(p plan, pairs [2]Pair) (Point, error) {
	penalty := p.penalty()
	penalty.J = 1
	run, err := p.all.Start(fit.Options{Solver: fit.Fast, Penalty: penalty})
	if err != nil {
		return Point{}, err
	}
	across, _ := run.Majorizer(pairs[0].I, pairs[0].J)
	up, _ := run.Majorizer(pairs[1].I, pairs[1].J)
	return Point{across.Lambda, up.Lambda}, nil
}

// ball returns the outline through a point on which the penalty is constant:
// a diamond for w·|J|, or an ellipse for w·J².
func ball(through, weights Point, ridge bool) (outline []Point) {
	corners := 4
	penalty := weights.X*math.Abs(through.X) + weights.Y*math.Abs(through.Y)
	radii := Point{penalty / weights.X, penalty / weights.Y}
	if ridge {
		corners = 96
		penalty = weights.X*through.X*through.X + weights.Y*through.Y*through.Y
		radii = Point{math.Sqrt(penalty / weights.X), math.Sqrt(penalty / weights.Y)}
	}
	for k := range corners + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(corners))
		outline = append(outline, Point{radii.X * cos, radii.Y * sin})
	}
	return outline
}

// trackPlanes adds each lane's track to its plane. While the planes for a new λ are being computed, it keeps the
// previous planes, so that the picture moves and does not blink.
func trackPlanes(_ Command, lanes []*laneState, found *findings) {
	planes := slices.Clone(found.planes)
	if planes == nil {
		for _, l := range lanes {
			if l.hasPlane() && l.lastPlane.of != l.problems {
				return
			}
			planes = append(planes, l.lastPlane)
		}
	}
	for k, l := range lanes {
		if !l.hasPlane() {
			planes[k] = Plane{}
			continue
		}
		l.lastPlane = planes[k]
		across, up, shape := planes[k].Pairs[0], planes[k].Pairs[1], l.instance.Correlations
		planes[k].Track = l.trail.track(shape.Index(across.I, across.J), shape.Index(up.I, up.J))
	}
	found.planes = planes
}
