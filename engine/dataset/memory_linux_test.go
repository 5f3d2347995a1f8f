package dataset

import (
	"archive/zip"
	"errors"
	"io"
	"runtime/debug"
	"strings"
	"syscall"
	"testing"

	"isinglass/engine/dataset/internal/budget"
)

// peakResident returns the process's greatest resident size, in bytes.
func peakResident(b *testing.B) int64 {
	var usage syscall.Rusage
	check(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return int64(usage.Maxrss) << 10 //nolint:unconvert // it has 32 bits on some processors
}

// BenchmarkMemoryBound reads small files that unpack without end, each until it is
// refused. The peak is that of all so far.
func BenchmarkMemoryBound(b *testing.B) {
	repeat := strings.Repeat
	// A gzip file may be several, one after the other.
	packed := func(start, chunk string, times int) string {
		return gzipped(b, start) + repeat(gzipped(b, chunk), times)
	}
	zeros := array[int8](b, "|i1", "False", "7000000, 100")
	for _, c := range []struct {
		name, input string
		options     Options
	}{
		{"cells", packed("", repeat(repeat("1,0,", 50)+"1\n", 5000), 2000), Options{}},
		{"array", packed(zeros, repeat("\x00", 1e6), 700), Options{}},
		{"lines", packed("", "a"+repeat(",", 30<<20)+"1\n", 20), Options{Transpose: true}},
		{"measurements", packed("", repeat(numbered("%d.5", repeat("\n", 100)), 1000), 490), Options{Binarize: "median"}},
		{"strings", manyStrings(b), Options{}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				debug.FreeOSMemory()
				_, err := Read(b.Context(), strings.NewReader(c.input), c.options)
				if !errors.Is(err, budget.ErrSpent) {
					b.Fatalf("got %v", err)
				}
			}
			b.ReportMetric(float64(peakResident(b)>>20), "peak-MiB")
			if peakResident(b) > budget.Bound {
				b.Errorf("the bound was passed: %d MiB", peakResident(b)>>20)
			}
		})
	}
}

// manyStrings is a workbook with 600 MB of shared strings, stored loosely
// enough to pass the check on its ratio.
func manyStrings(b *testing.B) string {
	var out strings.Builder
	w := zip.NewWriter(&out)
	_, err := w.Create("xl/workbook.xml")
	check(b, err)
	part, err := w.Create("xl/sharedStrings.xml")
	check(b, err)
	_, err = io.WriteString(part, "<sst>")
	for i := 0; i < 20_000 && err == nil; i++ {
		_, err = io.WriteString(part, "<si><t>"+strings.Repeat("a", 30_000)+"</t></si>")
	}
	check(b, err)
	padding, err := w.CreateHeader(&zip.FileHeader{Name: "padding", Method: zip.Store})
	check(b, err)
	_, err = padding.Write(make([]byte, 4<<20))
	check(b, errors.Join(err, w.Close()))
	return out.String()
}
