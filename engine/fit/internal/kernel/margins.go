package kernel

import "isinglass/engine/ising"

// Term returns the cost's term at a margin, and the term's slope there.
func (d *Data) Term(margin float64) (term, slope float64) { return d.loss.at(margin) }

// EachMargin visits the margin of every term that counts, with the weight of its row. If there
// are more than mostRows distinct rows, it visits an even selection of about that many, which
// carry the weight of the others too, and reports false.
func (d *Data) EachMargin(m ising.Model, mostRows int, visit func(margin, weight float64)) (visitedAll bool) {
	stride := (d.rows + mostRows - 1) / mostRows
	effects := d.effectsAt(m)
	for i := range d.spins {
		field := d.fieldOn(m, effects, i)
		for _, slab := range d.slabs {
			for _, r := range slab.runs {
				rows := r.hi - r.lo
				visited := (rows + stride - 1) / stride
				weight := r.weight * float64(rows) / float64(visited)
				for row := r.lo; row < r.hi; row += stride {
					if d.keeps(row, i) {
						visit(d.margin(field, row), weight)
					}
				}
			}
		}
	}
	return stride == 1
}

// effectsAt returns the covariates' best effects for m, or nil if there are no covariates.
func (d *Data) effectsAt(m ising.Model) []effects {
	if len(d.Terms) == 0 {
		return nil
	}
	e := d.NewEvaluator(1)
	e.Cost(m)
	return e.effects
}

// localField is h_i + Σ_j J_ij x_j for one spin i, as a function of the row.
type localField struct {
	spin int
	h    float64
	// columns are the spins and the covariates' bits that have the couplings.
	columns   []int
	couplings []float64
}

func (d *Data) fieldOn(m ising.Model, effects []effects, i int) *localField {
	f := &localField{spin: i, h: m.Fields()[i]}
	for k := range m.N {
		if coupling := m.J(i, k); coupling != 0 {
			f.columns, f.couplings = append(f.columns, k), append(f.couplings, coupling)
		}
	}
	if effects != nil {
		f.h += effects[i].couplings[0]
		for b, coupling := range effects[i].couplings[1:] {
			f.columns, f.couplings = append(f.columns, m.N+b), append(f.couplings, coupling)
		}
	}
	return f
}

// margin returns x_i times the local field, in one row.
func (d *Data) margin(f *localField, row int) float64 {
	field := f.h
	for k, column := range f.columns {
		field += f.couplings[k] * d.spin(row, column)
	}
	return d.spin(row, f.spin) * field
}
