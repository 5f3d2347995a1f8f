package ising

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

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
	bonds [][]bond
	// rows[i] is row i of J, or nil if spin i has so few bonds that they are quicker to visit.
	rows     [][]float64
	betas    []float64
	replicas []*replica
	// rng draws from source, which the heat bath calls directly because that is quicker.
	source *rand.PCG
	rng    *rand.Rand
	parity int
}

func newLadder(m Model, bonds [][]bond, betas []float64, source *rand.PCG) *ladder {
	l := &ladder{bonds: bonds, rows: denseRows(bonds), betas: betas, source: source, rng: rand.New(source)}
	for range betas {
		r := &replica{x: make([]float64, m.N), field: make([]float64, m.N)}
		for i := range r.x {
			r.x[i] = float64(2*l.rng.IntN(2) - 1)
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

// denseRows spells out the rows of J that are mostly filled, for models of modest size.
func denseRows(bonds [][]bond) [][]float64 {
	const fewestBonds, mostSpins = 12, 256
	rows := make([][]float64, len(bonds))
	for i, own := range bonds {
		if len(own) >= max(fewestBonds, len(bonds)/2) && len(bonds) <= mostSpins {
			rows[i] = make([]float64, len(bonds))
			for _, b := range own {
				rows[i][b.to] = b.weight
			}
		}
	}
	return rows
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
	source, field := l.source, r.field[:len(r.x)]
	for i, x := range r.x {
		if heatbath.Flips(-2*beta*x*field[i], source.Uint64()) {
			l.flip(r, i)
		}
	}
}

func (l *ladder) flip(r *replica, i int) {
	x := r.x[i]
	r.x[i] = -x
	r.energy += 2 * x * r.field[i]
	field, change := r.field, -2*x
	if row := l.rows[i]; row != nil {
		floats.AddScaled(field, change, row)
		return
	}
	for _, b := range l.bonds[i] {
		field[b.to] += change * b.weight
	}
}

// pack writes the configuration at β = 1 into row.
func (l *ladder) pack(row []uint64) {
	clear(row)
	for i, x := range l.replicas[0].x {
		row[i/64] |= (^math.Float64bits(x) >> 63) << (i % 64)
	}
}
