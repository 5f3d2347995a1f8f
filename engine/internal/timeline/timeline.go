// Package timeline places the rows of a series in time, for data that have no column of times.
package timeline

import (
	"fmt"

	"isinglass/engine/ising"
)

// Name stands for the order of the rows, where an option takes the name of a covariate.
const Name = "@time"

// Shares returns a covariate that gives each row the share of its subject's rows that come
// before it. If subjects is nil, all rows are one series.
func Shares(rows int, subjects []int) ising.Covariate {
	if subjects == nil {
		subjects = make([]int, rows)
	}
	shares, counts := make([]float64, rows), map[int]float64{}
	for row, subject := range subjects {
		shares[row] = counts[subject]
		counts[subject]++
	}
	for row, subject := range subjects {
		shares[row] /= counts[subject]
	}
	return ising.Covariate{Name: Name, Values: shares}
}

// Tenths is Shares, cut into ten categories.
func Tenths(rows int, subjects []int) ising.Covariate {
	const tenths = 10
	c := Shares(rows, subjects)
	for row, share := range c.Values {
		c.Values[row] = float64(int(tenths * share))
	}
	for tenth := range tenths {
		c.Levels = append(c.Levels, fmt.Sprintf("tenth %02d", tenth+1))
	}
	return c
}
