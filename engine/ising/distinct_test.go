package ising

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// repeatingRows returns rows of 25 spins, of which about a third repeat another.
func repeatingRows(rows int) *Samples {
	rng, s := rand.New(rand.NewPCG(2, 2)), NewSamples(25)
	for range rows {
		s.Append([]uint64{rng.Uint64N(uint64(rows))}, 1)
	}
	return s
}

func TestDistinctIsTheSameOnAnyThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	s := repeatingRows(3*partRows + 5)
	want := s.Distinct()
	for _, threads := range []int{2, 3, 7} {
		runtime.GOMAXPROCS(threads)
		if got := s.Distinct(); !slices.Equal(got.bits, want.bits) || !slices.Equal(got.counts, want.counts) {
			t.Errorf("%d threads give other rows than one", threads)
		}
	}
}

func BenchmarkDistinct(b *testing.B) {
	s := repeatingRows(1_000_000)
	for threads := 1; threads <= 2; threads++ {
		b.Run(fmt.Sprint("threads=", threads), func(b *testing.B) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
			for b.Loop() {
				s.Distinct()
			}
		})
	}
}
