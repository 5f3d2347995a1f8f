package ising

import (
	"math"
	"math/rand/v2"

	"isinglass/engine/internal/heatbath"
)

// replica is one configuration with its local fields kept up to date.
type replica struct {
	x, field []float64
	energy   float64 // −log weight at β = 1
}

// ladder is one Markov chain: replicas at falling β that trade places. With a
// single β it is the plain heat-bath chain.
type ladder struct {
	bonds    [][]bond
	betas    []float64
	replicas []*replica
	rng      *rand.Rand
	parity   int
}

func newLadder(m Model, bonds [][]bond, betas []float64, rng *rand.Rand) *ladder {
	l := &ladder{bonds: bonds, betas: betas, rng: rng}
	for range betas {
		r := &replica{x: make([]float64, m.N), field: make([]float64, m.N)}
		for i := range r.x {
			r.x[i] = float64(2*rng.IntN(2) - 1)
		}
		for i, h := range m.Fields() {
			r.field[i] = h
			for _, b := range bonds[i] {
				r.field[i] += b.weight * r.x[b.to]
			}
			r.energy -= r.x[i] * (r.field[i] + h) / 2
		}
		l.replicas = append(l.replicas, r)
	}
	return l
}

// temperatures returns a geometric ladder from β = 1 to where even the
// strongest bond or field melts. Its steps shrink as 1/√N, like the overlap of
// the energy distributions.
func temperatures(m Model, bonds [][]bond) []float64 {
	const maxReplicas = 24
	strongest := 1.0
	for _, list := range bonds {
		sum := 0.0
		for _, b := range list {
			sum += math.Abs(b.weight)
		}
		strongest = max(strongest, sum)
	}
	span := math.Log(strongest / 0.8)
	count := min(maxReplicas, 2+int(span*math.Sqrt(float64(m.N))*0.6))
	betas := make([]float64, count)
	for k := range betas {
		betas[k] = math.Exp(-span * float64(k) / float64(count-1))
	}
	return betas
}

// sweep redraws every spin of every replica, then offers swaps to alternate
// neighbouring pairs.
func (l *ladder) sweep() {
	for k, r := range l.replicas {
		l.heatBath(r, l.betas[k])
	}
	for k := l.parity; k+1 < len(l.replicas); k += 2 {
		gain := (l.betas[k] - l.betas[k+1]) * (l.replicas[k].energy - l.replicas[k+1].energy)
		if gain >= 0 || l.rng.Float64() < math.Exp(gain) {
			l.replicas[k], l.replicas[k+1] = l.replicas[k+1], l.replicas[k]
		}
	}
	l.parity ^= 1
}

func (l *ladder) heatBath(r *replica, beta float64) {
	for i, x := range r.x {
		if heatbath.Flips(-2*beta*x*r.field[i], l.rng.Uint64()) {
			l.flip(r, i)
		}
	}
}

func (l *ladder) flip(r *replica, i int) {
	x := r.x[i]
	r.x[i] = -x
	r.energy += 2 * x * r.field[i]
	for _, b := range l.bonds[i] {
		r.field[b.to] -= 2 * x * b.weight
	}
}

// pack writes the configuration at β = 1 into row.
func (l *ladder) pack(row []uint64) {
	clear(row)
	for i, x := range l.replicas[0].x {
		row[i/64] |= (^math.Float64bits(x) >> 63) << (i % 64)
	}
}
