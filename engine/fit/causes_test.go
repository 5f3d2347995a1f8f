package fit

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"isinglass/engine/internal/timeline"
	"isinglass/engine/ising"
)

// raised returns a shift of every field by the same amount.
func (c *collector) raised(amount float64) []float64 {
	return slices.Repeat([]float64{amount}, len(c.x))
}

// causeRows has 2000 rows, and a covariate called z. The function gives a row's z, and how much all its fields are raised.
func causeRows(draw func(c *collector) (z, raise float64)) func(seed uint64) designed {
	return func(seed uint64) designed {
		c, covariate := newCollector(12, seed), ising.Covariate{Name: "z"}
		for range 2000 {
			z, raise := draw(c)
			c.redraw(mixingSweeps/2, 1, c.raised(raise))
			c.record()
			covariate.Values = append(covariate.Values, z)
		}
		c.design.Covariates = []ising.Covariate{covariate}
		return c.designed
	}
}

func linearCause(slope float64) func(c *collector) (z, raise float64) {
	return func(c *collector) (z, raise float64) {
		z = c.rng.NormFloat64()
		return z, slope * z
	}
}

func siteCodes(c *collector) (z, raise float64) {
	site := c.rng.IntN(8)
	return float64(1 + site), []float64{0.3, -0.4, 0.1, 0.5, -0.3, 0, -0.5, 0.3}[site]
}

func curvedAge(c *collector) (z, raise float64) {
	age := 20 + 60*c.rng.Float64()
	fromMiddle := (age - 50) / 30
	return age, fromMiddle*fromMiddle - 0.3
}

func income(c *collector) (z, raise float64) {
	logarithm := c.rng.NormFloat64()
	return math.Exp(logarithm), 0.4 * logarithm
}

func agesCoded999(c *collector) (z, raise float64) {
	z = c.rng.NormFloat64()
	if c.rng.Float64() < 0.01 {
		return 999, 0.4 * z
	}
	return 40 + 12*z, 0.4 * z
}

// subjectRows gives each subject a shift of all fields, and one of each field, of the given
// deviations. From one day to the next, each spin is redrawn with the given chance.
func subjectRows(people, days int, ofAll, ofEach, chance float64) func(seed uint64) designed {
	return func(seed uint64) designed {
		c := newCollector(12, seed)
		for person := range people {
			shift, level := c.normals(ofEach), ofAll*c.rng.NormFloat64()
			for i := range shift {
				shift[i] += level
			}
			c.redraw(mixingSweeps, 1, shift)
			for range days {
				c.redraw(1+3*int(chance), chance, shift)
				c.record()
				c.design.Subjects = append(c.design.Subjects, person)
			}
		}
		return c.designed
	}
}

// driftingRows is a series in which all fields rise by the given amount from first to last.
func driftingRows(rise, chance float64) func(seed uint64) designed {
	return func(seed uint64) designed {
		const rows = 2000
		c := newCollector(12, seed)
		for row := range rows {
			c.redraw(1, chance, c.raised(rise*(float64(row)/rows-0.5)))
			c.record()
		}
		c.design.Series = true
		return c.designed
	}
}

// halfReversed swaps the two values of every second spin.
func halfReversed(draw func(seed uint64) designed) func(seed uint64) designed {
	return func(seed uint64) designed {
		d, reversed := draw(seed), ising.NewSamples(12)
		for row := range d.samples.Rows() {
			reversed.Append([]uint64{d.samples.Row(row)[0] ^ 0b101010101010}, 1)
		}
		d.samples = reversed
		return d
	}
}

var (
	nothingFound = DesignCheck{WeightsKeep: 1}
	curveFound   = DesignCheck{WeightsKeep: 1, Curved: []string{"z"}}
	levelsFound  = DesignCheck{WeightsKeep: 1, Subjects: true}
	driftFound   = DesignCheck{WeightsKeep: 1, Drift: true}
)

var causeKinds = []struct {
	name string
	draw func(seed uint64) designed
	want DesignCheck
}{
	{"a linear covariate", causeRows(linearCause(0.5)), nothingFound},
	{"a useless covariate", causeRows(linearCause(0)), nothingFound},
	{"subjects who are alike", subjectRows(60, 30, 0, 0, 1), nothingFound},
	{"a stationary series", driftingRows(0, 0.2), nothingFound},
	{"a slow diary", subjectRows(60, 30, 0, 0, 0.17), nothingFound},
	{"a series with four slow items", slowItemRows, nothingFound},
	{"a slow diary of unlike people", func(seed uint64) designed { return diaryRows(14, 1800, seed) }, nothingFound},
	{"subjects with a field for each item", subjectRows(60, 30, 0, 0.3, 1), nothingFound},
	{"sites coded 1 to 8", causeRows(siteCodes), curveFound},
	{"sites with half of the items reversed", halfReversed(causeRows(siteCodes)), curveFound},
	{"a U-shaped age", causeRows(curvedAge), curveFound},
	{"an income", causeRows(income), curveFound},
	{"ages coded 999", causeRows(agesCoded999), curveFound},
	{"60 subjects of unequal level", subjectRows(60, 30, 0.3, 0, 1), levelsFound},
	{"500 subjects of unequal level", subjectRows(500, 6, 0.3, 0, 1), levelsFound},
	{"500 diaries of unequal level", subjectRows(500, 10, 0.3, 0, 0.5), levelsFound},
	{"a drift", driftingRows(1, 1), driftFound},
}

