package dataset

import (
	"fmt"
	"io"
	"strings"
	"testing"
)

func BenchmarkRead(b *testing.B) {
	for _, c := range []struct {
		spins, rows int
		minus, plus string
	}{
		{25, 1_000_000, "-1", "1"},
		{1024, 10_000, "-1", "1"},
		{25, 1_000_000, "no", "yes"},
	} {
		b.Run(fmt.Sprintf("%dx%d/%s,%s", c.spins, c.rows, c.minus, c.plus), func(b *testing.B) {
			text := written(b, func(w io.Writer) error { return WriteSamples(w, nil, randomSamples(c.spins, c.rows)) })
			text = with(text, "-1", c.minus, "1", c.plus)
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				_, err := Read(b.Context(), strings.NewReader(text), Options{})
				check(b, err)
			}
		})
	}
}

func BenchmarkWriteSamples(b *testing.B) {
	s := randomSamples(25, 1_000_000)
	for b.Loop() {
		check(b, WriteSamples(io.Discard, nil, s))
	}
}

func BenchmarkDiagnose(b *testing.B) {
	table := &Table{Names: DefaultNames(25), Samples: randomSamples(25, 1_000_000)}
	for b.Loop() {
		Diagnose(table)
	}
}

func BenchmarkReadWorkbook(b *testing.B) {
	text := written(b, func(w io.Writer) error { return WriteSamples(w, nil, randomSamples(25, 10_000)) })
	workbook := book{sheets: []string{sheetRows(text)}}.pack(b)
	for b.Loop() {
		_, err := Read(b.Context(), strings.NewReader(workbook), Options{})
		check(b, err)
	}
}
