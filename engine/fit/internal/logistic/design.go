// Package logistic regresses one binary variable on the others under an L1
// penalty, along the path that R's glmnet takes by default: standardised
// predictors, a free intercept, and the same values of λ.
package logistic

import (
	"math"

	"isinglass/engine/ising"
)

// Design is a set of samples, laid out by column. It does not change.
type Design struct {
	total   float64
	weights []float64 // of the distinct rows; they sum to 1
	columns []column
}

// column is a variable, recoded so that few rows hold a 1: sums then visit only those.
type column struct {
	ones []int32
	// flipped is set if 1 stands for the spin −1.
	flipped bool
	// mean and deviation are those of the recoded variable.
	mean, deviation float64
	// usable is set if either value occurs at least twice, which glmnet demands.
	usable bool
}

// NewDesign merges equal rows and lays them out. Together they count as effective samples.
func NewDesign(samples *ising.Samples, effective float64) *Design {
	s := samples.Distinct()
	d := &Design{total: effective, weights: make([]float64, s.Rows()), columns: make([]column, s.Spins())}
	counts := float64(s.Total())
	for row := range d.weights {
		d.weights[row] = float64(s.Count(row)) / counts
	}
	for j := range d.columns {
		c := &d.columns[j]
		balance := 0
		for row := range s.Rows() {
			balance += s.Spin(row, j)
		}
		c.flipped = balance > 0
		count := 0
		for row := range s.Rows() {
			if (s.Spin(row, j) < 0) == c.flipped {
				c.ones = append(c.ones, int32(row))
				count += s.Count(row)
			}
		}
		c.mean = float64(count) / counts
		c.deviation = math.Sqrt(c.mean * (1 - c.mean))
		c.usable = math.Round(effective*min(c.mean, 1-c.mean)) >= 2
	}
	return d
}

// sum returns the sum of the values at the rows that hold a 1.
func (c *column) sum(values []float64) float64 {
	var a, b, rest float64 // two sums, so that additions overlap
	rows := c.ones
	for ; len(rows) >= 2; rows = rows[2:] {
		a += values[rows[0]]
		b += values[rows[1]]
	}
	if len(rows) == 1 {
		rest = values[rows[0]]
	}
	return a + b + rest
}

// Fit is a regression for variables coded 0/1, with 1 for the spin +1.
type Fit struct {
	Intercept float64
	Slopes    []float64
}

// decode undoes the recoding of the columns.
func (d *Design) decode(f Fit, target int) Fit {
	sign := 1.0
	if d.columns[target].flipped {
		sign = -1
	}
	f.Intercept *= sign
	for j := range f.Slopes {
		f.Slopes[j] *= sign
		if d.columns[j].flipped {
			f.Intercept += f.Slopes[j]
			f.Slopes[j] = -f.Slopes[j]
		}
	}
	return f
}
