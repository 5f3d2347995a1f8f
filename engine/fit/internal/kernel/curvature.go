package kernel

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/ising"
)

// Curvature approximates the Hessian of each spin's own terms at m, which keeps
// the promise of Restrict. Row and column k of hessians[i] stand for the
// coupling to near[i][k], or for h_i where that is i; rows are a Stride apart.
// Spins whose matrix is nil are skipped. With covariates, near[i] starts with i,
// and m is the model last evaluated.
func (e *Evaluator) Curvature(m ising.Model, near [][]int32, hessians [][]float64) {
	if e.effects != nil {
		e.adjustedCurvature(m, near, hessians)
	} else {
		e.countCurvature(m, near, hessians)
	}
}

func (e *Evaluator) countCurvature(m ising.Model, near [][]int32, hessians [][]float64) {
	d := e.data
	byBand := [][][]float64{hessians}
	for range d.bands[1:] {
		own := make([][]float64, len(hessians))
		for i, hessian := range hessians {
			own[i] = slices.Clone(hessian)
		}
		byBand = append(byBand, own)
	}
	e.eachTask(func(w *worker, band, b int) {
		hessians := byBand[band]
		lo, hi := d.spinsOf(b)
		if !slices.ContainsFunc(hessians[lo:hi], func(h []float64) bool { return h != nil }) {
			return
		}
		w.load(d, m, e.effects, b, e.inputs[b])
		for _, hessian := range hessians[lo:hi] {
			clear(hessian)
		}
		var totals vec
		for _, s := range d.bands[band] {
			w.forward(s, nil, true)
			for i := lo; i < hi; i++ {
				if hessians[i] != nil {
					totals[i-lo] += w.addDifferences(s, i, near[i], hessians[i])
				}
			}
		}
		for i := lo; i < hi; i++ {
			if hessians[i] != nil {
				differencesToProducts(hessians[i], len(near[i]), totals[i-lo])
			}
		}
	})
	for _, own := range byBand[1:] {
		for i, hessian := range own {
			floats.Add(hessians[i], hessian)
		}
	}
}

// differencesToProducts uses Σ c·x_j·x_k = Σ c − 2·(the weight where they differ).
func differencesToProducts(hessian []float64, size int, total float64) {
	stride := Stride(size)
	for j := range size {
		clear(hessian[j*stride+size : (j+1)*stride])
		hessian[j*stride+j] = total
		for k := range j {
			product := total - 2*hessian[j*stride+k]
			hessian[j*stride+k], hessian[k*stride+j] = product, product
		}
	}
}
