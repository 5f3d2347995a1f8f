// Package missingcells measures the samples that mark which cells of a table are missing.
package missingcells

import (
	"math/bits"

	"isinglass/engine/ising"
)

// Share returns the share of the samples' cells that are set in missing.
func Share(samples, missing *ising.Samples) float64 {
	cells := 0.0
	for row := range samples.Rows() {
		for _, word := range missing.Row(row) {
			cells += float64(samples.Count(row)) * float64(bits.OnesCount64(word))
		}
	}
	return cells / float64(samples.Total()) / float64(samples.Spins())
}
