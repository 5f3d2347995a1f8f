package fit

import (
	"errors"
	"math"

	"isinglass/engine/ising"
)

// A spin is informative if its rarer value occurs at least fewestOdd times. Only
// such spins count in the choice of λ and of the prior. Otherwise a table with hundreds
// of nearly constant columns would raise the evidence needed for every real edge.
const fewestOdd = 3

// deviations returns each spin's standard deviation, or zero if it is not informative.
func (p *Problem) deviations() []float64 {
	deviations := make([]float64, p.spins())
	for i, mean := range p.means() {
		rarer := math.Round(p.effective * (1 - math.Abs(mean)) / 2)
		if rarer >= fewestOdd {
			deviations[i] = math.Sqrt(1 - mean*mean)
		}
	}
	return deviations
}

// pairSpreads returns the product of each pair's deviations, which is about how
// much noise its gradient carries.
func (p *Problem) pairSpreads() []float64 {
	deviations := p.deviations()
	spreads := make([]float64, 0, ising.Model{N: p.spins()}.Pairs())
	for i, a := range deviations {
		for _, b := range deviations[i+1:] {
			spreads = append(spreads, a*b)
		}
	}
	return spreads
}

// subset is a list of some of a problem's spins.
type subset []int

func (p *Problem) informative() (spins subset) {
	for i, deviation := range p.deviations() {
		if deviation > 0 {
			spins = append(spins, i)
		}
	}
	return spins
}

// varying lists the spins that take both values.
func (p *Problem) varying() (spins subset) {
	for i, mean := range p.means() {
		if p.varies(mean) {
			spins = append(spins, i)
		}
	}
	return spins
}

func (s subset) pairs() int { return ising.Model{N: len(s)}.Pairs() }

// restrictedTo returns the same method on some of the spins.
func (p *Problem) restrictedTo(spins subset) (*Problem, error) {
	if len(spins) == p.spins() {
		return p, nil
	}
	if len(spins) == 0 {
		return nil, errors.New("no spin varies enough to be fitted")
	}
	return prepared(spins.columnsOf(p.rows), p.design, p.method)
}

// columnsOf returns the samples of these spins alone.
func (s subset) columnsOf(all *ising.Samples) *ising.Samples {
	samples := ising.NewSamples(len(s))
	row := make([]uint64, samples.Words())
	for d := range all.Rows() {
		clear(row)
		whole := all.Row(d)
		for k, i := range s {
			row[k/64] |= whole[i/64] >> (i % 64) & 1 << (k % 64)
		}
		samples.Append(row, all.Count(d))
	}
	return samples
}

// take returns the parameters of m that lie within the subset.
func (s subset) take(m ising.Model) ising.Model {
	part := ising.NewModel(len(s))
	for a, i := range s {
		for b := a; b < len(s); b++ {
			part.Theta[part.Index(a, b)] = m.Theta[m.Index(i, s[b])]
		}
	}
	return part
}

// put is the inverse of take: it writes part into m.
func (s subset) put(part, m ising.Model) {
	for a, i := range s {
		for b := a; b < len(s); b++ {
			m.Theta[m.Index(i, s[b])] = part.Theta[part.Index(a, b)]
		}
	}
}
