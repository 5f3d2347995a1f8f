package kernel

import (
	"math"
	"math/bits"
)

// portable is the pure Go twin of the assembly. The lanes are spelled out
// because the compiler keeps scalars in registers, but not arrays.
var portable = routines{
	name:             "go",
	multiply:         multiplyGo,
	logistic:         logisticGo,
	flow:             flowGo,
	scatter:          scatterGo,
	expand:           expandGo,
	fold:             foldGo,
	addTwo:           addTwoGo,
	combineRows:      combineRowsGo,
	countDifferences: countDifferencesGo,
	transpose:        transposeGo,
	exp:              expGo,
	logCosh:          logCoshGo,
	addCounts:        addCountsGo,
}

// chunkRows rows go through each stage together, which keeps the loops tight
// and their data in the cache.
const chunkRows = 64

// products sets t to the product so far of the rows from lo on.
func (p *pass) products(t []vec, lo int) {
	tables, earlier := p.factors, &ones
	for row, e := range p.index[lo:][:len(t)] {
		a, b, c, d := &tables[e[0]/lanes], &tables[e[1]/lanes], &tables[e[2]/lanes], &tables[e[3]/lanes]
		if p.chained {
			earlier = &p.vectors[lo+row]
		}
		v := &t[row]
		v[0], v[1] = earlier[0]*a[0]*b[0]*c[0]*d[0], earlier[1]*a[1]*b[1]*c[1]*d[1]
		v[2], v[3] = earlier[2]*a[2]*b[2]*c[2]*d[2], earlier[3]*a[3]*b[3]*c[3]*d[3]
		v[4], v[5] = earlier[4]*a[4]*b[4]*c[4]*d[4], earlier[5]*a[5]*b[5]*c[5]*d[5]
		v[6], v[7] = earlier[6]*a[6]*b[6]*c[6]*d[6], earlier[7]*a[7]*b[7]*c[7]*d[7]
	}
}

func multiplyGo(p *pass) { p.products(p.vectors[:p.rows], 0) }

// deliver stores and gathers the residuals of the rows from lo on.
func (p *pass) deliver(residuals []vec, lo int) {
	if p.stores {
		copy(p.vectors[lo:], residuals)
	}
	if len(p.sums) > 0 {
		gather(p.sums, p.index[lo:], residuals)
	}
}

func gather(sums []vec, index []entries, residuals []vec) {
	for row, e := range index[:len(residuals)] {
		r := &residuals[row]
		r0, r1, r2, r3, r4, r5, r6, r7 := r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7]
		a, b, c, d := &sums[e[0]/lanes], &sums[e[1]/lanes], &sums[e[2]/lanes], &sums[e[3]/lanes]
		a[0], a[1], a[2], a[3] = a[0]+r0, a[1]+r1, a[2]+r2, a[3]+r3
		a[4], a[5], a[6], a[7] = a[4]+r4, a[5]+r5, a[6]+r6, a[7]+r7
		b[0], b[1], b[2], b[3] = b[0]+r0, b[1]+r1, b[2]+r2, b[3]+r3
		b[4], b[5], b[6], b[7] = b[4]+r4, b[5]+r5, b[6]+r6, b[7]+r7
		c[0], c[1], c[2], c[3] = c[0]+r0, c[1]+r1, c[2]+r2, c[3]+r3
		c[4], c[5], c[6], c[7] = c[4]+r4, c[5]+r5, c[6]+r6, c[7]+r7
		d[0], d[1], d[2], d[3] = d[0]+r0, d[1]+r1, d[2]+r2, d[3]+r3
		d[4], d[5], d[6], d[7] = d[4]+r4, d[5]+r5, d[6]+r6, d[7]+r7
	}
}

// bitValues[b][lane] is bit lane of b as 0 or 1. Spins are unpredictable, so
// multiplying by them beats branching on them.
var bitValues = func() (values [256]vec) {
	for b := range values {
		for lane := range lanes {
			values[b][lane] = float64(b >> lane & 1)
		}
	}
	return values
}()

