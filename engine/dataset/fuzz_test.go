package dataset

import (
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"isinglass/engine/dataset/internal/modelfile"
)

func FuzzRead(f *testing.F) {
	for _, c := range slices.Concat(layoutCases, headerCases, codingCases, optionCases, formatCases(f)) {
		f.Add(c.input, c.options.Transpose, c.options.Counts, c.options.KeepMissing, c.options.Binarize, c.options.Header, strings.Join(c.options.Columns, " "))
	}
	for _, c := range refusals {
		f.Add(c.input[:min(len(c.input), 500)], c.options.Transpose, c.options.Counts, true, c.options.Binarize, "", "")
	}
	f.Fuzz(func(t *testing.T, input string, transpose, counts, keep bool, binarize, header, columns string) {
		o := Options{Transpose: transpose, Counts: counts, KeepMissing: keep, Binarize: binarize, Header: header, Columns: strings.Fields(columns)}
		wantSoundResult(t, input, o)
	})
}

// Byte mutations seldom give a whole table, so this draws tables from likely cells.
func TestRandomTables(t *testing.T) {
	cells := rapid.SampledFrom([]string{"0", "1", "0", "1", "-1", "2", "3", "1,5", "", "NA", "y", "n", "a", "b", "count", `"0"`, `"`, "#", "# c", "011", "+-+", "---"})
	rapid.Check(t, func(r *rapid.T) {
		width, separator := rapid.IntRange(1, 4).Draw(r, "width"), rapid.SampledFrom([]string{",", ";", " ", "\t"}).Draw(r, "separator")
		var input string
		for _, row := range rapid.SliceOfN(rapid.SliceOfN(cells, width-1, width), 1, 8).Draw(r, "rows") {
			input += strings.Join(row, separator) + "\n"
		}
		wantSoundResult(t, input, Options{
			Transpose:   rapid.Bool().Draw(r, "transpose"),
			Counts:      rapid.Bool().Draw(r, "counts"),
			KeepMissing: rapid.Bool().Draw(r, "keep"),
			Binarize:    rapid.SampledFrom([]string{"", "median", "1"}).Draw(r, "binarize"),
			Header:      rapid.SampledFrom([]string{"", "", "yes", "no"}).Draw(r, "header"),
		})
	})
}

// wantSoundResult expects a safe error, or a table that keeps its promises.
func wantSoundResult(t *testing.T, input string, o Options) {
	table, err := Read(t.Context(), strings.NewReader(input), o)
	if err != nil {
		wantText(t, err.Error())
		return
	}
	s := table.Samples
	if s.Rows() == 0 || len(table.Codings) != s.Spins() || table.Missing != nil && table.Missing.Rows() != s.Rows() {
		t.Fatalf("the parts of the table disagree: %+v", table)
	}
	wantSoundNames(t, table.Names, s.Spins())
	wantText(t, strings.Join(slices.Concat(table.Warnings, Diagnose(table)), " ")+table.CodingSummary())
	if s.Total() == s.Rows() {
		again := mustRead(t, written(t, func(w io.Writer) error { return WriteSamples(w, table.Names, s) }), Options{})
		if picture(again) != picture(table) {
			t.Errorf("%q reads back as %q", picture(table), picture(again))
		}
	}
}

func FuzzReadModel(f *testing.F) {
	for _, inputs := range []map[string]string{modelForms, badModels} {
		for input := range inputs {
			f.Add(input[:min(len(input), 500)])
		}
	}
	f.Fuzz(func(t *testing.T, input string) {
		n, err := modelfile.Read(strings.NewReader(input))
		if err != nil {
			wantText(t, err.Error())
			return
		}
		wantSoundNames(t, n.Names, n.Model.N)
		if n.Model.N == 0 || slices.ContainsFunc(n.Model.Theta, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
			t.Errorf("accepted %v", n.Model)
		}
	})
}

func wantSoundNames(t *testing.T, names []string, n int) {
	t.Helper()
	if len(slices.Compact(slices.Sorted(slices.Values(names)))) != n || len(names) != n ||
		slices.ContainsFunc(names, func(name string) bool { return name == "" || !utf8.ValidString(name) }) {
		t.Errorf("%q are not %d different names", names, n)
	}
}
