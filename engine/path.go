package engine

import (
	"context"
	"math"
	"slices"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// LanePath is a lane's optimum over a range of λ. Its points are added from the largest λ down. It has no points
// if the method cannot run, or chooses its own λ.
type LanePath struct {
	// From and To are the largest and the smallest λ planned.
	From, To float64
	Points   []PathPoint
	// Auto is the λ that Settings.Auto would choose. It is zero until it is known, while a blind
	// round hides the truth, and for a refined lane, whose automatic graph is that of no single λ.
	Auto float64
}

// PathPoint is the optimum at one λ.
type PathPoint struct {
	Lambda float64
	Edges  []ising.Edge
	Fields []float64
	Quality
	// EBIC is +Inf until it is known, while a blind round hides the truth, and under a ridge penalty.
	EBIC float64
}

// LeastLoss returns the λ of the least Loss, or zero if there is none.
func (p LanePath) LeastLoss() float64 {
	return p.best(func(at PathPoint) float64 { return at.Loss })
}

// BestGraph returns the smallest λ with the highest F1.
func (p LanePath) BestGraph() float64 {
	return p.best(func(at PathPoint) float64 { return -at.Score.F1() })
}

func (p LanePath) best(loss func(PathPoint) float64) (lambda float64) {
	least := math.MaxFloat64
	for _, at := range p.Points {
		if loss(at) <= least {
			least, lambda = loss(at), at.Lambda
		}
	}
	return lambda
}

// pathLambdas include every λ that the explorer's keys step through.
var pathLambdas = []float64{
	2, 1.5, 1.2, 1, 0.85, 0.7, 0.6, 0.5, 0.4, 0.3, 0.25, 0.2, 0.17, 0.15, 0.12, 0.1, 0.085, 0.07, 0.06, 0.05,
	0.04, 0.03, 0.025, 0.02, 0.017, 0.015, 0.012, 0.01, 0.007, 0.005, 0.003, 0.002, 0.0015, 0.001,
}

func pathKey(_ Command, plans []plan) key { return keyOf(pathOf, plans...) }

func tracePaths(_ Command, plans []plan) work[*findings] {
	return func(ctx context.Context, to reporter[*findings]) error {
		paths, tracers := newTracers(plans)
		var turns []turn
		for _, t := range tracers {
			turns = append(turns, func() (bool, error) { return t.advance(ctx) })
		}
		return takeTurns(ctx, turns, func() { to.value(&findings{paths: slices.Clone(paths)}) })
	}
}

func traceQuickPaths(_ Command, plans []plan) work[*findings] {
	return func(ctx context.Context, to reporter[*findings]) error {
		paths, tracers := newTracers(plans)
		for _, t := range tracers {
			if err := t.addAllPoints(ctx, to.progress); err != nil {
				return err
			}
		}
		to.value(&findings{paths: paths})
		return nil
	}
}

// newTracers returns an empty path for each lane, and a tracer for each of those that λ changes.
func newTracers(plans []plan) (paths []LanePath, tracers []*tracer) {
	paths = make([]LanePath, len(plans))
	for k, p := range plans {
		paths[k] = LanePath{From: pathLambdas[0], To: pathLambdas[len(pathLambdas)-1]}
		if p.canRun() && !p.method.Traits().OwnLambda {
			tracers = append(tracers, &tracer{plan: p, path: &paths[k]})
		}
	}
	return paths, tracers
}

// tracer fills in one lane's path.
type tracer struct {
	plan plan
	path *LanePath
	// lane is at the optimum of the last point, which is the start for the next.
	lane *laneState
	// scored counts the points that have their EBIC.
	scored int
}

// advance adds the next point, then each point's EBIC, and last the automatic choice.
// The points come first because they are quick, and are most of the picture.
func (t *tracer) advance(ctx context.Context) (more bool, err error) {
	switch {
	case !t.finished():
		return true, t.addPoint(ctx)
	case t.plan.hidden: // EBIC is the rival in a blind round, and must not give its answer away
		return false, nil
	case t.scored < len(t.path.Points) && !t.plan.settings.Ridge:
		return true, t.scoreNext(ctx)
	}
	if !t.plan.settings.Refine {
		t.path.Auto = t.plan.autoLambda(ctx)
	}
	return false, nil
}

func (t *tracer) scoreNext(ctx context.Context) (err error) {
	t.path.Points = slices.Clone(t.path.Points) // earlier snapshots share the old points, which must not change
	point := &t.path.Points[t.scored]
	m := ising.NewModel(len(point.Fields))
	copy(m.Fields(), point.Fields)
	for _, e := range point.Edges {
		m.Theta[m.Index(e.I, e.J)] = e.Weight
	}
	point.EBIC, err = t.plan.ebic(ctx, m)
	t.scored++
	return err
}

func (t *tracer) finished() bool {
	// The path stops at this many edges, since denser fits are slow and show nothing but noise.
	maxEdges := 6*len(t.plan.instance.Names) + 2000
	points := t.path.Points
	return len(points) == len(pathLambdas) || len(points) > 0 && len(points[len(points)-1].Edges) > maxEdges
}

func (t *tracer) addAllPoints(ctx context.Context, progress func(done float64)) error {
	for !t.finished() {
		progress(float64(len(t.path.Points)) / float64(len(pathLambdas)))
		if err := t.addPoint(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (t *tracer) addPoint(ctx context.Context) error {
	lambda := pathLambdas[len(t.path.Points)]
	if err := t.moveTo(ctx, lambda); err != nil {
		return err
	}
	estimate := t.lane.estimate()
	point := PathPoint{Lambda: lambda, Edges: estimate.Edges(), Fields: slices.Clone(estimate.Fields()), EBIC: math.Inf(1)}
	_, point.Quality = t.lane.rate()
	t.path.Points = append(t.path.Points, point)
	return nil
}

// autoLambda returns the λ at which the lane would end under Settings.Auto, or
// zero if that fails, as it does with too few samples to cross-validate.
func (p plan) autoLambda(ctx context.Context) float64 {
	how := p.fastProcedure()
	how.Auto = true
	estimate, err := p.all.Estimate(ctx, how)
	if err != nil {
		return 0
	}
	return estimate.Penalty.J
}

// moveTo takes the lane to its optimum at a λ, with the fast solver.
func (t *tracer) moveTo(ctx context.Context, lambda float64) error {
	p := plan{settings: t.plan.settings, method: t.plan.method, problems: t.plan.problems}
	p.settings.Auto, p.settings.Solver = false, fit.Fast
	p.setLambda(lambda)
	outcome, err := p.carryOut(ctx)
	p.outcome = outcome
	switch {
	case err != nil:
	case t.lane == nil:
		t.lane, err = startLane(p, ising.Model{})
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
	if gamma := p.settings.Selection().Gamma; gamma != nil {
		return p.all.ExtendedBIC(ctx, m, *gamma, 0)
	}
	return p.all.EBIC(ctx, m, 0)
}
