package fit

import (
	"math"
	"slices"
	"testing"

	"isinglass/engine/ising"
)

func meanTerm(m Margins) (mean float64) {
	for _, bin := range m.Histogram {
		mean += bin.Share * m.Term(bin.Margin)
	}
	return mean
}

func TestMarginsAgreeWithEveryTermWorkedOutByItself(t *testing.T) {
	truth, s := instance(t, latticeOfSide(3), 1000, 1)
	var all []float64
	for d := range s.Rows() {
		for i := range truth.N {
			field := truth.Fields()[i]
			for j := range truth.N {
				field += truth.J(i, j) * float64(s.Spin(d, j))
			}
			all = append(all, slices.Repeat([]float64{float64(s.Spin(d, i)) * field}, s.Count(d))...)
		}
	}
	slices.Sort(all)
	for method, pull := range map[Method]func(float64) float64{
		PL:  func(m float64) float64 { return 2 / (1 + math.Exp(2*m)) },
		MPF: func(m float64) float64 { return math.Exp(-m) },
	} {
		var tail, total float64
		for k, margin := range all {
			total += pull(margin)
			if k < len(all)/100 {
				tail += pull(margin)
			}
		}
		got := newProblem(t, s, method).Margins(truth)
		if math.Abs(got.GreatestPull-pull(all[0])) > 1e-12 || math.Abs(got.TailPull-tail/total) > 2e-4 ||
			math.Abs(got.TailMargin-all[len(all)/100]) > 0.05 || got.Partial {
			t.Errorf("%s: got %v, %v and %v; want %v, %v and %v", method,
				got.GreatestPull, got.TailPull, got.TailMargin, pull(all[0]), tail/total, all[len(all)/100])
		}
	}
}

func TestTheMarginsTermsAddUpToTheCost(t *testing.T) {
	truth, s := instance(t, latticeOfSide(3), 300, 1)
	var design ising.Design
	age := ising.Covariate{Name: "age"}
	for d := range s.Rows() {
		design.Weights = append(design.Weights, float64(2+s.Spin(d, 1)))
		age.Values = append(age.Values, float64(d%3+s.Spin(d, 0)))
	}
	for _, setup := range []Setup{{Method: MPF}, {Method: StrictMPF}, {Method: PL, Design: design}} {
		p, err := setup.NewProblem(s)
		check(t, err)
		if got, want := meanTerm(p.Margins(truth))*p.Kept()*float64(truth.N), p.Cost(truth); math.Abs(got/want-1) > 1e-3 {
			t.Errorf("%s: the terms add up to %v, and the cost is %v", setup.Method, got, want)
		}
	}
	// With covariates the cost also holds the prior on their effects, which is small and positive.
	design.Covariates = []ising.Covariate{age}
	p, err := Setup{Method: PL, Design: design}.NewProblem(s)
	check(t, err)
	if prior := p.Cost(truth) - meanTerm(p.Margins(truth))*float64(truth.N); prior < 0 || prior > 0.01 {
		t.Errorf("with a covariate, the cost is %v more than its terms", prior)
	}
	if got := newProblem(t, s, Likelihood).Margins(truth); got.Term != nil || len(got.Histogram) == 0 {
		t.Errorf("the likelihood has a term, or no margins: %+v", got)
	}
}

func TestTheMarginsOfManySamplesComeFromAPartOfThem(t *testing.T) {
	truth, s := instance(t, lattice, 70_000, 1)
	p := newProblem(t, s, PL)
	margins := p.Margins(truth)
	if got, want := meanTerm(margins)*float64(truth.N), p.Cost(truth); !margins.Partial || math.Abs(got/want-1) > 0.01 {
		t.Errorf("partial: %v; the terms add up to %v, and the cost is %v", margins.Partial, got, want)
	}
}
