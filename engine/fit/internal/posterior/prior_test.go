package posterior

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

var somePriors = []Prior{
	{Positive: 0.5, Size: 0, Scatter: 1.0 / 3, FieldVariance: 1},
	{Positive: 0.9, Size: 0.3, Scatter: 0.02, FieldVariance: 4},
	{Positive: 0.2, Size: 0.05, Scatter: 0.004, FieldVariance: 9},
}

// overSlab integrates f against the slab, as the Prior's comment defines it.
func overSlab(p Prior, f func(t float64) float64) float64 {
	half := distuv.Normal{Mu: p.Size, Sigma: math.Sqrt(p.Scatter)}
	reach := p.Size + 7*half.Sigma
	return quad.Fixed(func(t float64) float64 {
		return f(t) * (p.Positive*half.Prob(t) + (1-p.Positive)*half.Prob(-t))
	}, -reach, reach, 400, nil, 0)
}

func TestBayesFactorMatchesNumericalIntegration(t *testing.T) {
	for _, prior := range somePriors {
		for _, l := range []parabola{{0, 5, 5}, {0, -40, 300}, {0.7, 2, 90}, {0, 0, 1e-9}} {
			likelihood := func(t float64) float64 { return math.Exp(l.offset + l.slope*t - l.information*t*t/2) }
			factor := overSlab(prior, likelihood)
			square := overSlab(prior, func(t float64) float64 { return t * t * likelihood(t) }) / factor
			got := weighOne(prior, l)
			if math.Abs(got.logBayesFactor()-math.Log(factor)) > 1e-5 || math.Abs(got.square/square-1) > 1e-4 {
				t.Errorf("%+v, %+v: got %+v, want log factor %v and square %v", prior, l, got, math.Log(factor), square)
			}
		}
	}
}

func TestOverwhelmingEvidenceGivesCertainty(t *testing.T) {
	prior := firstPrior(0.1)
	for slope, want := range map[float64]float64{1e12: 1, -1e12: 1, 0: 0} {
		got := weighOne(prior, parabola{0, slope, 1e13}).probability
		if !(math.Abs(got-want) < 1e-6) {
			t.Errorf("slope %v gives the probability %v", slope, got)
		}
	}
}

func TestASkewCurveIntegratesLikeAPoissonCount(t *testing.T) {
	prior := somePriors[0]
	for _, c := range []struct{ seen, expected float64 }{{0, 0.5}, {1, 0.02}, {2, 0.1}, {6, 1}, {1, 9}} {
		want := math.Log(overSlab(prior, func(t float64) float64 { return math.Exp(4*t*c.seen - c.expected*math.Expm1(4*t)) }))
		poisson := curve{slope: float32(4 * (c.seen - c.expected)), information: float32(16 * c.expected), skew: 4}
		got := weighOne(prior, poisson.nearPeak(prior.CouplingVariance())).logBayesFactor()
		if math.Abs(got-want) > 0.1 {
			t.Errorf("%+v: the log Bayes factor is %v, want %v", c, got, want)
		}
	}
}

func TestEMRecoversThePriorThatMadeTheCurves(t *testing.T) {
	const information = 2500
	rng := rand.New(rand.NewPCG(1, 1))
	for _, size := range []float64{0.1, 0.9} {
		likelihoods := make([]parabola, 10_000)
		for k := range likelihoods {
			coupling := 0.0
			if rng.Float64() < 0.2 {
				coupling = size * (1 + 0.4*rng.NormFloat64()) * math.Copysign(1, 0.8-rng.Float64())
			}
			likelihoods[k] = parabola{0, information*coupling + math.Sqrt(information)*rng.NormFloat64(), information}
		}
		p := firstPrior(0.01)
		for range 40 {
			p = p.maximise(expect(p.weigh(likelihoods, &weighing{})), information)
		}
		if math.Abs(p.Density-0.2) > 0.015 || math.Abs(p.Positive-0.8) > 0.03 ||
			math.Abs(p.Size/size-1) > 0.05 || math.Abs(math.Sqrt(p.Scatter)/size-0.4) > 0.04 {
			t.Errorf("edges of size %v gave %+v", size, p)
		}
	}
}

func TestTheSlabStaysWiderThanTheNoise(t *testing.T) {
	p := firstPrior(0.1).maximise(expectation{pairs: 100, edges: 10, positive: 5, square: 1e-6}, 400)
	if got := math.Sqrt(p.CouplingVariance()); math.Abs(got-0.1) > 1e-12 {
		t.Errorf("the slab's scale is %v, where the standard error is 0.05", got)
	}
}

func TestTheLearnedPriorKeepsItsLimits(t *testing.T) {
	// Six positive edges, all of size 0.5, among 99 pairs.
	alike := expectation{pairs: 99, edges: 6, positive: 6, size: 3, square: 1.5}
	p := firstPrior(0.1).maximise(alike, 1e6)
	none := firstPrior(0.1).maximise(expectation{pairs: 99}, 1e6)
	all := firstPrior(0.1).maximise(expectation{pairs: 99, edges: 99}, 1e6)
	for name, c := range map[string]struct{ got, want float64 }{
		"the density, half an edge less":       {p.Density, 5.5 / 100},
		"the least density":                    {none.Density, 0.1 / 100},
		"the greatest density":                 {all.Density, 0.5},
		"the positive share, with two of each": {p.Positive, 8.0 / 10},
		"the slab's least deviation":           {math.Sqrt(p.Scatter) / p.Size, 0.3},
		"the slab's mean square":               {p.CouplingVariance(), 0.25},
		"the density over twice the pairs":     {p.Diluted(99, 198).Density, 5.5 / 200},
	} {
		if !(math.Abs(c.got-c.want) < 1e-12) {
			t.Errorf("%s is %v, want %v", name, c.got, c.want)
		}
	}
}

func weighOne(p Prior, l parabola) belief { return p.weigh([]parabola{l}, &weighing{})[0] }
