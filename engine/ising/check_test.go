package ising

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestAppendDropsBitsBeyondTheLastSpin(t *testing.T) {
	for spins, want := range map[int][]uint64{3: {7}, 64: {math.MaxUint64}, 65: {math.MaxUint64, 1}} {
		s, row := NewSamples(spins), []uint64{math.MaxUint64, math.MaxUint64, math.MaxUint64}
		s.Append(row, 1)
		s.Append(want, 1)
		if !slices.Equal(s.Row(0), want) || s.Distinct().Rows() != 1 || slices.Min(row) != math.MaxUint64 {
			t.Errorf("%d spins: stored %x from %x", spins, s.Row(0), row)
		}
	}
}

func TestSamplesWithoutSpinsOrRowsAreEmpty(t *testing.T) {
	for _, s := range []*Samples{{}, NewSamples(0), NewSamples(-70)} {
		s.Append([]uint64{1}, 2)
		if s.Rows()+s.Total()+s.Spins()+s.Distinct().Rows()+s.Head(1).Rows() != 0 {
			t.Errorf("%+v", s)
		}
	}
	s := NewSamples(2)
	s.Append([]uint64{1}, 2)
	if head := s.Head(-1); head.Total() != 0 {
		t.Errorf("%+v", head)
	}
}

func TestWhatIsNotThereIsNeverAnswered(t *testing.T) {
	s, wide, m := NewSamples(3), NewSamples(65), NewModel(3)
	for range 3 { // which leaves room for a fourth
		s.Append([]uint64{5}, 1)
	}
	for name, call := range map[string]func(){
		"Spin":           func() { s.Spin(0, 3) },
		"Row":            func() { s.Row(3) },
		"Count":          func() { s.Count(3) },
		"a short row":    func() { wide.Append(make([]uint64, 1, 2), 1) },
		"a huge count":   func() { s.Append([]uint64{0}, math.MaxInt) },
		"J past the end": func() { m.J(0, 3) },
		"J before it":    func() { m.J(-1, -1) },
		"NewModel":       func() { NewModel(-2) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			call()
		})
	}
}

func TestABrokenModelIsNeitherSampledNorSummed(t *testing.T) {
	for _, m := range []Model{{}, {N: -1}, {N: 3}, {N: 1, Theta: []float64{0, 0}}, {N: 2, Theta: []float64{math.NaN(), 0, 0}}, {N: 1, Theta: []float64{math.Inf(1)}}} {
		if logZ, err := m.LogZ(t.Context()); err == nil {
			t.Errorf("%v has log Z %v", m, logZ)
		}
		for _, sampler := range []Sampler{Exact, MCMC} {
			if _, err := m.Sample(t.Context(), SampleOptions{Count: 1, Sampler: sampler}); err == nil {
				t.Errorf("%v is sampled by %s", m, sampler)
			}
		}
	}
}

func TestSamplesOfAMatrix(t *testing.T) {
	for _, low := range []float64{0, -1} {
		m := mat.NewDense(70, 5, nil)
		m.Apply(func(i, d int, _ float64) float64 { return []float64{1, low, low}[(i+d)%3] }, m)
		s, err := SamplesOf(m.T())
		if err != nil || s.Rows() != 5 || s.Spins() != 70 {
			t.Fatal(s, err)
		}
		for d := range 5 {
			for i := range 70 {
				if (s.Spin(d, i) == 1) != (m.At(i, d) == 1) {
					t.Fatalf("spin %d of row %d is %d", i, d, s.Spin(d, i))
				}
			}
		}
	}
	for want, m := range map[string]mat.Matrix{
		"no matrix":     nil,
		"0×0":           &mat.Dense{},
		"1×5000":        mat.NewDense(1, 5000, nil),
		"2 at (0, 1)":   mat.NewDense(1, 2, []float64{1, 2}),
		"NaN at (1, 0)": mat.NewDense(2, 1, []float64{1, math.NaN()}),
		"both 0 and -1": mat.NewDense(1, 3, []float64{1, 0, -1}),
	} {
		if _, err := SamplesOf(m); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}
