//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// available lists the implementations that this processor runs, quickest first.
func available() []routines {
	if !cpu.ARM64.HasASIMD {
		return []routines{portable}
	}
	neon := routines{
		name:             "neon",
		multiply:         multiplyNEON,
		logistic:         logisticNEON,
		flow:             flowNEON,
		scatter:          scatterNEON,
		expand:           expandNEON,
		fold:             foldNEON,
		addTwo:           addTwoNEON,
		combineRows:      combineRowsNEON,
		countDifferences: countDifferencesNEON,
		transpose:        transposeNEON,
		exp:              expGo,
		logCosh:          logCoshGo,
		addCounts:        addCountsGo,
	}
	return []routines{neon, portable}
}

//go:noescape
func logisticNEON(p *pass)

//go:noescape
func flowNEON(p *pass)

//go:noescape
func multiplyNEON(p *pass)

//go:noescape
func scatterNEON(p *pass)

//go:noescape
func expandNEON(table, ratios []vec)

//go:noescape
func foldNEON(table, up []vec)

//go:noescape
func addTwoNEON(dst, x, y []float64, a, b float64)

//go:noescape
func combineRowsNEON(dst, matrix []float64, rows []int32, amounts []float64)

//go:noescape
func countDifferencesNEON(sums []float64, stride int, columns []uint64, weight float64)

//go:noescape
func transposeNEON(words *[64]uint64)
