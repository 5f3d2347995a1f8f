package posterior

import (
	"encoding/binary"
	"math"
	"sync"

	"isinglass/engine/fit/internal/canonical"
	"isinglass/engine/fit/internal/covariate"
	"isinglass/engine/ising"
)

// Data is a set of samples laid out for sorting and counting. It does not
// change after NewData.
type Data struct {
	// columns counts the spins, and then the bits of the covariates' terms.
	spins, columns int
	terms          covariate.Terms
	// effective is the number of independent samples that the data are worth, and worth is the part of it that a
	// count of 1 stands for.
	effective, worth float64
	// weighted is set if the rows' counts stand for weights. They are then too large for countUp, which counts in
	// bytes, to be quick.
	weighted bool
	// moments holds ⟨x_i x_j⟩ in place of J, and ⟨x_i⟩ in place of h.
	moments  ising.Model
	distinct *ising.Samples
	counts   []int // of each distinct row
	// An octet is eight spins in a byte. byRow holds each row's octets together,
	// and byOctet each octet's rows, padded to a multiple of eight.
	octets  int
	byRow   []uint8
	byOctet [][]uint8
	// ranks gives each spin's place in the canonical order. Only ties need it.
	ranks func() []int
}

// NewData lays out the samples, whose last columns are the bits of any covariates' terms. moments holds the
// samples' ⟨x_i x_j⟩ and ⟨x_i⟩ in the shape of a model, and effective is the number of independent samples that
// they are worth.
func NewData(samples *ising.Samples, moments ising.Model, effective float64, terms covariate.Terms) *Data {
	distinct := samples.Distinct()
	rows := distinct.Rows()
	d := &Data{
		spins: samples.Spins() - terms.Bits(), columns: samples.Spins(), terms: terms,
		effective: effective, worth: effective / float64(samples.Total()),
		moments: moments, distinct: distinct, octets: (samples.Spins() + 7) / 8,
	}
	const largeCount = 32
	d.weighted = d.worth < 1 && samples.Total() > largeCount*rows
	d.ranks = sync.OnceValue(func() []int { return canonical.ColumnRanks(distinct) })
	d.counts, d.byRow = make([]int, rows), make([]uint8, rows*d.octets)
	for range d.octets {
		d.byOctet = append(d.byOctet, make([]uint8, (rows+7)&^7))
	}
	for row := range rows {
		d.counts[row] = distinct.Count(row)
		words := distinct.Row(row)
		for k := range d.octets {
			octet := uint8(words[k/8] >> (k % 8 * 8))
			d.byRow[row*d.octets+k], d.byOctet[k][row] = octet, octet
		}
	}
	return d
}

// sum returns Σ x_i x_j over the samples, or Σ x_i if j == i.
func (d *Data) sum(i, j int) float64 {
	return d.worth * math.Round(float64(d.distinct.Total())*d.moments.Theta[d.moments.Index(i, j)])
}

// pairRank numbers the pairs in an order that depends only on the data.
func (d *Data) pairRank(i, j int) int {
	ranks := d.ranks()
	return min(ranks[i], ranks[j])*d.columns + max(ranks[i], ranks[j])
}

// gather sets bit k of keys[row] to the row's spin spins[k], for up to eight
// spins. It handles eight rows at a time, one in each byte of a word.
func (d *Data) gather(keys []uint8, spins []int) {
	const lowBits = 0x0101010101010101
	clear(keys)
	for k, spin := range spins {
		from, to := uint(spin)%8, uint(k)%8
		octets := d.byOctet[spin/8][:len(keys)]
		for row := 0; row <= len(keys)-8; row += 8 {
			key := keys[row : row+8 : row+8]
			up := binary.LittleEndian.Uint64(octets[row:row+8:row+8]) >> from & lowBits
			binary.LittleEndian.PutUint64(key, binary.LittleEndian.Uint64(key)|up<<to)
		}
	}
}

// spread[octet] holds bit k of the octet in byte k, so that one addition counts eight spins.
var spread = func() (words [256]uint64) {
	for octet := range words {
		for k := range 8 {
			words[octet] |= uint64(octet>>k&1) << (8 * k)
		}
	}
	return words
}()

// countUp counts how often each spin is +1, in as many of the rows as it can without overflowing a byte, and
// returns the remaining rows. tally gets one byte for each spin, which times the returned weight is the spin's
// count.
func (d *Data) countUp(rows []int32, tally []uint64) (rest []int32, weight float64) {
	first := d.counts[rows[0]]
	if first > math.MaxUint8 || len(rows) == 1 {
		for k, octet := range d.byRow[int(rows[0])*d.octets:][:len(tally)] {
			tally[k] = spread[octet]
		}
		return rows[1:], float64(first)
	}
	clear(tally)
	room := math.MaxUint8
	// Taking four rows at once saves stores.
	octetsOf := func(row int32) []uint8 { return d.byRow[int(row)*d.octets:][:len(tally)] }
	for len(rows) >= 4 {
		a, b, c, e := d.counts[rows[0]], d.counts[rows[1]], d.counts[rows[2]], d.counts[rows[3]]
		if a+b+c+e > room {
			break
		}
		w, x, y, z := octetsOf(rows[0]), octetsOf(rows[1]), octetsOf(rows[2]), octetsOf(rows[3])
		if a+b+c+e == 4 { // the usual case: each row is one sample
			for k := range tally {
				tally[k] += spread[w[k]] + spread[x[k]] + spread[y[k]] + spread[z[k]]
			}
		} else {
			for k := range tally {
				tally[k] += spread[w[k]]*uint64(a) + spread[x[k]]*uint64(b) + spread[y[k]]*uint64(c) + spread[z[k]]*uint64(e)
			}
		}
		rows, room = rows[4:], room-(a+b+c+e)
	}
	for len(rows) > 0 && d.counts[rows[0]] <= room {
		count := d.counts[rows[0]]
		for k, octet := range d.byRow[int(rows[0])*d.octets:][:len(tally)] {
			tally[k] += spread[octet] * uint64(count)
		}
		rows, room = rows[1:], room-count
	}
	return rows, 1
}

// upValues[octet] holds its bits as 0 and 1.
var upValues = func() (values [256][8]float64) {
	for octet := range values {
		for k := range 8 {
			values[octet][k] = float64(octet >> k & 1)
		}
	}
	return values
}()

// sumUp sets sums[j] to the total count of the rows in which spin j is +1.
func (d *Data) sumUp(rows []int32, sums []float64) {
	for k, octets := range d.byOctet {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64 // scalars stay in registers
		for _, row := range rows {
			up, count := &upValues[octets[row]], float64(d.counts[row])
			s0, s1, s2, s3 = s0+count*up[0], s1+count*up[1], s2+count*up[2], s3+count*up[3]
			s4, s5, s6, s7 = s4+count*up[4], s5+count*up[5], s6+count*up[6], s7+count*up[7]
		}
		*(*[8]float64)(sums[8*k:]) = [8]float64{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}
