package kernel

import (
	"math"
	"slices"

	"isinglass/engine/ising"
)

// maxExponent bounds s·(|h| + Σ|J|) for the tables: no entry, at most the
// square of that exponential, and no product can then overflow.
const maxExponent = 340

// worker is one thread's scratch memory, loaded with one block at a time.
type worker struct {
	data        *Data
	block, used int // used is the number of lanes that hold a spin
	inputs      *patterns
	fields      vec
	couplings   []vec // to each input column
	// overflows is set when the parameters are too large for tables of factors.
	overflows bool

	factors, residuals []vec
	sums               []vec // zero between evaluations
	small              [8]vec
	pass               pass
	outcomes           []outcome // of each run in a slab
	sorter             *sorter
}

// load reads block b's parameters and fills the tables of factors.
func (w *worker) load(d *Data, m ising.Model, effects []effects, b int, inputs *patterns) {
	lo, hi := d.spinsOf(b)
	w.data, w.block, w.used, w.inputs = d, b, hi-lo, inputs
	w.residuals = resized(w.residuals, min(d.rows, slabRows))
	w.couplings = resized(w.couplings, len(inputs.columns))
	clear(w.couplings)
	s := d.loss.steepness
	allDown := ones
	w.fields, w.overflows = vec{}, false
	for lane := range w.used {
		h := m.Fields()[lo+lane]
		var toBits []float64
		if effects != nil {
			own := effects[lo+lane].couplings
			h, toBits = h+own[0], own[1:]
		}
		sum, size := w.loadCouplings(m, toBits, lane)
		w.fields[lane] = h
		allDown[lane] = math.Exp(-s * (h - sum))
		if !(s*(math.Abs(h)+size) <= maxExponent) {
			w.overflows = true
		}
	}
	if !w.overflows {
		w.fillFactors(allDown)
	}
}

// loadCouplings reads one lane's couplings, and returns their sum and that of their sizes.
func (w *worker) loadCouplings(m ising.Model, toBits []float64, lane int) (sum, size float64) {
	i, couplings, theta := w.block*lanes+lane, w.couplings, m.Theta
	rowStart := m.Index(i, i+1) - (i + 1)
	for k, column := range w.inputs.columns {
		var coupling float64
		if j := int(column); j >= m.N {
			coupling = toBits[j-m.N]
		} else if j > i {
			coupling = theta[rowStart+j]
		} else if j < i {
			coupling = theta[m.Index(j, i)]
		}
		couplings[k][lane] = coupling
		sum += coupling
		size += math.Abs(coupling)
	}
	return sum, size
}

// fillFactors starts from exp(−s·f) with every column down. Turning column j up
// multiplies that by exp(−2s·J_ij).
func (w *worker) fillFactors(allDown vec) {
	s := w.data.loss.steepness
	w.factors = resized(w.factors, w.inputs.tableSize())
	for k, g := range w.inputs.groups {
		ratios := w.small[:g.width]
		for bit := range ratios {
			ratios[bit] = ones
			for lane, coupling := range &w.couplings[g.first+bit] {
				if coupling != 0 {
					ratios[bit][lane] = math.Exp(-2 * s * coupling)
				}
			}
		}
		table := g.in(w.factors)
		table[0] = ones
		if k == 0 {
			table[0] = allDown
		}
		active.expand(table, ratios)
	}
}

// gradient returns the block's cost on the slab, and gathers its residuals into
// w.sums for every column of outputs.
func (w *worker) gradient(s slab, outputs *patterns) float64 {
	if outputs != w.inputs || w.overflows {
		cost := w.forward(s, nil, true)
		w.scatter(s, outputs, outputs.panels)
		return cost
	}
	// The last panel is gathered on the way, and most small models have no other.
	last := outputs.panels - 1
	cost := w.forward(s, w.sums[last*outputs.panelSize:], last > 0)
	w.scatter(s, outputs, last)
	return cost
}

// forward returns the block's cost on the slab. It gathers the residuals into the
// last panel's sums, if given, and keeps them in w.residuals, if asked.
func (w *worker) forward(s slab, sums []vec, keepResiduals bool) float64 {
	if w.overflows {
		return w.forwardDirectly(s)
	}
	d, p, inputs := w.data, &w.pass, w.inputs
	*p = pass{rows: s.hi - s.lo, vectors: w.residuals, sums: sums, stores: keepResiduals}
	last := inputs.panels - 1
	for panel := range last {
		p.index, p.factors = inputs.index[panel*d.rows+s.lo:], w.factors[panel*inputs.panelSize:]
		active.multiply(p)
		p.chained = true
	}
	p.factors = w.factors[last*inputs.panelSize:]
	index, own, keep := inputs.index[last*d.rows:], d.own[w.block], d.keep[w.block]
	w.outcomes = slices.Grow(w.outcomes[:0], len(s.runs))[:len(s.runs)]
	for k, r := range s.runs {
		p.rows, p.weight, p.outcome = r.hi-r.lo, r.weight, &w.outcomes[k]
		p.index, p.own, p.keep, p.vectors = index[r.lo:], own[r.lo:], keep[r.lo:], w.residuals[r.lo-s.lo:]
		d.loss.pass(p)
	}
	// In a loop of their own, the logarithms overlap each other.
	cost := 0.0
	for k, r := range s.runs {
		cost += r.weight * d.loss.sum(&w.outcomes[k], w.used)
	}
	return cost
}

// forwardDirectly sums each field and takes its exponential: slow, but right
// for any parameters.
func (w *worker) forwardDirectly(s slab) float64 {
	d := w.data
	cost := 0.0
	for _, r := range s.runs {
		for row := r.lo; row < r.hi; row++ {
			field := w.fields
			for k, j := range w.inputs.columns {
				x := d.spin(row, int(j))
				for lane, coupling := range &w.couplings[k] {
					field[lane] += x * coupling
				}
			}
			residual := &w.residuals[row-s.lo]
			*residual = vec{}
			for lane := range w.used {
				if i := w.block*lanes + lane; d.keeps(row, i) {
					x := d.spin(row, i)
					term, slope := d.loss.at(x * field[lane])
					cost += r.weight * term
					residual[lane] = r.weight * x * slope
				}
			}
		}
	}
	return cost
}

func (d *Data) spin(row, i int) float64 { return float64(int(d.own[i/lanes][row]>>(i%lanes)&1)*2 - 1) }

func (d *Data) keeps(row, i int) bool { return d.keep[i/lanes][row]>>(i%lanes)&1 != 0 }

// scatter gathers the kept residuals into w.sums for the first panels, one at a
// time so that its tables stay in the cache.
func (w *worker) scatter(s slab, outputs *patterns, panels int) {
	p := &w.pass
	p.rows, p.vectors = s.hi-s.lo, w.residuals
	for panel := range panels {
		p.index, p.sums = outputs.index[panel*w.data.rows+s.lo:], w.sums[panel*outputs.panelSize:]
		active.scatter(p)
	}
}

// collect turns w.sums into Σ residual·x_j for each column, and clears them.
func (w *worker) collect(outputs *patterns, partials []vec) {
	var total vec
	for _, g := range outputs.groups {
		table, up := g.in(w.sums), w.small[:g.width]
		active.fold(table, up)
		total, table[0] = table[0], vec{}
		for bit, j := range outputs.columns[g.first:][:g.width] {
			for lane := range lanes {
				partials[j][lane] = 2*up[bit][lane] - total[lane]
			}
		}
	}
	for lane := range w.used {
		partials[w.block*lanes+lane][lane] = total[lane]
	}
}
