package kernel

// pass is the argument of the inner loops: one panel of one block, over at least
// one row. The assembly reads it by field offset.
type pass struct {
	rows      int
	index     []entries // from the first row on, and lookAhead rows past the last
	own, keep []uint8   // from the first row on
	// factors are the panel's tables. Their product over a row's entries, and
	// over all panels, is exp(−s·f).
	factors []vec
	// sums, unless empty, gathers each row's residual, weight · x · d term/d m, at
	// the row's entries.
	sums []vec
	// vectors has an element for each row. If chained is set, it holds the product
	// over the earlier panels. If stores is set, it receives the residual.
	vectors         []vec
	chained, stores bool
	weight          float64
	outcome         *outcome
}

// outcome is what a pass finds for each lane. For MPF, total is the sum of the
// terms. For PL it is from 1 to 2, and total·2^exponent is the product of the likelihoods.
type outcome struct {
	total    vec
	exponent [lanes]int64
}

// lookAhead is how many rows early the assembly reads the index.
const lookAhead = 2

// routines is one implementation of the inner loops.
type routines struct {
	name string
	// multiply sets p.vectors to the product so far, for a panel before the last.
	multiply func(p *pass)
	// logistic and flow take the last panel, and fill in the outcome.
	logistic, flow func(p *pass)
	// scatter gathers the residuals in p.vectors into p.sums.
	scatter func(p *pass)
	// expand fills a table from table[0]: bit k of an entry brings in ratios[k].
	expand func(table, ratios []vec)
	// fold sets up[k] to the sum of the entries with bit k set, leaves the sum
	// of all in table[0], and clears the rest.
	fold func(table, up []vec)
	// addTwo adds a·x + b·y to dst, whose length is a multiple of four.
	addTwo func(dst, x, y []float64, a, b float64)
	// combineRows sets dst to Σ amounts[k]·(row k of matrix), over the listed k.
	// Rows are as long as dst, a multiple of four.
	combineRows func(dst, matrix []float64, rows []int32, amounts []float64)
	// countDifferences adds weight · popcount(columns[j] ^ columns[k]) to
	// sums[j*stride+k] for all k < j, and perhaps to the rest of row j.
	countDifferences func(sums []float64, stride int, columns []uint64, weight float64)
	// transpose turns bit j of word k into bit k of word j.
	transpose func(words *[64]uint64)
	// These are described at Exp, LogCosh and AddCounts.
	exp       func(values []float64)
	logCosh   func(slopes, bends, fields, weights []float64) float64
	addCounts func(sums *[3][]float64, weights *[3]float64, counts []uint64)
}

// active is the quickest implementation that this processor runs.
var active = available()[0]

// AddTwo adds a·x + b·y to dst. All three have the same length, a Stride.
func AddTwo(dst, x, y []float64, a, b float64) { active.addTwo(dst, x, y, a, b) }

// CombineRows sets dst to Σ amounts[k]·(row k of matrix), over the listed k. Rows
// are as long as dst, a Stride.
func CombineRows(dst, matrix []float64, rows []int32, amounts []float64) {
	active.combineRows(dst, matrix, rows, amounts)
}

// CountDifferences adds weight · popcount(columns[j] ^ columns[k]) to sums[j*stride+k]
// for all k < j, and perhaps to the rest of row j. stride is the Stride of the number of
// columns, and the capacity of columns is at least that.
func CountDifferences(sums []float64, stride int, columns []uint64, weight float64) {
	active.countDifferences(sums, stride, columns, weight)
}

// Transpose turns bit j of word k into bit k of word j.
func Transpose(words *[64]uint64) { active.transpose(words) }

// Stride rounds a row length up to what the vector routines need.
func Stride(length int) int { return (length + 3) &^ 3 }
