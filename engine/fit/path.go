package fit

import (
	"context"
	"iter"
	"math"
)

// Ladder returns count values from first to last, both positive, evenly spaced
// in the logarithm.
func Ladder(first, last float64, count int) []float64 {
	values := make([]float64, count)
	for k := range values {
		switch k {
		case 0:
			values[k] = first
		case count - 1:
			values[k] = last
		default:
			values[k] = first * math.Exp((math.Log(last)-math.Log(first))*float64(k)/float64(count-1))
		}
	}
	return values
}

// Path yields the fit under each penalty in turn, each starting from the one
// before; falling penalties are quickest. It ends after the first error.
func (p *Problem) Path(ctx context.Context, penalties []Penalty, o Options) iter.Seq2[Result, error] {
	return func(yield func(Result, error) bool) {
		r, err := p.Start(o)
		for _, penalty := range penalties {
			if err == nil {
				err = r.solveAt(ctx, penalty)
			}
			if err != nil {
				yield(Result{}, err)
				return
			}
			if !yield(r.Result(), nil) {
				return
			}
		}
	}
}

func (r *Run) solveAt(ctx context.Context, p Penalty) error {
	if err := r.SetPenalty(p); err != nil {
		return err
	}
	return r.finish(ctx)
}
