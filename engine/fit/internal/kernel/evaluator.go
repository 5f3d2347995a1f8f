package kernel

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/internal/threadpool"
	"isinglass/engine/ising"
)

// Below sparseFrom spins, skipping columns saves less than planning it costs.
const sparseFrom = 48

// Evaluator computes costs and derivatives on one Data. It holds scratch
// memory, so one goroutine uses it at a time.
type Evaluator struct {
	// Pool does the work, and may be borrowed between evaluations.
	Pool *threadpool.Pool
	// Confined is for a fit whose zero couplings will stay zero. Their derivatives,
	// which are most of the work, are then left stale.
	Confined bool
	// EffectTolerance is the gradient that may be left in the covariates' effects.
	EffectTolerance float64

	data *Data
	// inputs[b] are the columns that the spins of block b may be coupled to.
	inputs []*patterns
	costs  []float64 // by band, then block
	// partials[b*columns+j][lane] is the derivative of spin i's terms, i = 8b + lane,
	// with respect to J_ij, or to h_i where j = i. Each band after the first has
	// its own copy further on, which is added to that.
	partials []vec
	workers  []worker
	// effects has an entry for each spin, or none without covariates.
	effects []effects
}

// NewEvaluator returns an evaluator that uses at most the given threads.
func (d *Data) NewEvaluator(threads int) *Evaluator {
	// Waking a second thread costs about as much as this many look-ups.
	const minShared = 150_000
	blocks := d.blocks()
	tasks := blocks * len(d.bands)
	if blocks*d.rows*d.all.panels < minShared {
		threads = 1
	}
	threads = max(1, min(threads, tasks))
	return &Evaluator{
		Pool:     threadpool.New(threads),
		data:     d,
		inputs:   slices.Repeat([]*patterns{d.all}, blocks),
		costs:    make([]float64, tasks),
		partials: resized(nil, tasks*d.columns),
		effects:  d.newEffects(), EffectTolerance: 1e-10,
		workers: make([]worker, threads),
	}
}

func (e *Evaluator) eachBlock(do func(b int)) {
	e.Pool.Each(len(e.inputs), func(_, b int) { do(b) })
}

// eachTask calls do for every block in every band.
func (e *Evaluator) eachTask(do func(w *worker, band, b int)) {
	blocks := len(e.inputs)
	e.Pool.Each(len(e.costs), func(thread, task int) { do(&e.workers[thread], task/blocks, task%blocks) })
}

// spinsOf returns the range of spins in block b.
func (d *Data) spinsOf(b int) (lo, hi int) { return b * lanes, min((b+1)*lanes, d.spins) }

// Cost returns the cost at m. It is +Inf or NaN where MPF overflows.
func (e *Evaluator) Cost(m ising.Model) float64 {
	e.cover(m)
	return e.evaluate(m, costOnly)
}

// Gradient returns the cost at m and writes its gradient, laid out like m.Theta.
func (e *Evaluator) Gradient(m ising.Model, gradient []float64) float64 {
	e.cover(m)
	cost := e.evaluate(m, everyColumn)
	e.Assemble(gradient)
	return cost
}

// Restrict promises that, until the next Restrict, Cost or Gradient, each spin
// i is coupled only to near[i].
func (e *Evaluator) Restrict(near [][]int32) {
	if e.data.spins < sparseFrom {
		return
	}
	e.eachBlock(func(b int) {
		lo, hi := e.data.spinsOf(b)
		columns := slices.Concat(near[lo:hi]...)
		slices.Sort(columns)
		e.plan(b, slices.Compact(columns))
	})
}

// Restricted returns the cost at m, which keeps the promise of Restrict, and
// makes Partial valid for the pairs named there; or for all pairs, if complete.
func (e *Evaluator) Restricted(m ising.Model, complete bool) float64 {
	if complete {
		return e.evaluate(m, everyColumn)
	}
	return e.evaluate(m, inputColumns)
}

// Dense says whether Restricted is complete even when not asked to be.
func (e *Evaluator) Dense() bool {
	return !slices.ContainsFunc(e.inputs, func(p *patterns) bool { return p != e.data.all })
}

// Partial returns the derivative of spin i's terms alone with respect to J_ij,
// or to h_i if j == i.
func (e *Evaluator) Partial(i, j int) float64 {
	return e.partials[uint(i)/lanes*uint(e.data.columns)+uint(j)][uint(i)%lanes]
}

// Partials sets out[k] to Partial(i, columns[k]).
func (e *Evaluator) Partials(i int, columns []int32, out []float64) {
	block, lane := e.partials[i/lanes*e.data.columns:], uint(i)%lanes
	for k, j := range columns {
		out[k] = block[j][lane]
	}
}

// Assemble writes the gradient of the last complete evaluation.
func (e *Evaluator) Assemble(gradient []float64) {
	m := ising.Model{N: e.data.spins, Theta: gradient}
	e.eachBlock(func(b int) {
		for i, hi := e.data.spinsOf(b); i < hi; i++ {
			m.Fields()[i] = e.Partial(i, i)
			start := m.Index(i, i+1) - (i + 1)
			for j := i + 1; j < m.N; j++ {
				gradient[start+j] = e.Partial(i, j) + e.Partial(j, i)
			}
		}
	})
}

// cover makes each block's inputs the columns that m couples it to.
func (e *Evaluator) cover(m ising.Model) {
	if m.N < sparseFrom {
		return
	}
	e.eachBlock(func(b int) {
		var columns []int32
		lo, hi := e.data.spinsOf(b)
		for j := range m.N {
			for i := lo; i < hi; i++ {
				if m.J(i, j) != 0 {
					columns = append(columns, int32(j))
					break
				}
			}
		}
		e.plan(b, columns)
	})
}

func (e *Evaluator) plan(b int, columns []int32) {
	columns = append(columns, e.data.bitColumns...)
	switch {
	case 5*panelsFor(len(columns), e.data.rows) > 3*e.data.all.panels:
		e.inputs[b] = e.data.all
	case !slices.Equal(columns, e.inputs[b].columns):
		e.inputs[b] = e.data.newPatterns(columns)
	}
}

// reach says which derivatives an evaluation computes.
type reach int

const (
	costOnly reach = iota
	inputColumns
	everyColumn
)

func (e *Evaluator) evaluate(m ising.Model, want reach) float64 {
	if e.effects != nil {
		return e.evaluateAdjusted(m, want)
	}
	return e.sumTerms(m, want)
}

// sumTerms goes through the rows once, with the covariates' effects as they are.
func (e *Evaluator) sumTerms(m ising.Model, want reach) float64 {
	d, blocks := e.data, len(e.inputs)
	first, later := e.partials[:blocks*d.columns], e.partials[blocks*d.columns:]
	clear(later)
	e.eachTask(func(w *worker, band, b int) {
		inputs, outputs := e.inputs[b], e.inputs[b]
		if want == everyColumn && !e.Confined {
			outputs = d.all
		}
		w.load(d, m, e.effects, b, inputs)
		w.sums = resized(w.sums, outputs.tableSize())
		cost := 0.0
		for _, s := range d.bands[band] {
			if want == costOnly {
				cost += w.forward(s, nil, false)
			} else {
				cost += w.gradient(s, outputs)
			}
		}
		task := band*blocks + b
		e.costs[task] = cost
		if want != costOnly {
			w.collect(outputs, e.partials[task*d.columns:][:d.columns])
		}
	})
	for k := range later {
		floats.Add(first[k%len(first)][:], later[k][:])
	}
	total := 0.0
	for _, cost := range e.costs {
		total += cost
	}
	return total
}
