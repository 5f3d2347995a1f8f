// Package canonical orders the columns and rows of a table by their contents
// alone. A tie that is broken in this order, or a random choice that is made in
// it, comes out the same however the table was shuffled.
//
// The method is colour refinement (the Weisfeiler-Leman algorithm): a row is
// hashed from the columns that are +1 in it, and a column from the rows in which
// it is +1, over and over. The hashes are sums, so no order enters them.
package canonical

import (
	"cmp"
	"math/bits"
	"slices"

	"isinglass/engine/ising"
)

// ColumnRanks returns each column's place in the canonical order. Columns that
// the data cannot tell apart, such as equal ones, keep the order that they have.
func ColumnRanks(s *ising.Samples) []int {
	hashes := columnHashes(s)
	order := make([]int, len(hashes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(hashes[a], hashes[b]) })
	ranks := make([]int, len(order))
	for rank, i := range order {
		ranks[i] = rank
	}
	return ranks
}

// RowOrder lists the numbers of the rows in canonical order. Equal rows are adjacent.
func RowOrder(s *ising.Samples) []int {
	type hashedRow struct {
		hash uint64
		row  int
	}
	// Ranks, unlike hashes, differ for every column, so unequal rows do not tie.
	columns := make([]uint64, s.Spins())
	for i, rank := range ColumnRanks(s) {
		columns[i] = mix(uint64(rank))
	}
	rows := make([]hashedRow, s.Rows())
	for d := range rows {
		rows[d] = hashedRow{rowHash(s.Row(d), columns), d}
	}
	slices.SortFunc(rows, func(a, b hashedRow) int { return cmp.Compare(a.hash, b.hash) })
	order := make([]int, len(rows))
	for k, r := range rows {
		order[k] = r.row
	}
	return order
}

// columnHashes refines the hashes until a round tells no more columns apart.
func columnHashes(s *ising.Samples) []uint64 {
	hashes := slices.Repeat([]uint64{mix(0)}, s.Spins())
	for classes := 1; classes < len(hashes); {
		hashes = refined(s, hashes)
		before := classes
		classes = len(slices.Compact(slices.Sorted(slices.Values(hashes))))
		if classes <= before {
			break
		}
	}
	return hashes
}

// refined is one round of colour refinement. A row with a count of n adds as much as n equal rows.
func refined(s *ising.Samples, hashes []uint64) []uint64 {
	next := slices.Clone(hashes)
	for d := range s.Rows() {
		term := rowHash(s.Row(d), hashes) * uint64(s.Count(d))
		for w, up := range s.Row(d) {
			for ; up != 0; up &= up - 1 {
				next[64*w+bits.TrailingZeros64(up)] += term
			}
		}
	}
	for i, sum := range next {
		next[i] = mix(sum)
	}
	return next
}

func rowHash(row, columnHashes []uint64) uint64 {
	var sum uint64
	for w, up := range row {
		for ; up != 0; up &= up - 1 {
			sum += columnHashes[64*w+bits.TrailingZeros64(up)]
		}
	}
	return mix(sum)
}

// mix scrambles the bits of x. It is a step of the generator SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
