package kernel

import (
	"math/bits"
	"slices"
)

// dropFlipsIntoData clears the keep bit of every term whose flip is a row too.
// A row's hash is the XOR of one key for each up spin, so a flip is one XOR.
func (d *Data) dropFlipsIntoData() {
	key := func(spin int) uint64 {
		x := uint64(spin+1) * 0x9e3779b97f4a7c15
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		return (x ^ x>>27) * 0x94d049bb133111eb
	}
	shift := bits.LeadingZeros64(uint64(4*d.rows + 1))
	slots := make([]int32, 1<<(64-shift))
	hashes := make([]uint64, d.rows)
	for row := range d.rows {
		for w, word := range d.row(row) {
			for ; word != 0; word &= word - 1 {
				hashes[row] ^= key(64*w + bits.TrailingZeros64(word))
			}
		}
		slot := int(hashes[row] >> shift)
		for slots[slot] != 0 {
			slot = (slot + 1) & (len(slots) - 1)
		}
		slots[slot] = int32(row + 1)
	}
	flipped := make([]uint64, d.words)
	flipIsRow := func(row, spin int) bool {
		hash := hashes[row] ^ key(spin)
		for slot := int(hash >> shift); slots[slot] != 0; slot = (slot + 1) & (len(slots) - 1) {
			if other := int(slots[slot]) - 1; hashes[other] == hash {
				copy(flipped, d.row(row))
				flipped[spin/64] ^= 1 << (spin % 64)
				if slices.Equal(flipped, d.row(other)) {
					return true
				}
			}
		}
		return false
	}
	for b := range d.keep {
		d.keep[b] = slices.Clone(d.keep[b])
	}
	d.kept = 0
	for _, s := range d.slabs {
		for _, r := range s.runs {
			for row := r.lo; row < r.hi; row++ {
				for spin := range d.spins {
					if flipIsRow(row, spin) {
						d.keep[spin/lanes][row] &^= 1 << (spin % lanes)
					} else {
						d.kept += r.weight / float64(d.spins)
					}
				}
			}
		}
	}
}
