package kernel

// pass is the argument of the inner loops: one block over a range of rows. The
// assembly reads it by field offset.
type pass struct {
	rows   int
	panels int
	// indexStride and tableStride are the elements from one panel to the next.
	indexStride, tableStride int
	index                    []entries // from the first row of the range
	own, keep                []uint8   // likewise
	factors                  []vec     // their product over a row's entries is exp(−s·f)
	// sums, unless empty, gathers each row's residual at the row's entries.
	sums []vec
	// residuals receives weight · x · d term/d m. With a residualStride of zero
	// every row overwrites the first element.
	residuals      []vec
	residualStride int
	weight         float64

	// total is the sum of the MPF terms. For PL, total·2^exponent is the product
	// of the likelihoods.
	total    vec
	exponent [lanes]int64
}

// routines is one implementation of the inner loops.
type routines struct {
	name string
	// logistic and flow fill in a pass's results.
	logistic, flow func(p *pass)
	// scatter adds p.residuals into p.sums, for one panel.
	scatter func(p *pass)
	// expand fills a table from table[0]: bit k of an entry brings in ratios[k].
	expand func(table, ratios []vec)
	// fold sets up[k] to the sum of the entries with bit k set, leaves the sum
	// of all in table[0], and clears the rest.
	fold func(table, up []vec)
	// addTwo adds a·x + b·y to dst, whose length is a multiple of four.
	addTwo func(dst, x, y []float64, a, b float64)
	// countDifferences adds weight · popcount(columns[j] ^ columns[k]) to
	// sums[j*stride+k] for all k < j, and perhaps to the rest of row j.
	countDifferences func(sums []float64, stride int, columns []uint64, weight float64)
	// transpose turns bit j of word k into bit k of word j.
	transpose func(words *[64]uint64)
}

// active is the quickest implementation that this processor runs.
var active = available()[0]

// AddTwo adds a·x + b·y to dst. All three have the same length, a Stride.
func AddTwo(dst, x, y []float64, a, b float64) { active.addTwo(dst, x, y, a, b) }

// Stride rounds a row length up to what the vector routines need.
func Stride(length int) int { return (length + 3) &^ 3 }
