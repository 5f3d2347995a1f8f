package live

import (
	"context"
	"math"
	"slices"

	"isinglass/engine/ising"
)

// LanePath is a lane's optimum over a range of λ, filled in from the top.
type LanePath struct {
	From, To, Auto float64
	Points         []PathPoint
}

// PathPoint is the optimum at one λ.
type PathPoint struct {
	Lambda float64
	Edges  []ising.Edge
	Fields []float64
	Quality
	EBIC float64
}

// pathLambdas include the explorer's ladder, so that its marks can be reached by key.
var pathLambdas = []float64{
	2, 1.5, 1.2, 1, 0.85, 0.7, 0.6, 0.5, 0.4, 0.3, 0.25, 0.2, 0.17, 0.15, 0.12, 0.1, 0.085, 0.07, 0.06, 0.05,
	0.04, 0.03, 0.025, 0.02, 0.017, 0.015, 0.012, 0.01, 0.007, 0.005, 0.003, 0.002, 0.0015, 0.001,
}

func pathKey(c Command) key { return keyOf(c.Source, pathOf, c.Lanes...) }

func tracePaths(_ Command, plans []plan) work[*Findings] {
	return func(ctx context.Context, to reporter[*Findings]) error {
		paths := make([]LanePath, len(plans))
		var turns []turn
		for k, p := range plans {
			paths[k] = LanePath{From: pathLambdas[0], To: pathLambdas[len(pathLambdas)-1]}
			if p.canRun() && !p.Method.Traits().OwnLambda {
				t := &tracer{plan: p, path: &paths[k]}
				turns = append(turns, func() (bool, error) { return t.advance(ctx) })
			}
		}
		return takeTurns(ctx, turns, func() { to.value(&Findings{Paths: slices.Clone(paths)}) })
	}
}

// tracer fills in one lane's path.
type tracer struct {
	plan plan
	path *LanePath
	// lane is at the optimum of the last point, which is the start for the next.
	lane *lane
}

// advance adds the next point, or after the last one the automatic choice.
func (t *tracer) advance(ctx context.Context) (more bool, err error) {
	// Far denser fits than this are slow and show nothing but noise.
	maxEdges := 6*len(t.plan.instance.Names) + 2000
	points := t.path.Points
	if len(points) == len(pathLambdas) || len(points) > 0 && len(points[len(points)-1].Edges) > maxEdges {
		// With too few samples to cross-validate there is just no mark.
		t.path.Auto, _ = t.plan.all.Select(ctx, t.plan.Rules.Selection())
		return false, nil
	}
	lambda := pathLambdas[len(points)]
	if err := t.moveTo(ctx, lambda); err != nil {
		return false, err
	}
	estimate := t.lane.estimate()
	point := PathPoint{Lambda: lambda, Edges: estimate.Edges(), Fields: slices.Clone(estimate.Fields()), EBIC: math.Inf(1)}
	_, point.Quality = t.lane.rate()
	if !t.plan.penalty().Ridge {
		point.EBIC, err = t.plan.ebic(ctx, estimate)
	}
	t.path.Points = append(points, point)
	return true, err
}

// moveTo takes the lane to its optimum at a λ, with the fast solver.
func (t *tracer) moveTo(ctx context.Context, lambda float64) (err error) {
	p := plan{Lane: pathOf(t.plan.Lane), problems: t.plan.problems}
	p.Lambda = lambda
	if !p.stepped() {
		p.answer, err = p.solve(ctx)
	}
	switch {
	case err != nil:
	case t.lane == nil:
		t.lane, err = newLane(p, ising.Model{})
	default:
		err = t.lane.follow(p)
	}
	for err == nil && !t.lane.done() {
		t.lane.step()
		err = ctx.Err()
	}
	return err
}

// ebic scores a graph as the lane's automatic λ would.
func (p plan) ebic(ctx context.Context, m ising.Model) (float64, error) {
	if gamma := p.Rules.Selection().Gamma; gamma != nil {
		return p.all.ExtendedBIC(ctx, m, *gamma, 0)
	}
	return p.all.EBIC(ctx, m, 0)
}
