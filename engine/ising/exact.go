package ising

import (
	"context"
	"maps"
	"math"
	"math/bits"
	"slices"
)

// Elimination is affordable while no spin has more than maxWidth neighbours at
// its turn and all tables together hold at most maxTableEntries (16 MB a copy).
const (
	maxWidth        = 20
	maxTableEntries = 1 << 21
)

// conditional is P(spin = +1 | given). Bit k of an index into up is given[k].
type conditional struct {
	spin  int
	given []int
	up    []float64
}

// elimination factors P(x) into conditionals, each on later spins only.
type elimination struct {
	order []conditional
	logZ  float64
}

// factor is a table of log weights, indexed like conditional.up.
type factor struct {
	spins []int
	log   []float64
}

// eliminationOrder picks spins greedily by least fill-in.
func eliminationOrder(bonds [][]bond) ([]conditional, error) {
	near := make([]map[int]bool, len(bonds))
	for i, list := range bonds {
		near[i] = make(map[int]bool, len(list))
		for _, b := range list {
			near[i][b.to] = true
		}
	}
	fill := make([]int, len(bonds))
	for i := range fill {
		fill[i] = fillIn(near, i)
	}
	order := make([]conditional, 0, len(bonds))
	entries := 0
	for range bonds {
		least := slices.Min(fill)
		if least == math.MaxInt {
			return nil, ErrTooWide
		}
		spin := slices.Index(fill, least)
		given := slices.Sorted(maps.Keys(near[spin]))
		if entries += 1 << len(given); entries > maxTableEntries {
			return nil, ErrTooWide
		}
		for _, a := range given {
			delete(near[a], spin)
			for _, b := range given {
				if a != b {
					near[a][b] = true
				}
			}
		}
		for _, a := range given {
			fill[a] = fillIn(near, a)
		}
		fill[spin] = math.MaxInt
		order = append(order, conditional{spin: spin, given: given})
	}
	return order, nil
}

// fillIn counts the edges that eliminating the spin would add.
func fillIn(near []map[int]bool, spin int) int {
	if len(near[spin]) > maxWidth {
		return math.MaxInt
	}
	missing := 0
	for a := range near[spin] {
		for b := range near[spin] {
			if a < b && !near[a][b] {
				missing++
			}
		}
	}
	return missing
}

// eliminate sums the spins out one at a time, in the log domain.
func eliminate(ctx context.Context, m Model) (elimination, error) {
	order, err := eliminationOrder(m.adjacency())
	if err != nil {
		return elimination{}, err
	}
	turn := make([]int, m.N)
	for t, c := range order {
		turn[c.spin] = t
	}
	buckets := make([][]factor, m.N)
	file := func(f factor) {
		first := slices.MinFunc(f.spins, func(a, b int) int { return turn[a] - turn[b] })
		buckets[first] = append(buckets[first], f)
	}
	for i, h := range m.Fields() {
		file(factor{[]int{i}, []float64{-h, h}})
	}
	for _, e := range m.Edges() {
		file(factor{[]int{e.I, e.J}, []float64{e.Weight, -e.Weight, -e.Weight, e.Weight}})
	}
	plan := elimination{order: order}
	for t := range order {
		if err := ctx.Err(); err != nil {
			return elimination{}, err
		}
		c := &order[t]
		size := 1 << len(c.given)
		joint := factor{append(slices.Clone(c.given), c.spin), make([]float64, 2*size)}
		for _, f := range buckets[c.spin] {
			joint.add(f)
		}
		buckets[c.spin] = nil
		c.up = make([]float64, size)
		summed := make([]float64, size)
		for k := range size {
			down, up := joint.log[k], joint.log[size+k]
			summed[k] = max(down, up) + math.Log1p(math.Exp(-math.Abs(up-down)))
			c.up[k] = math.Exp(up - summed[k])
		}
		if len(c.given) == 0 {
			plan.logZ += summed[0]
		} else {
			file(factor{c.given, summed})
		}
	}
	return plan, nil
}

// add adds part, whose spins are among f's, to every entry of f.
func (f factor) add(part factor) {
	// Counting from k to k+1 toggles a run of low bits; toggles[b] is what a
	// run of b+1 bits does to the index into part.
	toggles := make([]int, len(f.spins)+1)
	run := 0
	for b, spin := range f.spins {
		if at := slices.Index(part.spins, spin); at >= 0 {
			run |= 1 << at
		}
		toggles[b] = run
	}
	index := 0
	for k := range f.log {
		f.log[k] += part.log[index]
		index ^= toggles[bits.TrailingZeros(uint(k+1))]
	}
}

// sample draws spins in reverse order of elimination.
func (e elimination) sample(ctx context.Context, o SampleOptions) (*Samples, error) {
	rng := newRand(o.Seed, exactStream)
	out := NewSamples(len(e.order))
	out.bits = make([]uint64, 0, o.Count*out.words)
	row := make([]uint64, out.words)
	state := make([]uint8, out.spins)
	for d := range o.Count {
		if d%1024 == 0 {
			if err := o.checkpoint(ctx, d); err != nil {
				return nil, err
			}
		}
		clear(row)
		for t := len(e.order) - 1; t >= 0; t-- {
			c := &e.order[t]
			index := 0
			for k := len(c.given) - 1; k >= 0; k-- {
				index = index<<1 | int(state[c.given[k]])
			}
			var up uint8
			if rng.Float64() < c.up[index] {
				up = 1
			}
			state[c.spin] = up
			row[c.spin/64] |= uint64(up) << (c.spin % 64)
		}
		out.Append(row, 1)
	}
	return out, nil
}
