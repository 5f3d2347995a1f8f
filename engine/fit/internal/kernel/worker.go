package kernel

import (
	"math"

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
	sorter             sorter
}

// load reads block b's parameters and fills the tables of factors.
func (w *worker) load(d *Data, m ising.Model, b int, inputs *patterns) {
	lo, hi := d.spinsOf(b)
	w.data, w.block, w.used, w.inputs = d, b, hi-lo, inputs
	w.residuals = resized(w.residuals, min(d.rows, slabRows))
	w.couplings = resized(w.couplings, len(inputs.columns))
	clear(w.couplings)
	s := d.loss.steepness
	ones := vec{1, 1, 1, 1, 1, 1, 1, 1}
	allDown := ones
	w.fields, w.overflows = vec{}, false
	for lane := range w.used {
		h := m.Fields()[lo+lane]
		field, size := h, math.Abs(h)
		for k, j := range inputs.columns {
			coupling := m.J(lo+lane, int(j))
			w.couplings[k][lane] = coupling
			field -= coupling
			size += math.Abs(coupling)
		}
		w.fields[lane] = h
		allDown[lane] = math.Exp(-s * field)
		if !(s*size <= maxExponent) {
			w.overflows = true
		}
	}
	if w.overflows {
		return
	}
	w.factors = resized(w.factors, inputs.tableSize())
	for k, g := range inputs.groups {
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

// forward returns the block's cost on the slab. It gathers the residuals into
// sums, if given, and keeps them in w.residuals, if asked.
func (w *worker) forward(s slab, sums []vec, keepResiduals bool) float64 {
	if w.overflows {
		return w.forwardDirectly(s)
	}
	d, p := w.data, &w.pass
	*p = pass{
		panels: w.inputs.panels, indexStride: d.rows, tableStride: w.inputs.panelSize,
		factors: w.factors, sums: sums, residuals: w.residuals,
	}
	cost := 0.0
	for _, r := range s.runs {
		p.rows, p.weight = r.hi-r.lo, r.weight
		p.index, p.own, p.keep = w.inputs.index[r.lo:], d.own[w.block][r.lo:], d.keep[w.block][r.lo:]
		if keepResiduals {
			p.residuals, p.residualStride = w.residuals[r.lo-s.lo:], 1
		}
		cost = d.loss.addPass(cost, p, w.used)
	}
	return cost
}

// logProduct returns the log likelihood of the first lanes together.
func (p *pass) logProduct(used int) float64 {
	product, exponent := 1.0, int64(0)
	for lane, total := range p.total[:used] {
		bits := math.Float64bits(total)
		product *= math.Float64frombits(bits&(1<<52-1) | 1023<<52)
		exponent += p.exponent[lane] + int64(bits>>52) - 1023
	}
	return math.Log(product) + float64(exponent)*math.Ln2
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

// scatter gathers the kept residuals into w.sums, a panel at a time so that
// its tables stay in the cache.
func (w *worker) scatter(s slab, outputs *patterns) {
	p := &w.pass
	*p = pass{rows: s.hi - s.lo, residuals: w.residuals, residualStride: 1}
	for panel := range outputs.panels {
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
