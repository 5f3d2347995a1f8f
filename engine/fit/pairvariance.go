package fit

import (
	"math"

	"isinglass/engine/fit/internal/dependence"
	"isinglass/engine/fit/internal/kernel"
	"isinglass/engine/ising"
	"isinglass/engine/yield"
)

// pairInflations returns, for each of the pairs, how many times more its evidence varies
// than the effective number of samples allows for. m is a fit to the samples.
func (p *Problem) pairInflations(m ising.Model, pairs []ising.Edge) []float64 {
	sums, residualsOf := dependence.NewPairSums(pairs), p.residuals(m)
	scale := p.effective / float64(p.samples.Total()) // makes the weights sum to the effective number
	p.eachUnit(func(rows []int) {
		copies := 1.0
		for _, row := range rows {
			copies = p.copiesOf(row)
			sums.Add(residualsOf(row), scale*float64(p.samples.Count(row))/copies, copies)
		}
		sums.EndUnit(copies)
	})
	return sums.Ratios()
}

// eachUnit passes the rows of each independent unit: a subject, a block of a series, or a row.
func (p *Problem) eachUnit(use func(rows []int)) {
	d, count := p.design, p.rows.Rows()
	if d.subjects != nil && !d.byBlocks() {
		for _, rows := range rowsOfSubjects(d.subjects, d.subjectCount) {
			if rows != nil {
				use(rows)
			}
		}
		return
	}
	length := 1
	if d.series {
		// Blocks must outlast the slowest pair's memory, and yet be many. Both grow as √D.
		length = int(1.5 * math.Sqrt(float64(count)))
	}
	var rows []int
	for row := range count {
		if rows = append(rows, row); len(rows) == length || row == count-1 {
			use(rows)
			rows = rows[:0]
		}
	}
}

// copiesOf returns in how many independent units a row occurs.
func (p *Problem) copiesOf(row int) float64 {
	switch d := p.design; {
	case d.timesDrawn != nil:
		return float64(d.timesDrawn[row])
	case d.subjects == nil:
		return float64(p.rows.Count(row))
	}
	return 1
}

// residuals returns a function that gives x_i − tanh(local field) for every spin of a row,
// under the model m. Its result holds until the next call.
func (p *Problem) residuals(m ising.Model) func(row int) []float64 {
	edges, fields, shift := m.Edges(), m.Fields(), p.fieldShifts(m)
	spins, powers := make([]float64, m.N), make([]float64, kernel.Stride(m.N))
	return func(row int) []float64 {
		if row%1024 == 0 {
			yield.IfDue()
		}
		packed := p.rows.Row(row)
		clear(powers[m.N:])
		for i, field := range fields {
			spins[i] = float64(2*int(packed[i/64]>>(i%64)&1) - 1)
			powers[i] = 2 * (field + shift(row, i))
		}
		for _, e := range edges {
			powers[e.I] += 2 * e.Weight * spins[e.J]
			powers[e.J] += 2 * e.Weight * spins[e.I]
		}
		// tanh f = 1 − 2/(exp(2f) + 1), and exponentials are quicker many at once.
		kernel.Exp(powers)
		for i := range spins {
			spins[i] -= 1 - 2/(powers[i]+1)
		}
		return spins
	}
}
