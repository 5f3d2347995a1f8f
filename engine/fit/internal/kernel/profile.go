package kernel

import (
	"math"

	"isinglass/engine/ising"
)

// Profile returns how the cost changes when each offset is added to J_ij, or to
// h_i if j == i. Only the terms of those spins are visited. The covariates' effects
// stay at their best values for m.
func (d *Data) Profile(m ising.Model, i, j int, offsets []float64) []float64 {
	changes := make([]float64, len(offsets))
	effects := d.effectsAt(m)
	d.addProfile(m, effects, i, j, offsets, changes)
	if i != j {
		d.addProfile(m, effects, j, i, offsets, changes)
	}
	return changes
}

// addProfile adds the change in spin i's terms. An offset t moves a margin by
// ±t, which multiplies exp(−s·margin) by a factor that all rows share.
func (d *Data) addProfile(m ising.Model, effects []effects, i, j int, offsets, changes []float64) {
	field := d.fieldOn(m, effects, i)
	var falling, rising []float64 // the growths for margins that fall, and that rise
	for _, t := range offsets {
		falling = append(falling, math.Expm1(d.loss.steepness*t))
		rising = append(rising, math.Expm1(-d.loss.steepness*t))
	}
	terms := make([]shiftedTerm, 0, min(d.rows, slabRows))
	for _, slab := range d.slabs {
		for _, r := range slab.runs {
			terms = terms[:0]
			for row := r.lo; row < r.hi; row++ {
				if !d.keeps(row, i) {
					continue
				}
				direction := d.spin(row, i)
				term := shiftedTerm{margin: d.margin(field, row), growths: rising}
				if j != i {
					direction *= d.spin(row, j)
				}
				if direction < 0 {
					term.growths = falling
				}
				terms = append(terms, term)
			}
			d.loss.addChanges(changes, terms, r.weight)
		}
	}
}

// shiftedTerm is a term whose exp(−s·margin) is multiplied by 1 + growths[k] at offset k.
type shiftedTerm struct {
	margin  float64
	growths []float64
}
