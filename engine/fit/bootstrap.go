package fit

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat/distuv"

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
	// the optimum at a given λ, every resample starts from it.
	Fitted Result
	// Missing, if set, marks cells of the samples that each resample imputes anew.
	Missing *ising.Samples
	Seed    uint64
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
	if r.Count < 1 {
		return Intervals{}, fmt.Errorf("the number of resamples must be 1 or more, not %d", r.Count)
	}
	if err := cmp.Or(checkSamples(samples), checkThreads(r.Threads), r.Method.Validate()); err != nil {
		return Intervals{}, err
	}
	if r.Missing == nil {
		samples = samples.Distinct()
	} else if err := checkMask(r.Missing, samples); err != nil {
		return Intervals{}, err
	}
	tally := newTally(samples.Spins(), r.Count)
	var oneAtATime sync.Mutex
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(r.Threads, runtime.GOMAXPROCS(0)))
	for index := 0; index < r.Count && groupCtx.Err() == nil; index++ {
		group.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("internal error in resample %d: %v", index+1, cause)
				}
			}()
			fitted, refitted, err := r.repeat(groupCtx, samples, index)
			if err != nil {
				return err
			}
			oneAtATime.Lock()
			defer oneAtATime.Unlock()
			tally.add(fitted, refitted)
			if r.Progress != nil {
				r.Progress(tally.done, tally.intervals)
			}
			return nil
		})
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return Intervals{}, err
	}
	return tally.intervals(), nil
}

// repeat carries out the procedure on one resample. Where L1 has shrunk the
// result it also refits its graph; otherwise refitted has no spins.
func (r Resampling) repeat(ctx context.Context, samples *ising.Samples, index int) (fitted Result, refitted ising.Model, err error) {
	const firstStream = 1 << 32 // past those of every other job
	source := rand.NewPCG(r.Seed, firstStream+uint64(index))
	counts := resampledCounts(samples, source)
	resample := reweighted(samples, counts)
	if r.Missing != nil {
		resample, err = Impute(ctx, resample, reweighted(r.Missing, counts), source.Uint64(), Options{Threads: 1})
		if err != nil {
			return Result{}, ising.Model{}, err
		}
	}
	p, err := NewProblem(resample, r.Method)
	if err != nil {
		return Result{}, ising.Model{}, err
	}
	how := r.procedure(source.Uint64())
	estimate, err := p.Estimate(ctx, how)
	if err != nil || how.Selection.Refine || estimate.Penalty.Ridge {
		return estimate.Result, ising.Model{}, err
	}
	refit, err := p.Refit(ctx, Options{Start: estimate.Model, Tolerance: searchTolerance, Threads: 1})
	return estimate.Result, refit.Model, err
}

// procedure returns what one resample does. Only a convex fit that runs to its
// optimum may start from the data's own fit: any other would remember its start.
func (r Resampling) procedure(seed uint64) Procedure {
	how := r.Procedure
	how.Options.Threads, how.Options.Progress = 1, nil
	how.Selection.Threads, how.Selection.Progress, how.Selection.Seed = 1, nil, seed
	if r.Fitted.Converged {
		how.Options.Solver = Fast // every solver reaches the same optimum
		if !how.Auto && !how.Selection.Refine {
			how.Options.Start = r.Fitted.Model
		}
	}
	return how
}

// resampledCounts returns how often each row is drawn: a multinomial variate.
func resampledCounts(samples *ising.Samples, source rand.Source) []int {
	const fewRepeats = 8
	counts, total := make([]int, samples.Rows()), samples.Total()
	if total <= fewRepeats*len(counts) {
		rowOf := make([]int32, 0, total)
		for row := range counts {
			for range samples.Count(row) {
				rowOf = append(rowOf, int32(row))
			}
		}
		rng := rand.New(source)
		for range total {
			counts[rowOf[rng.IntN(total)]]++
		}
		return counts
	}
	// A histogram may stand for billions of samples, so each row takes its share at once.
	draws, weight := total, total
	for row := range counts {
		own := samples.Count(row)
		counts[row] = draws
		if own < weight && draws > 0 {
			counts[row] = int(distuv.Binomial{N: float64(draws), P: float64(own) / float64(weight), Src: source}.Rand())
		}
		draws, weight = draws-counts[row], weight-own
	}
	return counts
}

// reweighted returns the same rows with other counts.
func reweighted(samples *ising.Samples, counts []int) *ising.Samples {
	out := ising.NewSamples(samples.Spins())
	for row, count := range counts {
		out.Append(samples.Row(row), count)
	}
	return out
}
