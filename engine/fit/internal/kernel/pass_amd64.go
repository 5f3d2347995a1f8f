//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// available lists the implementations that this processor runs, quickest first.
func available() []routines {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return []routines{portable}
	}
	avx2 := routines{name: "avx2"}
	avx2.logistic, avx2.flow = logisticAVX2, flowAVX2
	avx2.multiply, avx2.scatter = multiplyAVX2, scatterAVX2
	avx2.expand, avx2.fold, avx2.addTwo = expandAVX2, foldAVX2, addTwoAVX2
	avx2.combineRows = combineRowsAVX2
	avx2.countDifferences, avx2.transpose = countDifferencesAVX2, transposeAVX2
	avx2.exp, avx2.logCosh, avx2.addCounts = expAVX2, logCoshAVX2, addCountsAVX2
	if !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512DQ {
		return []routines{avx2, portable}
	}
	avx512 := avx2
	avx512.name = "avx512"
	avx512.logistic, avx512.flow = logisticAVX512, flowAVX512
	avx512.multiply, avx512.scatter = multiplyAVX512, scatterAVX512
	if cpu.X86.HasAVX512VPOPCNTDQ && cpu.X86.HasAVX512VL {
		avx512.countDifferences = countDifferencesAVX512
	}
	return []routines{avx512, avx2, portable}
}

//go:noescape
func logisticAVX2(p *pass)

//go:noescape
func flowAVX2(p *pass)

//go:noescape
func multiplyAVX2(p *pass)

//go:noescape
func scatterAVX2(p *pass)

//go:noescape
func expandAVX2(table, ratios []vec)

//go:noescape
func foldAVX2(table, up []vec)

//go:noescape
func addTwoAVX2(dst, x, y []float64, a, b float64)

//go:noescape
func combineRowsAVX2(dst, matrix []float64, rows []int32, amounts []float64)

//go:noescape
func countDifferencesAVX2(sums []float64, stride int, columns []uint64, weight float64)

//go:noescape
func transposeAVX2(words *[64]uint64)

//go:noescape
func expAVX2(values []float64)

//go:noescape
func logCoshAVX2(slopes, bends, fields, weights []float64) float64

//go:noescape
func addCountsAVX2(sums *[3][]float64, weights *[3]float64, counts []uint64)

//go:noescape
func logisticAVX512(p *pass)

//go:noescape
func flowAVX512(p *pass)

//go:noescape
func multiplyAVX512(p *pass)

//go:noescape
func scatterAVX512(p *pass)

//go:noescape
func countDifferencesAVX512(sums []float64, stride int, columns []uint64, weight float64)
