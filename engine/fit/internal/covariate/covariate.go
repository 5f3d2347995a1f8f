// Package covariate writes covariates as columns of bits, so that code which sums
// over packed rows can adjust for them.
//
// A number z is linear in its binary digits. With the digits as spins x_b = ±1,
//
//	z = Offset + Σ_b Steps[b]·x_b
//
// So a term β·z in a local field is a coupling β·Steps[b] to each digit, and
// β·Offset more in the field. Expand makes those couplings from β, and Reduce
// takes derivatives back to β by the chain rule.
package covariate

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/ising"
)

// PriorVariance is that of the Gaussian prior on each effect β.
const PriorVariance = 4

// mostDigits rounds a number to 1/65535 of its range.
const mostDigits = 16

// Term is one standardised regressor: a number, or the indicator of a level.
type Term struct {
	Name, Level string
	// Mean and Deviation are the mean and the standard deviation of the term's values before they were
	// standardised.
	Mean, Deviation float64

	first  int // its first column of bits
	steps  []float64
	offset float64
}

// Terms lists the regressors, in the order of their columns. It is empty without covariates.
type Terms []Term

// Bits returns the number of columns that hold the terms.
func (t Terms) Bits() int {
	if len(t) == 0 {
		return 0
	}
	last := t[len(t)-1]
	return last.first + len(last.steps)
}

// Encode returns the terms of the covariates, and their bits in each row. Means and
// deviations are weighted by the samples' counts. What is constant gets no term.
func Encode(covariates []ising.Covariate, samples *ising.Samples) (Terms, *ising.Samples) {
	var terms Terms
	var codes [][]uint16
	add := func(name, level string, values []float64) {
		if term, code, varies := encode(values, samples); varies {
			term.Name, term.Level, term.first = name, level, terms.Bits()
			terms, codes = append(terms, term), append(codes, code)
		}
	}
	for _, c := range covariates {
		if c.Levels == nil {
			add(c.Name, "", c.Values)
			continue
		}
		// Every level has a term, so that no result depends on which comes first.
		// The prior keeps them apart. Of two levels, one term says it all.
		levels := LevelsIn(c)
		if len(levels) == 2 {
			levels = levels[1:]
		}
		for _, level := range levels {
			add(c.Name, c.Levels[level], indicator(c.Values, level))
		}
	}

	table := ising.NewSamples(terms.Bits())
	packed := make([]uint64, table.Words()+1)
	for row := range samples.Rows() {
		clear(packed)
		for k := range terms {
			put(packed, terms[k].first, uint64(codes[k][row]))
		}
		table.Append(packed, 1)
	}
	return terms, table
}

// LevelsIn lists the levels of a category that some row has.
func LevelsIn(c ising.Covariate) (levels []int) {
	seen := make([]bool, len(c.Levels))
	for _, value := range c.Values {
		seen[int(value)] = true
	}
	for level, isSeen := range seen {
		if isSeen {
			levels = append(levels, level)
		}
	}
	return levels
}

func indicator(values []float64, level int) []float64 {
	ones := make([]float64, len(values))
	for row, value := range values {
		if int(value) == level {
			ones[row] = 1
		}
	}
	return ones
}

// encode writes each value as least + unit·code, and standardises the codes.
func encode(values []float64, samples *ising.Samples) (term Term, codes []uint16, varies bool) {
	const largestCode = 1<<mostDigits - 1
	least := slices.Min(values)
	halfRange := slices.Max(values)/2 - least/2 // the whole range may overflow
	unit := halfRange / largestCode * 2
	if !(unit > 0) {
		return Term{}, nil, false
	}
	if unit <= 1 && !slices.ContainsFunc(values, func(v float64) bool { return v != math.Floor(v) }) {
		unit = 1 // whole numbers stay exact, and often need few digits
	}
	codes = make([]uint16, len(values))
	var mean, variance float64
	total := float64(samples.Total())
	for row, value := range values {
		codes[row] = uint16(min(math.Round((value/2-least/2)/unit*2), largestCode))
		mean += float64(codes[row]) * float64(samples.Count(row)) / total
	}
	for row, code := range codes {
		gap := float64(code) - mean
		variance += gap * gap * float64(samples.Count(row)) / total
	}
	deviation := math.Sqrt(variance)
	term = Term{Mean: least + unit*mean, Deviation: unit * deviation}
	// Digit b adds 2^b·(x_b + 1)/2 to the code.
	for b := range bits.Len16(slices.Max(codes)) {
		term.steps = append(term.steps, math.Ldexp(0.5, b)/deviation)
	}
	term.offset = floats.Sum(term.steps) - mean/deviation
	return term, codes, true
}

// put sets the bits of a word in a packed row, from a column on. The row has a word to spare.
func put(row []uint64, column int, word uint64) {
	row[column/64] |= word << (column % 64)
	row[column/64+1] |= word >> (64 - column%64)
}

// Join returns the samples with the bits of the same rows as further spins. The bits may be nil.
func Join(samples, table *ising.Samples) *ising.Samples {
	if table == nil {
		return samples
	}
	joined := ising.NewSamples(samples.Spins() + table.Spins())
	packed := make([]uint64, joined.Words()+1)
	for row := range samples.Rows() {
		clear(packed)
		copy(packed, samples.Row(row))
		for w, word := range table.Row(row) {
			put(packed, samples.Spins()+64*w, word)
		}
		joined.Append(packed, samples.Count(row))
	}
	return joined
}
