package engine

import (
	"cmp"
	"context"
	"sync"
	"time"

	"isinglass/engine/fit"
	"isinglass/engine/internal/panics"
	"isinglass/engine/ising"
)

// Certainty says how far one lane's optimum can be trusted, as far as that is known yet.
type Certainty struct {
	Lane int
	// Intervals is computed from the resamples that have finished. Planned is how many there will be.
	Intervals fit.Intervals
	Planned   int
	// Edges counts the edges of the lane's optimum, and Firm those that nine resamples in ten find again. If there
	// is a truth, FirmlyFalse counts the firm edges that it lacks, and Misses the edges whose interval does not
	// hold the true J.
	Edges, Firm, FirmlyFalse, Misses int
	// Width is the mean width of the edges' intervals.
	Width float64
	// Check is nil until the model has been compared with the data.
	Check *fit.Check
	// Refusal says why the resamples or the check stopped short.
	Refusal error
}

// With this many resamples, five lie beyond each end of a 95% interval.
const resamples = 200

func focusOf(c Command, plans []plan) int { return max(0, min(c.Lane, len(plans)-1)) }

func certaintyKey(c Command, plans []plan) key {
	focus := focusOf(c, plans)
	k := keyOf(procedureOf, plans[focus])
	k.lane = focus
	return k
}

// assess resamples the lane in focus, and checks its model meanwhile.
func assess(c Command, plans []plan) work[*findings] {
	return func(ctx context.Context, to reporter[*findings]) error {
		p := plans[focusOf(c, plans)]
		if !p.canRun() {
			return nil
		}
		var mutex sync.Mutex
		known := Certainty{Lane: focusOf(c, plans), Planned: resamples}
		update := func(change func(*Certainty)) {
			mutex.Lock()
			defer mutex.Unlock()
			change(&known)
			to.value(&findings{certainty: new(known)})
		}
		optimum, err := p.optimum(ctx)
		if err != nil {
			return err
		}
		checked := make(chan error, 1)
		go func() {
			checked <- panics.Catch(func() {
				check, err := p.all.Check(ctx, optimum.Model, p.settings.Seed)
				update(func(c *Certainty) {
					c.Refusal = cmp.Or(c.Refusal, err)
					if err == nil {
						c.Check = &check
					}
				})
			})
		}()
		err = p.resample(ctx, optimum, func(intervals fit.Intervals) {
			update(func(c *Certainty) { c.tally(intervals, optimum.Model, p.instance.Truth) })
		})
		update(func(c *Certainty) { c.Refusal = cmp.Or(err, c.Refusal) })
		return <-checked
	}
}

// optimum returns the lane's final result, which its steps may not have reached yet.
func (p plan) optimum(ctx context.Context) (fit.Result, error) {
	if p.answer != nil {
		return p.answer.Result, nil
	}
	return p.all.Solve(ctx, p.fastOptions())
}

// resample repeats the lane's whole procedure, and shows the intervals as they settle.
func (p plan) resample(ctx context.Context, optimum fit.Result, show func(fit.Intervals)) error {
	const showEvery = 100 * time.Millisecond
	var shown time.Time
	samples, missing, design := p.settings.sampling().observed(p.instance)
	intervals, err := fit.Bootstrap(ctx, samples, fit.Resampling{
		Count: resamples, Method: p.method, Procedure: p.fastProcedure(), Fitted: optimum, Missing: missing, Design: design, Seed: p.settings.Seed,
		Progress: func(_ int, soFar func() fit.Intervals) {
			if time.Since(shown) >= showEvery {
				show(soFar())
				shown = time.Now()
			}
		},
	})
	if err == nil {
		show(intervals)
	}
	return err
}

// tally counts the estimate's edges by what the intervals say of them.
func (c *Certainty) tally(intervals fit.Intervals, estimate, truth ising.Model) {
	const firm = 0.9
	c.Intervals, c.Firm, c.FirmlyFalse, c.Misses, c.Width = intervals, 0, 0, 0, 0
	edges := estimate.Edges()
	c.Edges = len(edges)
	for _, e := range edges {
		lower, upper := intervals.Lower.J(e.I, e.J), intervals.Upper.J(e.I, e.J)
		isFirm := intervals.Stability.J(e.I, e.J) >= firm
		c.Width += (upper - lower) / float64(len(edges))
		if isFirm {
			c.Firm++
		}
		if truth.N == 0 {
			continue
		}
		if isFirm && truth.J(e.I, e.J) == 0 {
			c.FirmlyFalse++
		}
		if truth.J(e.I, e.J) < lower || truth.J(e.I, e.J) > upper {
			c.Misses++
		}
	}
}
