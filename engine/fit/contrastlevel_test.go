package fit

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/ising"
)

// twoGroupStudy collects two groups of rows from a network of 12 spins.
type twoGroupStudy struct {
	*collector
	groups  []float64
	missing *ising.Samples
}

func (s *twoGroupStudy) recordIn(group int) {
	s.record()
	s.groups = append(s.groups, float64(group))
}

func (s *twoGroupStudy) contrast(seed uint64) Contrast {
	groups := ising.Covariate{Name: "arm", Levels: []string{"a", "b"}, Values: s.groups}
	return Contrast{Groups: groups, Design: s.design, Missing: s.missing, Seed: seed}
}

// normals returns a N(0, deviation²) variate for each spin.
func (c *collector) normals(deviation float64) []float64 {
	values := make([]float64, len(c.x))
	for i := range values {
		values[i] = deviation * c.rng.NormFloat64()
	}
	return values
}

// weightedGroups gives each group log-normal weights of its own scale and spread.
func weightedGroups(scales, spreads [2]float64) func(*twoGroupStudy) {
	return func(s *twoGroupStudy) {
		for row := range 1000 {
			group := row / 500
			s.redraw(mixingSweeps, 1, nil)
			s.recordIn(group)
			s.design.Weights = append(s.design.Weights, scales[group]*math.Exp(spreads[group]*s.rng.NormFloat64()))
		}
	}
}

// slowerDiaries has 30 diaries of 20 days in each group, and those of the second change
// more slowly. They are kept by 60 people, or by 30 who are in both groups.
func slowerDiaries(people int) func(*twoGroupStudy) {
	return func(s *twoGroupStudy) {
		for diary := range 60 {
			group := diary / 30
			s.redraw(mixingSweeps, 1, nil)
			for range 20 {
				s.redraw(1, []float64{0.9, 0.15}[group], nil)
				s.recordIn(group)
				s.design.Subjects = append(s.design.Subjects, diary%people)
			}
		}
	}
}

func slowerRecording(s *twoGroupStudy) {
	s.design.Series = true
	for row := range 2000 {
		group := row / 1000
		s.redraw(1, []float64{0.9, 0.15}[group], nil)
		s.recordIn(group)
	}
}

// missingInOneGroup strengthens the edges, and raises the second group's fields. That group
// lacks a quarter of its cells: in the given share of its rows, and none in the others.
func missingInOneGroup(shareOfRows float64) func(*twoGroupStudy) {
	return func(s *twoGroupStudy) {
		for k := range s.truth.Couplings() {
			s.truth.Theta[k] *= 1.5
		}
		spins := len(s.x)
		s.missing = ising.NewSamples(spins)
		for row := range 3000 {
			group := row / 1500
			s.redraw(mixingSweeps, 1, slices.Repeat([]float64{0.15 * float64(group)}, spins))
			s.recordIn(group)
			chance := oneIf(group == 1 && s.rng.Float64() < shareOfRows) * 0.25 / shareOfRows
			var cells uint64
			for i := range spins {
				cells |= uint64(oneIf(s.rng.Float64() < chance)) << i
			}
			s.missing.Append([]uint64{cells}, 1)
		}
	}
}

// crossover has people with fields of their own, each seen for some days in either group.
// In the second group the strongest edge is multiplied by the factor.
func crossover(people int, days [2]int, factor float64) func(*twoGroupStudy) {
	return func(s *twoGroupStudy) {
		strongest := ising.StrongestFirst(s.truth.Edges())[0]
		for person := range people {
			own := s.normals(0.5)
			for group, scale := range []float64{1, factor} {
				s.truth.Theta[s.truth.Index(strongest.I, strongest.J)] = scale * strongest.Weight
				for range days[group] {
					s.redraw(mixingSweeps/2, 1, own)
					s.recordIn(group)
					s.design.Subjects = append(s.design.Subjects, person)
				}
			}
		}
	}
}

// beforeAndAfter sees 300 people twice, and a fifth of them only once. A third of the answers are given anew.
func beforeAndAfter(s *twoGroupStudy) {
	for person := range 300 {
		s.redraw(mixingSweeps, 1, nil)
		for group := range 2 - int(oneIf(person%5 == 0)) {
			s.recordIn(group)
			s.design.Subjects = append(s.design.Subjects, person)
			s.redraw(1, 0.33, nil)
		}
	}
}

// rejections returns the share of data sets in which the contrast has p ≤ 0.05.
func rejections(t *testing.T, dataSets uint64, collect func(*twoGroupStudy)) float64 {
	rejected := 0.0
	for seed := range dataSets {
		s := &twoGroupStudy{collector: newCollector(12, seed)}
		collect(s)
		rejected += oneIf(contrastOf(t, s.samples, s.contrast(seed)).P <= 0.05)
	}
	t.Logf("%.3f are rejected", rejected/float64(dataSets))
	return rejected / float64(dataSets)
}

func skipUnlessThorough(t *testing.T) {
	if !*thorough {
		t.Skip("this simulation is slow; -thorough runs it")
	}
}

func TestSimulatedContrastsHoldTheirLevel(t *testing.T) {
	skipUnlessThorough(t)
	for name, collect := range map[string]func(*twoGroupStudy){
		"weights on two scales":           weightedGroups([2]float64{1, 10}, [2]float64{0.4, 0.4}),
		"weights of two spreads":          weightedGroups([2]float64{1, 1}, [2]float64{0, 1}),
		"slower subjects":                 slowerDiaries(60),
		"a crossover with a slower group": slowerDiaries(30),
		"a slower recording":              slowerRecording,
		"cells missing in one group":      missingInOneGroup(1),
		"half rows missing in one group":  missingInOneGroup(0.5),
		"a crossover":                     crossover(40, [2]int{15, 15}, 1),
		"a small uneven crossover":        crossover(10, [2]int{40, 10}, 1),
		"a crossover of too few to pair":  crossover(8, [2]int{40, 10}, 1),
		"an uneven crossover of rare items": func(s *twoGroupStudy) {
			floats.AddConst(-0.6, s.truth.Fields())
			crossover(100, [2]int{10, 1}, 1)(s)
		},
		"before and after": beforeAndAfter,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if share := rejections(t, 300, collect); share > 0.07 {
				t.Error("that is too many false alarms")
			}
		})
	}
}

func TestSimulatedCrossoversFindALostEdge(t *testing.T) {
	skipUnlessThorough(t)
	if share := rejections(t, 300, crossover(40, [2]int{15, 15}, 0)); share < 0.7 {
		t.Error("that is too little power")
	}
}
