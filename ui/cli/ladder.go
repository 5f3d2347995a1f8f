package cli

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/pflag"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/ui/internal/lambdapath"
)

// ladderFlags say which values of λ a path fits.
type ladderFlags struct {
	flags *pflag.FlagSet
	// fromText is "auto", or else the number that check puts in from.
	fromText string
	from, to float64
	points   int
}

func (l *ladderFlags) add(flags *pflag.FlagSet) {
	l.flags = flags
	flags.StringVar(&l.fromText, "from", "0.3", "the first lambda, `X|auto`; auto is where the first edge enters")
	flags.Float64Var(&l.to, "to", 0.003, "the last lambda, `X`")
	flags.IntVar(&l.points, "points", 30, "fit `K` values")
}

func (l *ladderFlags) auto() bool { return l.fromText == "auto" }

func (l *ladderFlags) check(s engine.Settings) (err error) {
	const maxPoints = 100_000
	if l.points < 1 || l.points > maxPoints {
		return usage(fmt.Sprintf("--points must be from 1 to %d, not %d", maxPoints, l.points))
	}
	usable := func(lambda float64) bool { return lambda > 0 && !math.IsInf(lambda, 1) }
	if !l.auto() {
		l.from, err = strconv.ParseFloat(l.fromText, 64)
	}
	switch {
	case err != nil:
		return usage(fmt.Sprintf("--from must be a number or auto, not %q", l.fromText))
	case !usable(l.to) || !l.auto() && !usable(l.from):
		return usage(fmt.Sprintf("--from and --to must be finite and above 0, since the path is logarithmic; they are %s and %v", l.fromText, l.to))
	case l.auto() && s.Ridge:
		return usage("--ridge keeps every edge at any lambda, so none enters first; give --from a number")
	}
	return nil
}

// penalties lists the penalties to fit, once check has passed.
func (l *ladderFlags) penalties(ctx context.Context, problem *fit.Problem, s engine.Settings, o fit.Options) (penalties []fit.Penalty, err error) {
	from, to := l.from, l.to
	if l.auto() {
		from, err = lambdapath.FirstEdge(ctx, problem, s.Penalty, o)
		if err != nil {
			return nil, err
		}
		if !l.flags.Changed("to") {
			to = min(to, from/10) // weak data still get a path
		}
		if to >= from {
			return nil, usage(fmt.Sprintf("the first edge enters at lambda %.3g; give --to a smaller value than that, not %v", from, to))
		}
	}
	for _, lambda := range fit.Ladder(from, to, l.points) {
		penalties = append(penalties, s.Penalty(lambda))
	}
	return penalties, nil
}
