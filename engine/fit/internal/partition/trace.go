// Package partition sums exactly over all the states of an Ising model.
//
// A dense model needs no loop over its 2^N states. Split the spins into three
// groups, with states a, b and c. Let A(a, b) be exp of the energy inside the
// first group and between it and the second, and B(b, c) and C(c, a) likewise
// round the cycle. Then Z = trace(ABC), and the joint law of the first two groups
// is A ∘ (BC)ᵀ / Z. That is still 2^N multiplications, but in a matrix product.
package partition

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"

	"isinglass/engine/internal/threadpool"
	"isinglass/engine/ising"
)

// MaxSpins is the largest dense model that is summed. Each further spin doubles
// the work, and beyond this one Newton step would take about a second.
const MaxSpins = 27

const (
	// Factors below exp(negligible) are zero, so that no product of three is subnormal.
	negligible = -230
	// Above smallestTrace, all that those zeros leave out is lost in rounding.
	smallestTrace = 1e-70
)

// group is a range of spins. Bit k of its state is set where spin first+k is −1.
type group struct{ first, size int }

func (g group) states() int { return 1 << g.size }

// part returns the group's bits of a set of spins.
func (g group) part(spins uint32) int { return int(spins>>g.first) & (g.states() - 1) }

// Trace sums over the states of models of one size. It holds scratch memory, so
// one goroutine uses it at a time. Its results do not depend on the threads.
type Trace struct {
	pool   *threadpool.Pool
	groups [3]group
	// factors[g] has a row for each state of group g, and a column for each of the next.
	factors [3]blas64.General
	// frustrated is set if the three factors peak at states so much at odds that
	// their product underflows. They then hold energies, not their exponentials.
	frustrated bool
	// The weight of a state is exp(its energy − shift), and total is their sum.
	shift, total float64
	// joints[g] weighs the states of the other two groups, with group g summed
	// out; the previous group is in its rows, and the next in its columns.
	joints [3]blas64.General
}

// NewTrace prepares for models of n spins, at most MaxSpins.
func NewTrace(n, threads int) *Trace {
	const leastShared = 20 // below so many spins, waking a thread costs more than it saves
	if n < leastShared {
		threads = 1
	}
	t := &Trace{pool: threadpool.New(threads)}
	first := 0
	for g := range t.groups {
		t.groups[g] = group{first, (n + 2 - g) / 3}
		first += t.groups[g].size
	}
	return t
}

func next(g int) int     { return (g + 1) % 3 }
func previous(g int) int { return (g + 2) % 3 }

// allocate gives a matrix its memory, the first time that it is needed.
func allocate(m *blas64.General, rows, columns group) {
	if m.Data == nil {
		*m = newMatrix(rows.states(), columns.states())
	}
}

func newMatrix(rows, columns int) blas64.General {
	return blas64.General{Rows: rows, Cols: columns, Stride: columns, Data: make([]float64, rows*columns)}
}

func row(m blas64.General, r int) []float64 { return m.Data[r*m.Stride:][:m.Cols] }

// LogZ returns the log partition function of m, and leaves joints[0] filled in.
func (t *Trace) LogZ(m ising.Model) float64 {
	var peaks [3]float64
	t.pool.Each(3, func(_, g int) {
		t.fillEnergies(m, g)
		peaks[g] = exponentiate(t.factors[g].Data)
	})
	t.frustrated, t.shift = false, peaks[0]+peaks[1]+peaks[2]
	t.total = floats.SumCompensated(t.joint(0).Data)
	if t.total < smallestTrace {
		t.pool.Each(3, func(_, g int) { t.fillEnergies(m, g) })
		t.frustrated, t.shift = true, t.highestEnergy()
		t.total = floats.SumCompensated(t.joint(0).Data)
	}
	return t.shift + math.Log(t.total)
}

// fillEnergies sets factors[g] to the energy inside group g and between it and the next.
func (t *Trace) fillEnergies(m ising.Model, g int) {
	own, other := t.groups[g], t.groups[next(g)]
	allocate(&t.factors[g], own, other)
	pulls := make([]float64, other.size) // the fields that the row's state puts on the other group
	for state := range own.states() {
		spin := func(k int) float64 { return float64(1 - 2*(state>>k&1)) }
		inside := 0.0
		clear(pulls)
		for k := range own.size {
			i := own.first + k
			inside += spin(k) * m.Fields()[i]
			for l := range k {
				inside += spin(k) * spin(l) * m.J(i, own.first+l)
			}
			for l := range pulls {
				pulls[l] += spin(k) * m.J(i, other.first+l)
			}
		}
		// From all +1, flipping spin l costs twice its pull.
		energies := row(t.factors[g], state)
		energies[0] = inside + floats.Sum(pulls)
		for l, pull := range pulls {
			for column, energy := range energies[:1<<l] {
				energies[1<<l+column] = energy - 2*pull
			}
		}
	}
}

// exponentiate replaces each energy by exp(energy − peak), and returns the peak.
func exponentiate(energies []float64) (peak float64) {
	peak = floats.Max(energies)
	for k, energy := range energies {
		if energy-peak < negligible {
			energies[k] = 0
		} else {
			energies[k] = math.Exp(energy - peak)
		}
	}
	return peak
}

// joint fills in joints[g] and returns it.
func (t *Trace) joint(g int) blas64.General {
	allocate(&t.joints[g], t.groups[previous(g)], t.groups[next(g)])
	t.sumOut(t.factors[previous(g)], t.factors[g], t.factors[next(g)], t.joints[g])
	return t.joints[g]
}

// sumOutWhere writes a table like joints[g], over only some states of group g.
func (t *Trace) sumOutWhere(g int, wanted func(state int) bool, out blas64.General) {
	var states []int
	for state := range t.groups[g].states() {
		if wanted(state) {
			states = append(states, state)
		}
	}
	left, right := newMatrix(out.Rows, len(states)), newMatrix(len(states), out.Cols)
	for r := range left.Rows {
		from, to := row(t.factors[previous(g)], r), row(left, r)
		for k, state := range states {
			to[k] = from[state]
		}
	}
	for k, state := range states {
		copy(row(right, k), row(t.factors[g], state))
	}
	t.sumOut(left, right, t.factors[next(g)], out)
}

// sumOut writes (left·right) ∘ closingᵀ. It multiplies a row at a time, because
// gonum's Gemv is twice as quick as its Gemm, and starts no threads of its own.
func (t *Trace) sumOut(left, right, closing, out blas64.General) {
	if t.frustrated {
		t.sumOutEnergies(left, right, closing, out)
		return
	}
	height := min(16, out.Rows)
	t.pool.Each(out.Rows/height, func(_, band int) {
		top := band * height
		for r := top; r < top+height; r++ {
			blas64.Gemv(blas.Trans, 1, right, vector(row(left, r)), 0, vector(row(out, r)))
		}
		for c := range out.Cols {
			for r, factor := range row(closing, c)[top:][:height] {
				out.Data[(top+r)*out.Stride+c] *= factor
			}
		}
	})
}

func vector(values []float64) blas64.Vector {
	return blas64.Vector{N: len(values), Inc: 1, Data: values}
}
