package fit

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"isinglass/engine/internal/panics"
	"isinglass/engine/ising"
)

// Resampling says what Bootstrap repeats, and how often.
type Resampling struct {
	// Count is the number of resamples.
	Count  int
	Method Method
	// Procedure is carried out on each resample, on one thread and without progress.
	Procedure Procedure
	// Fitted may be the procedure's result on the samples themselves. If that is
	// the optimum at a given λ, every resample starts from it. The intervals of
	// strength allow for the resamples' bias against it.
	Fitted Result
	// Missing, if set, marks cells of the samples that each resample imputes anew.
	Missing *ising.Samples
	// Design says how the rows were collected. Subjects are drawn whole, a series in
	// blocks, and rows keep their weights and covariates.
	Design ising.Design
	Seed   uint64
	// Threads is how many resamples run at once; zero means one a core.
	Threads int
	// Progress, if set, is called after each resample, one call at a time. During
	// that call, soFar returns the intervals of the resamples done.
	Progress func(done int, soFar func() Intervals)
}

// Bootstrap draws as many samples as there are, with replacement, and repeats the
// whole procedure on them, many times over. The result depends on the seed, but
// not on the threads.
func Bootstrap(ctx context.Context, samples *ising.Samples, r Resampling) (Intervals, error) {
	rows, err := r.rowsOf(ctx, samples)
	if err != nil {
		return Intervals{}, err
	}
	tally := newTally(samples.Spins(), r.Count)
	tally.ownStrength, _ = centralities(r.Fitted.Model)
	var oneAtATime sync.Mutex
	err = r.inParallel(ctx, r.Count, func(ctx context.Context, index int) error {
		p, fitted, err := r.repeat(ctx, rows, index, labelledRows.resampled)
		if err != nil {
			return err
		}
		var refit Result
		if shrunkByL1 := !r.Procedure.Selection.Refine && !fitted.Penalty.Ridge; shrunkByL1 {
			if refit, err = p.Refit(ctx, Options{Start: fitted.Model, Tolerance: searchTolerance, Threads: 1}); err != nil {
				return err
			}
		}
		oneAtATime.Lock()
		defer oneAtATime.Unlock()
		tally.add(fitted, refit.Model)
		if r.Progress != nil {
			r.Progress(tally.done, tally.intervals)
		}
		return nil
	})
	if err != nil {
		return Intervals{}, err
	}
	return tally.intervals(), nil
}

// inParallel does count jobs on the threads, and stops at the first that fails.
func (r Resampling) inParallel(ctx context.Context, count int, do func(ctx context.Context, index int) error) error {
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(r.Threads, runtime.GOMAXPROCS(0)))
	for index := 0; index < count && groupCtx.Err() == nil; index++ {
		group.Go(panics.Guard(fmt.Sprint("resample ", index+1), func() error { return do(groupCtx, index) }))
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

// rowsOf returns the rows from which every resample is drawn, with their design measured.
func (r Resampling) rowsOf(ctx context.Context, samples *ising.Samples) (labelledRows, error) {
	if r.Count < 1 {
		return labelledRows{}, fmt.Errorf("the number of resamples must be 1 or more, not %d", r.Count)
	}
	if err := cmp.Or(checkSamples(samples), checkThreads(r.Threads), r.Method.Validate()); err != nil {
		return labelledRows{}, err
	}
	if r.Missing != nil {
		if err := checkMask(r.Missing, samples); err != nil {
			return labelledRows{}, err
		}
	}
	rows, err := labelledRows{samples: samples, missing: r.Missing}.withDesign(r.Design)
	if err != nil {
		return labelledRows{}, err
	}
	if rows.design.isSimple() && r.Missing == nil {
		rows.samples = rows.samples.Distinct()
	}
	filled, err := rows.imputed(ctx, r.Seed, Options{Threads: r.Threads})
	if err != nil {
		return labelledRows{}, err
	}
	rows.imputer = filled.imputer
	if rows.design.series || rows.design.subjects != nil {
		rows.design.dependence = filled.design.measured(filled.samples).dependence
	}
	return rows, nil
}

// repeat draws from the rows, and carries out the procedure on what it has drawn.
func (r Resampling) repeat(ctx context.Context, rows labelledRows, index int, draw func(labelledRows, rand.Source) labelledRows) (*Problem, Result, error) {
	const firstStream = 1 << 32 // past those of every other job
	source := rand.NewPCG(r.Seed, firstStream+uint64(index))
	imputing := Options{Start: rows.imputer, Threads: 1}
	if r.Procedure.Auto && r.Procedure.Selection.crossValidates() {
		rows = rows.inFolds(source.Uint64())
	}
	rows = draw(rows, source)
	rows, err := rows.imputed(ctx, source.Uint64(), imputing)
	if err != nil {
		return nil, Result{}, err
	}
	method := Setup{Method: r.Method, Refined: r.Procedure.Selection.Refine}.describe(rows.samples.Spins())
	p, err := prepared(rows.samples, rows.design, method)
	if err != nil {
		return nil, Result{}, err
	}
	how := r.procedure()
	how.Selection.Seed += uint64(index) // so that the noise of a refit by sampling is in the intervals
	how.Selection.assigned = rows.foldCounts()
	estimate, err := p.Estimate(ctx, how)
	return p, estimate.Result, err
}

// procedure returns what one resample does. Only a convex fit that runs to its
// optimum may start from the data's own fit: the result of any other depends on its start.
func (r Resampling) procedure() Procedure {
	how := r.Procedure
	how.Options.Threads, how.Options.Progress = 1, nil
	how.Selection.Threads, how.Selection.Progress = 1, nil
	if r.Fitted.Converged {
		how.Options.Solver = Fast // every solver reaches the same optimum
		if !how.Auto && !how.Selection.Refine {
			how.Options.Start = r.Fitted.Model
		}
	}
	return how
}
