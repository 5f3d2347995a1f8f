package engine

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// choosePlane completes the pair of couplings that a command asks for. Its
// choice does not depend on λ, so the axes hold still while λ moves.
func choosePlane(ctx context.Context, p *problems, asked [2]Pair) ([2]Pair, error) {
	n := len(p.instance.Names)
	given := func(pair Pair) bool { return pair.I != pair.J && min(pair.I, pair.J) >= 0 && max(pair.I, pair.J) < n }
	across, up := ordered(asked[0]), ordered(asked[1])
	if given(across) && given(up) && across != up {
		return [2]Pair{across, up}, nil
	}
	sketch, err := p.sketch(ctx)
	if err != nil {
		return asked, err
	}
	candidates := []Pair{across}
	if !given(across) {
		candidates = strongestPairs(sketch)
	}
	best, chosen := -1.0, asked
	for _, first := range candidates {
		for k := range n {
			for _, spins := range [2][2]int{{first.I, first.J}, {first.J, first.I}} {
				shared, other := spins[0], spins[1]
				if k == shared || k == other {
					continue
				}
				merit := clarity(sketch.J(shared, other), sketch.J(shared, k), p.instance.Correlations.J(other, k))
				if merit > best {
					best, chosen = merit, [2]Pair{first, ordered(Pair{shared, k})}
				}
			}
		}
	}
	return chosen, nil
}

func ordered(p Pair) Pair { return Pair{min(p.I, p.J), max(p.I, p.J)} }

// clarity rates how well two couplings of one spin would show sparsity. The second coupling should be about a
// third of the first, so that it reaches zero well before the first does. Some correlation between the couplings'
// other two spins is good, since it tilts the contours, but a strong one makes the contours too long to show.
func clarity(first, second, correlation float64) float64 {
	const idealShare, largest, leastTilt = 0.35, 1, 0.15
	tilt := (leastTilt + math.Abs(correlation)) * (1 - math.Pow(correlation, 4))
	if first == 0 || second == 0 {
		return 1e-6 * tilt * (1e-3 + math.Abs(second))
	}
	miss := math.Log(math.Abs(second/first) / idealShare)
	return tilt * min(math.Abs(first), largest) / (1 + 4*miss*miss)
}

// strongestPairs lists the first pair and a model's largest couplings.
func strongestPairs(m ising.Model) []Pair {
	const most = 40
	edges := ising.StrongestFirst(m.Edges())
	pairs := []Pair{{0, 1}}
	for _, e := range edges[:min(most, len(edges))] {
		pairs = append(pairs, Pair{e.I, e.J})
	}
	return pairs
}

// sketch returns a rough L1 fit, at a tenth of the λ at which the first edge enters. It is cached.
func (p *problems) sketch(ctx context.Context) (ising.Model, error) {
	if known := p.sketched.Load(); known != nil {
		return *known, nil
	}
	const roughly, steps = 1e-3, 50
	_, gradient := p.all.Gradient(ising.NewModel(len(p.instance.Names)))
	lambda := floats.Norm(gradient.Couplings(), math.Inf(1)) / 10
	result, err := p.all.Solve(ctx, fit.Options{Penalty: fit.L1(lambda), Tolerance: roughly, Iterations: steps})
	if err == nil {
		p.sketched.Store(&result.Model)
	}
	return result.Model, err
}
