package boltzmann

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/internal/threadpool"
)

// cholesky holds the rows of L, for a positive matrix L·Lᵀ. Factoring may take seconds,
// and unlike gonum's this can be cancelled, and gives way in a browser.
type cholesky struct{ rows [][]float64 }

// factor takes the matrix by its entries on and below the diagonal.
func (c *cholesky) factor(ctx context.Context, workers *threadpool.Pool, size int, entry func(a, b int) float64) error {
	// A band of columns stays in the cache while every later row passes over it.
	const band = 16
	for a := len(c.rows); a < size; a++ {
		c.rows = append(c.rows, make([]float64, a+1))
	}
	fill := func(a, from, to int) {
		row := c.rows[a]
		for b := from; b < to; b++ {
			rest := entry(a, b) - floats.Dot(row[:b], c.rows[b][:b])
			if b < a {
				row[b] = rest / c.rows[b][b]
			} else {
				row[b] = math.Sqrt(rest)
			}
		}
	}
	for from := 0; from < size && ctx.Err() == nil; from += band {
		to := min(from+band, size)
		for a := from; a < to; a++ {
			fill(a, from, a+1)
		}
		workers.Each(size-to, func(_, k int) { fill(to+k, from, to) })
	}
	return ctx.Err()
}

// solve replaces v with (L·Lᵀ)⁻¹·v.
func (c *cholesky) solve(v []float64) {
	for a, row := range c.rows {
		v[a] = (v[a] - floats.Dot(row[:a], v[:a])) / row[a]
	}
	for a := len(v) - 1; a >= 0; a-- {
		v[a] /= c.rows[a][a]
		floats.AddScaled(v[:a], -v[a], c.rows[a][:a])
	}
}
