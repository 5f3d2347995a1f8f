package fit

import (
	"context"
	"iter"
	"math"
)

// Ladder returns count values from first to last, both positive, evenly spaced
// in the logarithm. If an end is not positive and finite, the values between
// the ends are NaN, which no Penalty accepts.
func Ladder(first, last float64, count int) []float64 {
	span := math.Log(last) - math.Log(first)
	if math.IsInf(span, 0) {
		span = math.NaN()
	}
	values := make([]float64, max(count, 0))
	for k := range values {
		switch k {
		case 0:
			values[k] = first
		case count - 1:
			values[k] = last
		default:
			values[k] = first * math.Exp(span*float64(k)/float64(count-1))
		}
	}
	return values
}

// Path yields the fit under each penalty in turn, each starting from the one
// before; falling penalties are quickest. It ends after the first error.
func (p *Problem) Path(ctx context.Context, penalties []Penalty, o Options) iter.Seq2[Result, error] {
	return func(yield func(Result, error) bool) {
		r, err := p.Start(o)
		if err != nil {
			yield(Result{}, err)
			return
		}
		for _, penalty := range penalties {
			if err := r.solveAt(ctx, penalty); err != nil {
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