func (d designed) checked(t *testing.T) DesignCheck {
	t.Helper()
	found, err := CheckDesign(t.Context(), d.samples, d.design, ising.Covariate{})
	check(t, err)
	return found
}

// advised returns the design with the categories that its warning asks for.
func (d designed) advised() designed {
	var bins []int
	switch {
	case d.design.Subjects != nil:
		bins = d.design.Subjects
	case d.design.Series:
		bins = quantileBins(timeline.Shares(d.samples.Rows(), nil).Values, tenths)
	default:
		bins = quantileBins(d.design.Covariates[0].Values, tenths)
	}
	c := ising.Covariate{Name: "z", Levels: make([]string, slices.Max(bins)+1)}
	for _, bin := range bins {
		c.Values = append(c.Values, float64(bin))
	}
	d.design.Covariates = []ising.Covariate{c}
	return d
}

func TestACauseThatIsLeftIsFoundAlongItsColumn(t *testing.T) {
	for _, kind := range causeKinds {
		if got := kind.draw(0).checked(t); !reflect.DeepEqual(got, kind.want) {
			t.Errorf("%s: found %+v", kind.name, got)
		}
	}
}

func TestSimulatedCausesAreFoundAndHarmlessDesignsPass(t *testing.T) {
	skipUnlessThorough(t)
	const dataSets = 200
	for _, kind := range causeKinds {
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			right := 0.0
			for seed := range uint64(dataSets) {
				right += oneIf(reflect.DeepEqual(kind.draw(100+seed).checked(t), kind.want))
			}
			t.Logf("%s: the check is right for %.3f", kind.name, right/dataSets)
			if right/dataSets < 0.95 {
				t.Error("that is too few")
			}
		})
	}
}

func TestSimulatedAdviceRemovesTheFalseEdges(t *testing.T) {
	skipUnlessThorough(t)
	for _, kind := range causeKinds {
		if reflect.DeepEqual(kind.want, nothingFound) {
			continue
		}
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			before, _ := meanScore(t, 20, kind.draw)
			after, f1 := meanScore(t, 20, func(seed uint64) designed { return kind.draw(seed).advised() })
			t.Logf("%s: %.1f false edges become %.1f, and F1 %.2f", kind.name, before, after, f1)
			if after > before/4 || f1 < 0.9 {
				t.Error("the advice does not work")
			}
		})
	}
}

func TestManySubjectsAreAdjustedForByTheMeanScoreOfTheirOtherRows(t *testing.T) {
	// The totals are 2, 0 and 2, then −2 and −2. Their mean is 0.
	rows := labelledRows{samples: samplesOf([]string{"11", "10", "11", "00", "00"}, nil)}
	subjects := ising.Covariate{Levels: []string{"a", "b"}, Values: []float64{0, 0, 0, 1, 1}}
	if got := rows.subjectScores(subjects).Values; farthest(got, []float64{2.0 / 3, 4.0 / 3, 2.0 / 3, -1, -1}) > 1e-12 {
		t.Errorf("the scores are %v", got)
	}

	falseEdges := func(d designed) int { return Compare(automatic(t, d.problem(t, PL), refining).Model, d.truth).False }
	for name, d := range map[string]designed{
		"reversed items": halfReversed(subjectRows(500, 6, 0.3, 0, 1))(1), "days that are alike": subjectRows(500, 10, 0.3, 0, 0.17)(1),
	} {
		if before, after := falseEdges(d), falseEdges(d.advised()); before < 12 || after > 3 {
			t.Errorf("%s: %d false edges become %d", name, before, after)
		}
		if got := d.advised().checked(t); !reflect.DeepEqual(got, nothingFound) {
			t.Errorf("%s: after the advice, the check finds %+v", name, got)
		}
	}
}

func TestACovariateMadeFromTheSpinsIsFoundAndAStrongCauseIsNot(t *testing.T) {
	d := independentRows(12, 1000, 1).ignored()
	sum := func(row, spins int) (sum float64) {
		for i := range spins {
			sum += float64(d.samples.Spin(row, i))
		}
		return sum
	}
	for name, of := range map[string]func(row int) float64{
		"the total":               func(row int) float64 { return sum(row, 12) },
		"a subscale":              func(row int) float64 { return sum(row, 5) },
		"a cut-off":               func(row int) float64 { return oneIf(sum(row, 12) > 0) },
		"the total with an error": func(row int) float64 { return sum(row, 12) + float64(row%3) },
	} {
		z := ising.Covariate{Name: name}
		for row := range 1000 {
			z.Values = append(z.Values, of(row))
		}
		d.design.Covariates = []ising.Covariate{z}
		if got := d.checked(t); !slices.Equal(got.Derived, []string{name}) {
			t.Errorf("%s: found %+v", name, got)
		}
	}
	if got := covariateRows(60, 1000, 1).checked(t); got.Derived != nil {
		t.Errorf("a cause of 60 spins: found %+v", got)
	}
}

func TestACauseIsFoundInPartOfLargeData(t *testing.T) {
	wide := covariateRows(40, 1000, 1)
	for row, age := range wide.design.Covariates[0].Values {
		wide.design.Covariates[0].Values[row] = math.Exp(age / 10)
	}
	if got := wide.checked(t); len(got.Curved) != 1 {
		t.Errorf("40 spins: found %+v", got)
	}
	for _, size := range [][2]int{{20, 600}, {4000, 3}} {
		if got := subjectRows(size[0], size[1], 0.3, 0, 1)(1).checked(t); !got.Subjects {
			t.Errorf("%d subjects: found %+v", size[0], got)
		}
	}
}
