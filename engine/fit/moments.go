package fit

import (
	"math"
	"math/bits"

	"isinglass/engine/ising"
)

// momentsOf returns ⟨x_i x_j⟩ in place of J and ⟨x_i⟩ in place of h. Each is 1 less
// twice the share of the samples in which the two spins differ, or the spin is −1.
func momentsOf(s *ising.Samples) ising.Model {
	// batchRows rows at a time keep the columns of a thousand spins in the cache.
	const batchRows = 2048
	// A row that stands for 5 samples is counted once with weight 1, and once with weight 4.
	var byWeight [bits.UintSize][]int
	unlike := ising.NewModel(s.Spins())
	for d := range s.Rows() {
		for count := uint(s.Count(d)); count != 0; count &= count - 1 {
			power := bits.TrailingZeros(count)
			byWeight[power] = append(byWeight[power], d)
			if len(byWeight[power]) == batchRows {
				countUnlike(s, byWeight[power], math.Ldexp(1, power), unlike)
				byWeight[power] = byWeight[power][:0]
			}
		}
	}
	for power, rows := range byWeight {
		if len(rows) > 0 {
			countUnlike(s, rows, math.Ldexp(1, power), unlike)
		}
	}
	for k, count := range unlike.Theta {
		unlike.Theta[k] = 1 - 2*count/float64(s.Total())
	}
	return unlike
}

// countUnlike adds the weight of the rows in which each pair differs, and in which
// each spin is −1. It turns the rows into columns of bits, to compare 64 at once.
func countUnlike(s *ising.Samples, rows []int, weight float64, sums ising.Model) {
	words := (len(rows) + 63) / 64
	columns := make([]uint64, s.Spins()*words)
	for at, d := range rows {
		for w, up := range s.Row(d) {
			for ; up != 0; up &= up - 1 {
				columns[(64*w+bits.TrailingZeros64(up))*words+at/64] |= 1 << (at % 64)
			}
		}
	}
	pair := 0
	for i := range s.Spins() {
		own, down := columns[i*words:][:words], len(rows)
		for _, word := range own {
			down -= bits.OnesCount64(word)
		}
		sums.Fields()[i] += weight * float64(down)
		for j := i + 1; j < s.Spins(); j++ {
			differences := 0
			for w, other := range columns[j*words:][:len(own)] {
				differences += bits.OnesCount64(own[w] ^ other)
			}
			sums.Theta[pair] += weight * float64(differences)
			pair++
		}
	}
}

func (p *Problem) means() []float64 { return p.moments().Fields() }

// varies reports whether a spin with this mean takes both values. One flip gives
// a variance of nearly 4/D, far above the rounding in the mean.
func (p *Problem) varies(mean float64) bool {
	return 1-mean*mean > max(1/float64(p.samples.Total()+1), 1e-12)
}

// Correlations returns the Pearson correlation of every pair in place of J, and
// each spin's mean in place of h. A constant spin is correlated with none.
func (p *Problem) Correlations() ising.Model { return correlationsOf(p.moments(), p.varies) }

func correlationsOf(moments ising.Model, varies func(mean float64) bool) ising.Model {
	m := moments.Clone()
	k := 0
	for i, a := range m.Fields() {
		for _, b := range m.Fields()[i+1:] {
			covariance := m.Theta[k] - a*b
			m.Theta[k] = 0
			if varies(a) && varies(b) {
				m.Theta[k] = max(-1, min(1, covariance/math.Sqrt((1-a*a)*(1-b*b))))
			}
			k++
		}
	}
	return m
}
