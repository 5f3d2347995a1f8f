package partition

import (
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"isinglass/engine/ising"
)

// A moment is the mean of a product of spins, named by a set of bits. The
// Walsh–Hadamard transform of a joint law lists every moment of its two groups.

// Moments returns log Z, and writes ⟨x_i x_j⟩ and ⟨x_i⟩, laid out like m.Theta.
func (t *Trace) Moments(m ising.Model, moments []float64) (logZ float64) {
	logZ = t.transformJoints(m, 2)
	for k, spins := range statistics(m.N) {
		moments[k] = t.moment(spins)
	}
	return logZ
}

// transformJoints leaves the moments of up to so many spins in the joints.
func (t *Trace) transformJoints(m ising.Model, degree int) (logZ float64) {
	logZ = t.LogZ(m)
	t.joint(1)
	t.joint(2)
	t.pool.Each(3, func(_, g int) { transform(t.joints[g], degree) })
	return logZ
}

// statistics returns the spins whose product each parameter multiplies.
func statistics(n int) (sets []uint32) {
	for i := range n {
		for j := i + 1; j < n; j++ {
			sets = append(sets, 1<<i|1<<j)
		}
	}
	for i := range n {
		sets = append(sets, 1<<i)
	}
	return sets
}

// groupWithout returns a group that has none of the spins, or −1.
func (t *Trace) groupWithout(spins uint32) int {
	return slices.IndexFunc(t.groups[:], func(g group) bool { return g.part(spins) == 0 })
}

// moment returns the moment of spins that lie in at most two groups.
func (t *Trace) moment(spins uint32) float64 {
	g := t.groupWithout(spins)
	return t.entry(t.joints[g], g, spins)
}

// entry reads a transformed table from which group g was summed out.
func (t *Trace) entry(table blas64.General, g int, spins uint32) float64 {
	return table.Data[t.groups[previous(g)].part(spins)*table.Stride+t.groups[next(g)].part(spins)] / t.total
}

// transform replaces a table by its Walsh–Hadamard transform, but only at the
// entries with at most degree bits set in their row and column together.
func transform(table blas64.General, degree int) {
	for bit := 1; bit < table.Rows; bit *= 2 {
		for r := range table.Rows {
			// The bits below this one already name spins, not states.
			if r&bit == 0 && bits.OnesCount(uint(r&(bit-1))) <= degree {
				butterfly(row(table, r), row(table, r|bit))
			}
		}
	}
	for r := range table.Rows {
		if bits.OnesCount(uint(r)) > degree {
			continue
		}
		values := row(table, r)
		for bit := 1; bit < len(values); bit *= 2 {
			for lo := 0; lo < len(values); lo += 2 * bit {
				butterfly(values[lo:lo+bit], values[lo+bit:])
			}
		}
	}
}

func butterfly(up, down []float64) {
	down = down[:len(up)]
	for k := range up {
		up[k], down[k] = up[k]+down[k], up[k]-down[k]
	}
}

// Covariance writes the covariance of the statistics x_i x_j and x_i, which is
// the Hessian of log Z. It costs about as much as five calls of Moments.
func (t *Trace) Covariance(m ising.Model, covariance *mat.SymDense) {
	// Since x² = 1, a product of two statistics is one of at most four spins.
	t.transformJoints(m, 4)
	sets := statistics(m.N)
	means := make([]float64, len(sets))
	for u, spins := range sets {
		means[u] = t.moment(spins)
	}
	// Four spins in all three groups leave one alone in the second or the third.
	waiting := make([][][2]int, m.N) // by that spin
	for u := range sets {
		for v := u; v < len(sets); v++ {
			spins := sets[u] ^ sets[v]
			if t.groupWithout(spins) >= 0 {
				covariance.SetSym(u, v, t.moment(spins)-means[u]*means[v])
				continue
			}
			home := t.groups[1]
			if bits.OnesCount(uint(home.part(spins))) > 1 {
				home = t.groups[2]
			}
			alone := home.first + bits.TrailingZeros(uint(home.part(spins)))
			waiting[alone] = append(waiting[alone], [2]int{u, v})
		}
	}
	for g := 1; g < 3; g++ {
		var down blas64.General
		allocate(&down, t.groups[previous(g)], t.groups[next(g)])
		for k := range t.groups[g].size {
			t.sumOutWhere(g, func(state int) bool { return state>>k&1 == 1 }, down)
			transform(down, 3)
			for _, at := range waiting[t.groups[g].first+k] {
				// ⟨x·rest⟩ = ⟨rest⟩ − 2⟨[x = −1]·rest⟩
				u, v := at[0], at[1]
				spins := sets[u] ^ sets[v]
				moment := t.entry(t.joints[g], g, spins) - 2*t.entry(down, g, spins)
				covariance.SetSym(u, v, moment-means[u]*means[v])
			}
		}
	}
}

// countLaw returns the chance of each number of +1 spins, in the model last summed.
func (t *Trace) countLaw(n int) []float64 {
	law, table := make([]float64, n+1), t.joints[0]
	for downs := range t.groups[0].size + 1 {
		t.sumOutWhere(0, func(state int) bool { return bits.OnesCount(uint(state)) == downs }, table)
		for r := range table.Rows {
			for c, weight := range row(table, r) {
				law[n-downs-bits.OnesCount(uint(r))-bits.OnesCount(uint(c))] += weight / t.total
			}
		}
	}
	return law
}
