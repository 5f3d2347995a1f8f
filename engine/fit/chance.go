package fit

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"isinglass/engine/ising"
)

const (
	// falseAlarms bounds how often the true model would fail the whole Check.
	falseAlarms = 0.01
	// rarest is the least chance that moments resolve.
	rarest = 1e-14
)

// chanceLimit returns the gap, in standard errors, that one of so many tests passes
// by chance only in its third of the false alarms (Bonferroni's bound, two-sided).
func chanceLimit(tests int) float64 {
	return -distuv.UnitNormal.Quantile(falseAlarms / 3 / float64(2*max(tests, 1)))
}

// chanceTest measures gaps between data and a model by the root of the G statistic,
//
//	G = 2D Σ_outcomes seen·log(seen/expected)
//
// which counts standard errors as a z score does, but holds for rare outcomes too.
type chanceTest struct {
	samples float64
	// draws is how many independent samples the model is known by, or zero if exactly.
	draws float64
}

func (t chanceTest) gap(seen, expected []float64) float64 {
	g := 0.0
	for k, share := range seen {
		if share > rarest {
			g += 2 * t.samples * share * math.Log(share/max(expected[k], rarest))
		}
	}
	if t.draws > 0 {
		g /= 1 + t.samples/t.draws // the model's side is noisy too
	}
	return math.Sqrt(max(g, 0))
}

// possible keeps a chance from zero: an outcome never drawn may still be as likely as half a draw.
func (t chanceTest) possible(chance float64) float64 {
	if t.draws > 0 {
		return max(chance, 0.5/t.draws)
	}
	return max(chance, rarest)
}

// ofShare tests how often something happens.
func (t chanceTest) ofShare(seen, expected float64) float64 {
	yes, no := t.possible(expected), t.possible(1-expected)
	return t.gap([]float64{seen, 1 - seen}, []float64{yes / (yes + no), no / (yes + no)})
}

// pairLaw holds the chances of two spins being ++, +−, −+ and −−.
type pairLaw [4]float64

func pairLawOf(moments ising.Model, i, j int) pairLaw {
	a, b, both := moments.Fields()[i], moments.Fields()[j], moments.J(i, j)
	return pairLaw{(1 + a + b + both) / 4, (1 + a - b - both) / 4, (1 - a + b - both) / 4, (1 - a - b + both) / 4}
}

// ofPair tests how two spins go together, apart from their means: it expects the
// law with the data's means and the model's odds ratio.
func (t chanceTest) ofPair(seen, model pairLaw) float64 {
	odds := t.possible(model[0]) * t.possible(model[3]) / (t.possible(model[1]) * t.possible(model[2]))
	if odds > 1 { // flipping the second spin keeps the root below free of cancellation
		seen, odds = pairLaw{seen[1], seen[0], seen[3], seen[2]}, 1/odds
	}
	// The chance x of ++ solves x·(1 − p − q + x) = odds·(p − x)(q − x).
	p, q := max(seen[0]+seen[1], 0), max(seen[0]+seen[2], 0)
	a, b, c := 1-odds, 1-(p+q)*(1-odds), odds*p*q
	root := math.Sqrt(b*b + 4*a*c)
	var x float64
	if b > 0 {
		x = 2 * c / (b + root)
	} else {
		x = (root - b) / (2 * a)
	}
	return t.gap(seen[:], []float64{x, p - x, q - x, 1 - p - q + x})
}
