package engine

import (
	"context"
	"math"
	"slices"
	"time"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Path is both methods' optimum over a range of λ, filled in from the top.
type Path struct {
	// From and To are the largest and the smallest λ planned.
	From, To float64
	Points   [2][]PathPoint
	// Auto is the λ that Settings.Auto would choose, or zero until it is known.
	Auto [2]float64
}

// PathPoint is the optimum at one λ.
type PathPoint struct {
	Lambda float64
	Edges  []ising.Edge
	Fields []float64
	Quality
	EBIC float64
}

// LeastLoss returns the λ of a method's least Loss, or zero if there is none.
func (p *Path) LeastLoss(side int) float64 {
	return p.best(side, func(at PathPoint) float64 { return at.Loss })
}

// BestGraph returns the smallest λ with a method's highest F1.
func (p *Path) BestGraph(side int) float64 {
	return p.best(side, func(at PathPoint) float64 { return -at.Score.F1() })
}

func (p *Path) best(side int, loss func(PathPoint) float64) (lambda float64) {
	least := math.MaxFloat64
	for _, at := range p.Points[side] {
		if loss(at) <= least {
			least, lambda = loss(at), at.Lambda
		}
	}
	return lambda
}

// pathLambdas include the explorer's ladder, so that its marks can be reached by key.
var pathLambdas = []float64{
	2, 1.5, 1.2, 1, 0.85, 0.7, 0.6, 0.5, 0.4, 0.3, 0.25, 0.2, 0.17, 0.15, 0.12, 0.1, 0.085, 0.07, 0.06, 0.05,
	0.04, 0.03, 0.025, 0.02, 0.017, 0.015, 0.012, 0.01, 0.007, 0.005, 0.003, 0.002, 0.0015, 0.001,
}

// throttle returns a function that is true at most once every publishEvery.
func throttle() func() bool {
	var last time.Time
	return func() bool {
		if time.Since(last) < publishEvery {
			return false
		}
		last = time.Now()
		return true
	}
}

func pathJob(s Settings, in *Instance, both [2]problems) job[Path] {
	return func(ctx context.Context, report func(Path)) error {
		// Far denser fits than this are slow and show nothing but noise.
		maxEdges := 6*len(in.Names) + 2000
		path := Path{From: pathLambdas[0], To: pathLambdas[len(pathLambdas)-1]}
		var tracks [2]track
		for side, p := range both {
			tracks[side] = track{problems: p, instance: in}
			if err := tracks[side].begin(fit.Fast, s.Penalty(path.From), ising.Model{}); err != nil {
				return err
			}
		}
		due := throttle()
		for _, lambda := range pathLambdas {
			for side := range tracks {
				points := path.Points[side]
				if both[side].all == nil || len(points) > 0 && len(points[len(points)-1].Edges) > maxEdges {
					continue
				}
				point, err := tracks[side].optimum(ctx, s, lambda)
				if err != nil {
					return err
				}
				path.Points[side] = append(points, point)
			}
			if due() {
				report(path)
			}
		}
		report(path)
		for side, p := range both {
			if p.all == nil {
				continue
			}
			// With too few samples to cross-validate there is just no mark.
			if lambda, err := p.all.Select(ctx, s.Selection()); err == nil {
				path.Auto[side] = lambda
				report(path)
			}
		}
		return ctx.Err()
	}
}

// optimum takes the track to its end at a λ.
func (t *track) optimum(ctx context.Context, s Settings, lambda float64) (point PathPoint, err error) {
	if err := t.setPenalty(s.Penalty(lambda)); err != nil {
		return point, err
	}
	if s.Refine {
		if t.refined, err = t.refine(ctx, fit.Options{Penalty: t.penalty}, s.Threshold); err != nil {
			return point, err
		}
	}
	for !t.done() && ctx.Err() == nil {
		t.step()
	}
	t.record(0)
	m := t.fit().Model
	point = PathPoint{Lambda: lambda, Edges: m.Edges(), Fields: slices.Clone(m.Fields()), Quality: t.quality, EBIC: math.Inf(1)}
	if !s.Ridge {
		point.EBIC, err = t.all.EBIC(ctx, m, 0)
	}
	return point, err
}
