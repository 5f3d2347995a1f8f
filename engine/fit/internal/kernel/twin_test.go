package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"gonum.org/v1/gonum/floats"
)

// againstTwin checks that every implementation returns what the pure Go one does,
// on the same random numbers. The cases return their whole buffers, which are
// longer than the routine needs, so a write out of range shows too.
func againstTwin(t *testing.T, cases int, run func(r routines, rng *rand.Rand) []float64) {
	for _, r := range available() {
		for seed := range uint64(cases) {
			got, want := run(r, rand.New(rand.NewPCG(seed, 6))), run(portable, rand.New(rand.NewPCG(seed, 6)))
			if !floats.EqualApprox(got, want, 1e-12) {
				t.Fatalf("%s, case %d:\ngot  %v\nwant %v", r.name, seed, got, want)
			}
		}
	}
}

func flat(vectors ...[]vec) []float64 {
	all := slices.Concat(vectors...)
	return unsafe.Slice(&all[0][0], len(all)*lanes)
}

// randomFloats are positive, as factors are.
func randomFloats(rng *rand.Rand, count int) []float64 {
	values := make([]float64, count)
	for k := range values {
		values[k] = math.Exp(rng.NormFloat64() / 2)
	}
	return values
}

func randomVectors(rng *rand.Rand, count int) []vec {
	vectors := make([]vec, count)
	for k := range vectors {
		vectors[k] = vec(randomFloats(rng, lanes))
	}
	return vectors
}

func randomPass(rng *rand.Rand, rows int) *pass {
	const groupEntries = 5 // so few that neighbouring rows often share one
	p := &pass{
		outcome: new(outcome), rows: rows, weight: rng.Float64(), chained: rng.IntN(2) == 0, stores: rng.IntN(2) == 0,
		index: make([]entries, rows+lookAhead), vectors: randomVectors(rng, rows+1),
		factors: randomVectors(rng, groupsPerPanel*groupEntries), sums: randomVectors(rng, groupsPerPanel*groupEntries),
	}
	for row := range rows {
		for k := range groupsPerPanel {
			p.index[row][k] = uint16((k*groupEntries + rng.IntN(groupEntries)) * lanes)
		}
		p.own, p.keep = append(p.own, uint8(rng.Uint32())), append(p.keep, uint8(rng.Uint32()))
	}
	return p
}

func TestTwinPasses(t *testing.T) {
	for name, routine := range map[string]func(routines) func(*pass){
		"multiply": func(r routines) func(*pass) { return r.multiply },
		"logistic": func(r routines) func(*pass) { return r.logistic },
		"flow":     func(r routines) func(*pass) { return r.flow },
		"scatter":  func(r routines) func(*pass) { return r.scatter },
	} {
		t.Run(name, func(t *testing.T) {
			againstTwin(t, 40, func(r routines, rng *rand.Rand) []float64 {
				p := randomPass(rng, 1+rng.IntN(1<<rng.IntN(9)))
				sums := p.sums
				if name != "scatter" && rng.IntN(3) == 0 {
					p.sums = p.sums[:0]
				}
				routine(r)(p)
				var exponents vec
				for lane, exponent := range p.outcome.exponent {
					exponents[lane] = float64(exponent)
				}
				return flat(p.vectors, sums, []vec{p.outcome.total, exponents})
			})
		})
	}
}

func TestTwinTables(t *testing.T) {
	againstTwin(t, 30, func(r routines, rng *rand.Rand) []float64 {
		width := rng.IntN(9)
		table, bits := randomVectors(rng, 1<<width+1), randomVectors(rng, width+1)
		r.expand(table[:1<<width], bits[:width])
		expanded := slices.Clone(table)
		r.fold(table[:1<<width], bits[:width])
		return flat(expanded, table, bits)
	})
}

func TestTwinRows(t *testing.T) {
	againstTwin(t, 80, func(r routines, rng *rand.Rand) []float64 {
		const size = 6
		stride := Stride(rng.IntN(50))
		matrix, amounts := randomFloats(rng, size*stride), randomFloats(rng, size)
		added, combined := randomFloats(rng, stride+1), randomFloats(rng, stride+1)
		var rows []int32
		for _, row := range rng.Perm(size)[:rng.IntN(size+1)] {
			rows = append(rows, int32(row))
		}
		r.addTwo(added[:stride], matrix[:stride], matrix[stride:][:stride], amounts[0], -amounts[1])
		r.combineRows(combined[:stride], matrix, rows, amounts)
		return slices.Concat(added, combined)
	})
}

func TestTwinCounts(t *testing.T) {
	againstTwin(t, 40, func(r routines, rng *rand.Rand) []float64 {
		size := 1 + rng.IntN(20)
		stride := Stride(size)
		sums, columns := randomFloats(rng, size*stride+1), make([]uint64, size, stride)
		for k := range columns {
			columns[k] = []uint64{0, math.MaxUint64, rng.Uint64(), rng.Uint64()}[rng.IntN(4)]
		}
		r.countDifferences(sums, stride, columns, rng.Float64())
		for j := range size {
			clear(sums[j*stride+j : (j+1)*stride]) // the rest of a row may change
		}
		return sums
	})
}

func TestTwinByteCounts(t *testing.T) {
	againstTwin(t, 20, func(r routines, rng *rand.Rand) []float64 {
		counts := make([]uint64, rng.IntN(5))
		for k := range counts {
			counts[k] = rng.Uint64()
		}
		var sums [3][]float64
		for k := range sums {
			sums[k] = randomFloats(rng, 8*len(counts)+1)
		}
		r.addCounts(&sums, (*[3]float64)(randomFloats(rng, 3)), counts)
		return slices.Concat(sums[:]...)
	})
}

func TestLogCoshMatchesTheLibrary(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, r := range available() {
		for _, scale := range []float64{0, 0.01, 0.3, 3, 30, 1e4} {
			const cells = 2000 // enough for a product of the terms to overflow
			slopes, bends, fields, weights := make([]float64, cells), make([]float64, cells), make([]float64, cells), make([]float64, cells)
			want := 0.0
			for c := range fields {
				fields[c], weights[c] = scale*rng.NormFloat64(), []float64{0, 1, 3, 0.7, 9}[rng.IntN(5)]
				want += weights[c] * (math.Abs(fields[c]) + math.Log1p(math.Exp(-2*math.Abs(fields[c]))))
			}
			if got := r.logCosh(slopes, bends, fields, weights); !(math.Abs(got/want-1) < 1e-13) {
				t.Errorf("%s, scale %v: the sum is %v, want %v", r.name, scale, got, want)
			}
			for c, f := range fields {
				slope, bend := weights[c]*math.Tanh(f), weights[c]/math.Pow(math.Cosh(f), 2)
				if !(math.Abs(slopes[c]-slope) < 1e-14 && math.Abs(bends[c]-bend) < 1e-13*bend+1e-250) {
					t.Fatalf("%s, field %v: got %v and %v, want %v and %v", r.name, f, slopes[c], bends[c], slope, bend)
				}
			}
		}
	}
}

func TestExpMatchesTheLibrary(t *testing.T) {
	values := []float64{0, 1e-9, -0.34, 0.35, 1, -7.3, 88, -450, 600, 1e9, math.Inf(1), math.Inf(-1)}
	for _, r := range available() {
		got := slices.Clone(values)
		r.exp(got)
		for k, x := range values {
			if want := math.Exp(max(-600, min(x, 600))); !(math.Abs(got[k]/want-1) < 1e-13) {
				t.Errorf("%s: exp %v is %v, want %v", r.name, x, got[k], want)
			}
		}
	}
}