func logisticGo(p *pass) {
	// One likelihood is at least exp(−maxExponent), so this cannot underflow.
	const renormaliseBelow = 1e-150
	var chunk [chunkRows]vec
	*p.outcome = outcome{total: ones}
	scale := 2 * p.weight
	for lo := 0; lo < p.rows; lo += chunkRows {
		t := chunk[:min(chunkRows, p.rows-lo)]
		p.products(t, lo)
		own := p.own[lo:][:len(t)]
		for lane := range lanes {
			product := p.outcome.total[lane]
			for row, spins := range own {
				up, down := bitValues[spins][lane], bitValues[^spins][lane]
				odds := t[row][lane]
				q := 1 / (1 + odds)
				t[row][lane] = (down - up*odds) * q * scale
				product *= (up + down*odds) * q
				if product < renormaliseBelow {
					product *= 0x1p500
					p.outcome.exponent[lane] -= 500
				}
			}
			p.outcome.total[lane] = product
		}
		p.deliver(t, lo)
	}
	for lane, total := range p.outcome.total {
		fraction, exponent := math.Frexp(total)
		p.outcome.total[lane] = 2 * fraction
		p.outcome.exponent[lane] += int64(exponent - 1)
	}
}

func flowGo(p *pass) {
	var chunk [chunkRows]vec
	p.outcome.total = vec{}
	weight := p.weight
	for lo := 0; lo < p.rows; lo += chunkRows {
		t := chunk[:min(chunkRows, p.rows-lo)]
		p.products(t, lo)
		own, keep := p.own[lo:][:len(t)], p.keep[lo:][:len(t)]
		for lane := range lanes {
			total := 0.0
			for row, spins := range own {
				odds := t[row][lane]
				up, down := bitValues[spins&keep[row]][lane]*odds, bitValues[^spins&keep[row]][lane]/odds
				total += up + down
				t[row][lane] = (down - up) * weight
			}
			p.outcome.total[lane] += total
		}
		p.deliver(t, lo)
	}
}

func scatterGo(p *pass) { gather(p.sums, p.index, p.vectors[:p.rows]) }

func expandGo(table, ratios []vec) {
	for k := range ratios {
		r, upper := &ratios[k], table[1<<k:2<<k]
		for at := range upper {
			from, to := &table[at], &upper[at]
			to[0], to[1], to[2], to[3] = from[0]*r[0], from[1]*r[1], from[2]*r[2], from[3]*r[3]
			to[4], to[5], to[6], to[7] = from[4]*r[4], from[5]*r[5], from[6]*r[6], from[7]*r[7]
		}
	}
}

func foldGo(table, up []vec) {
	for k := len(up) - 1; k >= 0; k-- {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		upper := table[1<<k : 2<<k]
		for at := range upper {
			from, to := &upper[at], &table[at]
			s0, s1, s2, s3, s4, s5, s6, s7 = s0+from[0], s1+from[1], s2+from[2], s3+from[3], s4+from[4], s5+from[5], s6+from[6], s7+from[7]
			to[0], to[1], to[2], to[3] = to[0]+from[0], to[1]+from[1], to[2]+from[2], to[3]+from[3]
			to[4], to[5], to[6], to[7] = to[4]+from[4], to[5]+from[5], to[6]+from[6], to[7]+from[7]
		}
		clear(upper)
		up[k] = vec{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}

func addTwoGo(dst, x, y []float64, a, b float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for k := range dst {
		dst[k] += a*x[k] + b*y[k]
	}
}

func combineRowsGo(dst, matrix []float64, rows []int32, amounts []float64) {
	for column := 0; column < len(dst); column += 4 {
		var s0, s1, s2, s3 float64
		for _, k := range rows {
			amount, x := amounts[k], (*[4]float64)(matrix[int(k)*len(dst)+column:])
			s0, s1, s2, s3 = s0+amount*x[0], s1+amount*x[1], s2+amount*x[2], s3+amount*x[3]
		}
		*(*[4]float64)(dst[column:]) = [4]float64{s0, s1, s2, s3}
	}
}

func countDifferencesGo(sums []float64, stride int, columns []uint64, weight float64) {
	for j, a := range columns {
		row := sums[j*stride:][:j]
		for k, b := range columns[:j] {
			row[k] += weight * byteValues[uint8(bits.OnesCount64(a^b))]
		}
	}
}

// transposeGo swaps ever smaller off-diagonal squares.
func transposeGo(words *[64]uint64) {
	mask := uint64(math.MaxUint32)
	for size := 32; size > 0; size /= 2 {
		for k := 0; k < 64; k = (k + size + 1) &^ size {
			swap := (words[k]>>(size&63) ^ words[(k+size)&63]) & mask
			words[k] ^= swap << (size & 63)
			words[(k+size)&63] ^= swap
		}
		mask ^= mask << (size / 2)
	}
}
