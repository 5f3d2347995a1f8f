package kernel

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/ising"
)

// A spin's Hessian is Σ_rows c·x·xᵀ, with c the term's second derivative. Rows
// are sorted into levels of nearly equal c, and each level takes its mean. What
// remains is counting bits, 64 rows at a time, and the result is still a sum of
// the same squares, each within a factor 1.5 of its true weight.
const (
	levelShift = 51 // keeps a float's exponent and one bit: two levels an octave
	levels     = 48
)

// Curvature approximates the Hessian of each spin's own terms at m, which keeps
// the promise of Restrict. Row and column k of hessians[i] stand for the
// coupling to near[i][k], or for h_i where that is i; rows are a Stride apart.
// Spins whose matrix is nil are skipped.
func (e *Evaluator) Curvature(m ising.Model, near [][]int32, hessians [][]float64) {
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
		w.load(d, m, b, e.inputs[b])
		for _, hessian := range hessians[lo:hi] {
			clear(hessian)
		}
		var totals vec
		for _, s := range d.bands[band] {
			w.forward(s, nil, true)
			top := w.residualsToCurvatures(s)
			for i := lo; i < hi; i++ {
				if hessians[i] != nil {
					totals[i-lo] += w.sorter.sort(w.residuals[:s.hi-s.lo], i-lo, top[i-lo])
					w.sorter.count(d, s, i, near[i], hessians[i])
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

// residualsToCurvatures converts w.residuals in place and returns the bits of
// each lane's largest value.
func (w *worker) residualsToCurvatures(s slab) (top [lanes]uint64) {
	for _, r := range s.runs {
		linear, quadratic := w.data.loss.curvature(r.weight)
		rows := w.residuals[r.lo-s.lo : r.hi-s.lo]
		for row := range rows {
			for lane := range lanes {
				size := math.Abs(rows[row][lane])
				c := math.Abs(size * (linear - quadratic*size))
				rows[row][lane] = c
				top[lane] = max(top[lane], math.Float64bits(c))
			}
		}
	}
	return top
}

// sorter arranges a slab's rows into batches of at most 64 rows of one level.
type sorter struct {
	level   []uint8
	order   []uint16
	batches []batch
	columns []uint64
	square  [64]uint64
}

type batch struct {
	lo, hi int // in order
	weight float64
}

// sort batches the rows by one lane's curvature and returns its sum.
func (s *sorter) sort(curvatures []vec, lane int, top uint64) (total float64) {
	s.level = slices.Grow(s.level[:0], len(curvatures))[:len(curvatures)]
	s.order = slices.Grow(s.order[:0], len(curvatures))[:len(curvatures)]
	var sizes, next [64]int
	var sums [64]float64
	for row := range curvatures {
		c := curvatures[row][lane&(lanes-1)]
		level := min(top>>levelShift-math.Float64bits(c)>>levelShift, levels-1) & 63
		s.level[row] = uint8(level)
		sizes[level]++
		sums[level] += c
	}
	s.batches = s.batches[:0]
	start := 0
	for level, size := range sizes[:levels] {
		next[level] = start
		for lo := start; lo < start+size; lo += 64 {
			s.batches = append(s.batches, batch{lo, min(lo+64, start+size), sums[level] / float64(size)})
		}
		start += size
		total += sums[level]
	}
	for row, level := range s.level {
		s.order[next[level&63]] = uint16(row)
		next[level&63]++
	}
	return total
}

// count adds, below the diagonal, the weight of the rows in which two of the
// columns differ. The spin's own column stands for the constant +1. Columns
// other than it come in rising order, so each word is transposed once.
func (s *sorter) count(d *Data, in slab, spin int, near []int32, sums []float64) {
	stride := Stride(len(near))
	s.columns = slices.Grow(s.columns[:0], stride)[:len(near)]
	bits := d.bits[in.lo*d.words:]
	square := &s.square
	for _, b := range s.batches {
		loaded := -1
		for k, j := range near {
			if int(j) == spin {
				s.columns[k] = math.MaxUint64 >> (64 - (b.hi - b.lo))
				continue
			}
			if word := int(j >> 6); word != loaded {
				for at, row := range s.order[b.lo:b.hi] {
					square[at&63] = bits[int(row)*d.words+word]
				}
				clear(square[b.hi-b.lo:])
				active.transpose(square)
				loaded = word
			}
			s.columns[k] = square[j&63]
		}
		active.countDifferences(sums, stride, s.columns, b.weight)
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
