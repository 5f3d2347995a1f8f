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

// fuzzOptions are the options that the fuzzer varies. Lists are split at spaces.
func fuzzOptions(switches uint8, binarize, header, columns, na, plus, sheet, where, long, setsIn string) Options {
	o := Options{
		Transpose: switches&1 != 0, Counts: switches&2 != 0, KeepMissing: switches&4 != 0, Sets: switches&8 != 0, MinCount: int(switches >> 6),
		Binarize: binarize, Header: header, Sheet: sheet, Columns: strings.Fields(columns), NA: strings.Fields(na), Plus: strings.Fields(plus),
		Where: strings.Fields(where), Long: strings.Fields(long), SetsIn: strings.Fields(setsIn),
	}
	if design := strings.Fields(sheet); switches&32 != 0 && len(design) > 0 {
		// The sheet's text then names the columns that describe the rows.
		design = append(design, "", "", "")
		o.Sheet, o.Adjust, o.Subject, o.Weights, o.By = "", design[:1], design[1], design[2], design[3]
		if o.Series = !o.Counts; o.KeepMissing {
			o.Categories = design[:1]
		}
	}
	if switches&16 != 0 {
		o.Blank = "no"
	}
	return o
}

func FuzzRead(f *testing.F) {
	add := func(input string, o Options) {
		switches := uint8(o.MinCount << 6)
		for bit, on := range []bool{o.Transpose, o.Counts, o.KeepMissing, o.Sets, o.Blank == "no"} {
			if on {
				switches |= 1 << bit
			}
		}
		join := func(list []string) string { return strings.Join(list, " ") }
		f.Add(input, switches, o.Binarize, o.Header, join(o.Columns), join(o.NA), join(o.Plus), o.Sheet, join(o.Where), join(o.Long), join(o.SetsIn))
	}
	for _, c := range slices.Concat(layoutCases, headerCases, codingCases, optionCases, kindCases, formatCases(f), sheetCases(f)) {
		add(c.input, c.options)
	}
	f.Add(described, uint8(32), "", "", "", "", "", "age who w arm", "", "", "")
	f.Add("t,v,who,age\n01/02/2020,a,p,1\n04/02/2020,b,p,1\n05/02/2020,A,q,2\n", uint8(32+16+4), "", "", "", "age=9", "", "age who", "", "t v", "")
	for _, c := range refusals {
		add(c.input[:min(len(c.input), 500)], c.options)
	}
	f.Fuzz(func(t *testing.T, input string, switches uint8, binarize, header, columns, na, plus, sheet, where, long, setsIn string) {
		wantSoundResult(t, input, fuzzOptions(switches, binarize, header, columns, na, plus, sheet, where, long, setsIn))
	})
}

// A changed byte of an archive only fails its checksum, so this varies the XML within.
func FuzzReadWorkbook(f *testing.F) {
	f.Add(sheetRows(plain), "", "", false)
	f.Add(richRows, richStrings, dateStyles, true)
	f.Fuzz(func(t *testing.T, rows, texts, styles string, blankIsNo bool) {
		o := Options{}
		if blankIsNo {
			o.Blank = "no"
		}
		wantSoundResult(t, book{sheets: []string{rows}, texts: texts, styles: styles}.pack(t), o)
	})
}

// Byte mutations seldom give a whole table, so this draws tables from likely cells.
func TestRandomTables(t *testing.T) {
	cells := rapid.SampledFrom([]string{"0", "1", "0", "1", "-1", "2", "3", "1,5", "", "NA", "y", "n", "a", "b", "count", `"0"`, `"`, "#", "# c", "011", "+-+", "---", "a|b", "Total", "99"})
	rapid.Check(t, func(r *rapid.T) {
		width, separator := rapid.IntRange(1, 4).Draw(r, "width"), rapid.SampledFrom([]string{",", ";", " ", "\t"}).Draw(r, "separator")
		var input string
		for _, row := range rapid.SliceOfN(rapid.SliceOfN(cells, width-1, width), 1, 12).Draw(r, "rows") {
			input += strings.Join(row, separator) + "\n"
		}
		sometimes := func(name string, values ...string) string {
			return rapid.SampledFrom(append(make([]string, 2*len(values)), values...)).Draw(r, name)
		}
		switches := rapid.Uint8().Draw(r, "switches") & rapid.Uint8().Draw(r, "fewer switches")
		wantSoundResult(t, input, fuzzOptions(switches, sometimes("binarize", "median", "1"), sometimes("header", "yes", "no"),
			sometimes("columns", "1", "1-2"), sometimes("na", "2", "0", "a"), sometimes("plus", "2", "1=a"), sometimes("design", "1", "1 2", "2 3 1 1"),
			sometimes("where", "1=1", "2=a", "1="), sometimes("long", "1 2", "2 1 3"), sometimes("sets in", "1", "1-2")))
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
	lengths := []int{len(table.Design.Subjects), len(table.Design.Weights), len(table.Groups.Values)}
	for _, c := range table.Design.Covariates {
		lengths = append(lengths, len(c.Values))
	}
	if slices.ContainsFunc(lengths, func(n int) bool { return n != 0 && n != s.Rows() }) {
		t.Fatalf("the design has %v entries for %d rows", lengths, s.Rows())
	}
	wantSoundNames(t, table.Names, s.Spins())
	if s.Total() == s.Rows() {
		check(t, table.WriteCSV(io.Discard))
	}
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
