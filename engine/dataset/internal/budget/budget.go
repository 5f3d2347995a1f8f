// Package budget holds the reading of a file to one bound on memory.
//
// Whatever grows with the input is charged to a Budget before it is allocated.
// A quarter of the bound is never handed out: it covers buffers of fixed size
// and garbage that awaits collection.
package budget

import (
	"fmt"
	"runtime"
	"runtime/metrics"
	"sync/atomic"
	"unsafe"
)

const (
	// Bound is the most memory that reading one file takes, in bytes.
	Bound = 1 << 30
	// Usable is the part of it that may be charged.
	Usable = Bound / 4 * 3

	// The collector lets the heap grow to twice what is in use. Above
	// closeWatch that could pass the bound, so garbage is held to maxGarbage.
	closeWatch = Bound / 4
	maxGarbage = Bound / 16
)

// ErrSpent means that a file needs more memory than the bound.
var ErrSpent = fmt.Errorf("reading the file would pass the limit of %d GiB of memory; save the part that you need as CSV", Bound>>30)

// Budget counts bytes in use. Several goroutines may share one.
type Budget struct {
	limit     int64
	used      atomic.Int64
	spent     atomic.Bool
	collected atomic.Uint64 // all bytes ever allocated, at the last forced collection
}

// New returns a budget of limit bytes, which is Usable except in tests.
func New(limit int64) *Budget { return &Budget{limit: limit} }

// Take charges for count things of the given size. Once it has failed it always
// fails, so a tight loop may leave the check to a later call of Err.
func (b *Budget) Take(count, size int) error {
	if b.used.Add(int64(count)*int64(size)) > b.limit {
		b.spent.Store(true)
	}
	return b.Err()
}

// Release gives back what Take charged.
func (b *Budget) Release(count, size int) { b.used.Add(-int64(count) * int64(size)) }

// Err returns ErrSpent if a charge has failed. A loop that makes garbage calls
// it now and then, which keeps that garbage within the bound.
func (b *Budget) Err() error {
	if b.spent.Load() {
		return ErrSpent
	}
	if b.used.Load() > closeWatch {
		sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
		metrics.Read(sample)
		if allocated := sample[0].Value.Uint64(); allocated > b.collected.Load()+maxGarbage {
			b.collected.Store(allocated)
			runtime.GC()
		}
	}
	return nil
}

// Resize returns a copy of s with the given capacity, and charges the difference.
func Resize[T any](b *Budget, s []T, capacity int) ([]T, error) {
	var element T
	size := int(unsafe.Sizeof(element))
	if err := b.Take(capacity, size); err != nil {
		return s, err
	}
	defer b.Release(cap(s), size)
	return append(make([]T, 0, capacity), s...), nil
}

// Append is the built-in append within a budget. If that is spent it adds
// nothing, and Err says so.
func Append[T any](b *Budget, s []T, more ...T) []T {
	if needed := len(s) + len(more); needed > cap(s) {
		larger, err := Resize(b, s, needed+len(s)/2+8)
		if err != nil {
			return s
		}
		s = larger
	}
	return append(s, more...)
}
