package fit

import (
	"math"
	"slices"

	"isinglass/engine/ising"
)

// raised returns a shift of every field by the same amount.
func (c *collector) raised(amount float64) []float64 {
	return slices.Repeat([]float64{amount}, len(c.x))
}

// causeRows has a covariate called z. The function gives a row's z, and how much all its fields are raised.
func causeRows(rows int, draw func(c *collector) (z, raise float64)) func(seed uint64) designed {
	return func(seed uint64) designed {
		c, covariate := newCollector(12, seed), ising.Covariate{Name: "z"}
		for range rows {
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
	return age, math.Pow((age-50)/30, 2) - 0.3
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

var causeKinds = []struct {
	name    string
	draw    func(seed uint64) designed
	harmful bool
}{
	{"a linear covariate", causeRows(2000, linearCause(0.5)), false},
	{"a useless covariate", causeRows(2000, linearCause(0)), false},
	{"subjects who are alike", subjectRows(60, 30, 0, 0, 1), false},
	{"a stationary series", driftingRows(0, 0.2), false},
	{"a slow diary", subjectRows(60, 30, 0, 0, 0.17), false},
	{"subjects with a field for each item", subjectRows(60, 30, 0, 0.3, 1), false},
	{"sites coded 1 to 8", causeRows(2000, siteCodes), true},
	{"a U-shaped age", causeRows(2000, curvedAge), true},
	{"an income", causeRows(2000, income), true},
	{"ages coded 999", causeRows(2000, agesCoded999), true},
	{"60 subjects of unequal level", subjectRows(60, 30, 0.3, 0, 1), true},
	{"500 subjects of unequal level", subjectRows(500, 6, 0.3, 0, 1), true},
	{"a drift", driftingRows(1, 1), true},
	{"sites, with half of the items reversed", halfReversed(causeRows(2000, siteCodes)), true},
}
