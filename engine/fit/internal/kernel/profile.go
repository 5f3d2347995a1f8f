package kernel

import (
	"math"

	"isinglass/engine/ising"
)

// Profile returns how the cost changes when each offset is added to J_ij, or to
// h_i if j == i. Only the terms of those spins are visited.
func (d *Data) Profile(m ising.Model, i, j int, offsets []float64) []float64 {
	changes := make([]float64, len(offsets))
	d.addProfile(m, i, j, offsets, changes)
	if i != j {
		d.addProfile(m, j, i, offsets, changes)
	}
	return changes
}

// addProfile adds the change in spin i's terms. An offset t moves a margin by
// ±t, which multiplies exp(−s·margin) by a factor that all rows share.
func (d *Data) addProfile(m ising.Model, i, j int, offsets, changes []float64) {
	var near []int
	var couplings []float64
	for k := range m.N {
		if coupling := m.J(i, k); coupling != 0 {
			near, couplings = append(near, k), append(couplings, coupling)
		}
	}
	s := 1.0
	if d.loss == Logistic {
		s = 2
	}
	var factors [2][]float64 // less one; for margins that fall, and that rise
	for _, t := range offsets {
		factors[0], factors[1] = append(factors[0], math.Expm1(s*t)), append(factors[1], math.Expm1(-s*t))
	}
	products := make([]float64, len(offsets))
	for _, slab := range d.slabs {
		for _, r := range slab.runs {
			for k := range products {
				products[k] = 1
			}
			for row := r.lo; row < r.hi; row++ {
				if !d.keeps(row, i) {
					continue
				}
				field := m.Fields()[i]
				for k, other := range near {
					field += couplings[k] * d.spin(row, other)
				}
				direction := d.spin(row, i)
				margin := direction * field
				if j != i {
					direction *= d.spin(row, j)
				}
				factor := factors[int(direction+1)/2]
				if d.loss != Logistic {
					term := r.weight * math.Exp(-margin)
					for k, f := range factor {
						changes[k] += term * f
					}
					continue
				}
				miss := 1 / (1 + math.Exp(2*margin))
				for k, f := range factor {
					if products[k] *= 1 + miss*f; products[k] > 1e100 || products[k] < 1e-100 {
						changes[k] += r.weight * math.Log(products[k])
						products[k] = 1
					}
				}
			}
			for k, product := range products {
				changes[k] += r.weight * math.Log(product)
			}
		}
	}
}
