package dataset

import (
	"bytes"
	"encoding/csv"
	"flag"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"isinglass/engine/ising"
)

// truth is a table of +1, -1 and, for missing, 0.
type truth struct {
	names []string
	rows  [][]int
}

// drawTruth makes every variable vary and every sample have a +1, since some
// forms have no way to write the others.
func drawTruth(random *rand.Rand, withMissing bool) truth {
	stock := []string{"sad", "Q1", "tired?", "a b", "x,y", "été", "東京", `say "hi"`, "[3] z", "item_10", "ü", "w"}
	random.Shuffle(len(stock), func(i, j int) { stock[i], stock[j] = stock[j], stock[i] })
	table := truth{names: stock[:3+random.IntN(len(stock)-2)]}
	n, share := len(table.names), 0.15+0.7*random.Float64()
	for d := range 2*n + random.IntN(120) {
		row := make([]int, n)
		for i := range row {
			row[i] = -1
			if random.Float64() < share {
				row[i] = 1
			}
			if withMissing && random.IntN(30) == 0 {
				row[i] = 0
			}
		}
		row[d%n], row[(d+1)%n] = 1, -1
		table.rows = append(table.rows, row)
	}
	random.Shuffle(len(table.rows), func(i, j int) { table.rows[i], table.rows[j] = table.rows[j], table.rows[i] })
	return table
}

// spelling is how a file writes -1, missing and +1, and what must be said to read it.
type spelling struct {
	words   [3]string
	options Options
}

var spellings = []spelling{
	{words: [3]string{"0", "NA", "1"}},
	{words: [3]string{"-1", "", "1"}},
	{words: [3]string{"1.0", "nan", "2.0"}},
	{words: [3]string{"FALSE", "#N/A", "TRUE"}},
	{words: [3]string{"Not detected", "?", "Detected"}},
	{[3]string{"0", "-99", "1"}, Options{NA: []string{"-99"}}},
	{[3]string{"6", "9", "1"}, Options{NA: []string{"9"}, Plus: []string{"1"}}},
	{[3]string{"No", "Don't know", "Yes"}, Options{NA: []string{"don't know"}}},
	{[3]string{"", "NA", "x"}, Options{Blank: "no"}},
	{[3]string{"2", ".", "4.5"}, Options{Binarize: "3"}},
}

// shape lays a table out in rows of cells, and adds to the options.
type shape func(truth, spelling, *Options) [][]string

func wide(t truth, s spelling, _ *Options) [][]string {
	cells := [][]string{slices.Clone(t.names)}
	for _, row := range t.rows {
		var texts []string
		for _, spin := range row {
			texts = append(texts, s.words[spin+1])
		}
		cells = append(cells, texts)
	}
	return cells
}

func withIDs(t truth, s spelling, o *Options) [][]string {
	cells := wide(t, s, o)
	for d := range cells {
		cells[d] = append([]string{fmt.Sprint("id", d)}, cells[d]...)
	}
	return cells
}

func (t truth) itemsOf(row []int) (items []string) {
	for i, spin := range row {
		if spin > 0 {
			items = append(items, t.names[i])
		}
	}
	return items
}

// listShapes cannot hold missing cells.
var listShapes = map[string]shape{
	"sets": func(t truth, _ spelling, o *Options) (cells [][]string) {
		*o = Options{Sets: true, Columns: t.names}
		for _, row := range t.rows {
			cells = append(cells, t.itemsOf(row))
		}
		cells[0] = append(cells[0], "") // so that the separator shows
		return cells
	},
	"sets in": func(t truth, _ spelling, o *Options) [][]string {
		*o = Options{SetsIn: []string{"list"}, Columns: t.names}
		cells := [][]string{{"id", "list"}}
		for d, row := range t.rows {
			cells = append(cells, []string{fmt.Sprint(d), strings.Join(t.itemsOf(row), ";") + ";"})
		}
		return cells
	},
	"pairs": func(t truth, _ spelling, o *Options) [][]string {
		*o = Options{Long: []string{"id", "item"}, Columns: t.names}
		cells := [][]string{{"id", "item"}}
		for d, row := range t.rows {
			for _, item := range t.itemsOf(row) {
				cells = append(cells, []string{fmt.Sprint(d), item})
			}
		}
		return cells
	},
}

var tableShapes = map[string]shape{
	"wide": wide,
	"ids":  withIDs,
	"survey": func(t truth, s spelling, o *Options) [][]string {
		cells := withIDs(t, s, o)
		questions, tags := slices.Clone(cells[0]), slices.Clone(cells[0])
		for i := 1; i < len(tags); i++ {
			questions[i], tags[i] = "Do you "+tags[i]+"?", fmt.Sprintf(`{"tag":%d}`, i)
		}
		return slices.Insert(cells, 1, questions, tags)
	},
	"groups": func(t truth, s spelling, o *Options) (cells [][]string) {
		o.Where = []string{"id0=ours"}
		for d, row := range withIDs(t, s, o) {
			cells = append(cells, row)
			if d > 0 {
				cells = append(cells, slices.Clone(row))
				row[0] = "ours"
			}
		}
		return cells
	},
	"transposed": func(t truth, s spelling, o *Options) [][]string {
		o.Transpose = true
		cells := make([][]string, len(t.names)+1)
		for _, row := range withIDs(t, s, o) {
			for i, text := range row {
				cells[i] = append(cells[i], text)
			}
		}
		return cells
	},
	"long": func(t truth, s spelling, o *Options) [][]string {
		o.Long = []string{"who", "what", "value"}
		cells := [][]string{{"what", "value", "who"}}
		for i, name := range t.names {
			for d, row := range t.rows {
				cells = append(cells, []string{name, s.words[row[i]+1], fmt.Sprint(d)})
			}
		}
		return cells
	},
}

func delimited(t testing.TB, cells [][]string, separator rune, crlf bool) string {
	var out bytes.Buffer
	w := csv.NewWriter(&out)
	w.Comma, w.UseCRLF = separator, crlf
	check(t, w.WriteAll(cells))
	return out.String()
}

var containers = map[string]func(testing.TB, [][]string) string{
	"commas":     func(t testing.TB, cells [][]string) string { return delimited(t, cells, ',', false) },
	"semicolons": func(t testing.TB, cells [][]string) string { return "\ufeff" + delimited(t, cells, ';', true) },
	"gzip":       func(t testing.TB, cells [][]string) string { return gzipped(t, delimited(t, cells, '\t', false)) },
	"zip": func(t testing.TB, cells [][]string) string {
		return zipped(t, delimited(t, cells, ',', true), "d/.DS_Store", "d/data.csv")
	},
	"UTF-16": func(t testing.TB, cells [][]string) string {
		text, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(delimited(t, cells, '\t', true))
		check(t, err)
		return text
	},
	"xlsx": func(t testing.TB, cells [][]string) string {
		var text strings.Builder
		for _, row := range cells {
			text.WriteString(with(strings.Join(row, "\x00"), ",", "\x01", "\x00", ",") + "\n")
		}
		return book{sheets: []string{with(sheetRows(text.String()), "\x01", ",")}}.pack(t)
	},
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

func truthOf(table *Table) truth {
	got := truth{names: table.Names}
	for d := range table.Samples.Rows() {
		row := make([]int, len(got.names))
		for i := range row {
			if table.Missing == nil || table.Missing.Spin(d, i) < 0 {
				row[i] = table.Samples.Spin(d, i)
			}
		}
		got.rows = append(got.rows, slices.Repeat([][]int{row}, table.Samples.Count(d))...)
	}
	return got
}

func wantTruth(t *testing.T, form string, want truth, input string, o Options) {
	t.Helper()
	o.KeepMissing = true
	table, err := Read(t.Context(), strings.NewReader(input), o)
	if err != nil {
		t.Fatalf("%s: %v", form, err)
	}
	got := truthOf(table)
	if !slices.Equal(got.names, want.names) || !slices.EqualFunc(got.rows, want.rows, slices.Equal) {
		t.Fatalf("%s: got %d rows of %q, want %d of %q; warnings: %q", form, len(got.rows), got.names, len(want.rows), want.names, table.Warnings)
	}
}

var roundTrips = flag.Int("round-trips", 250, "how many tables TestAnyTableReadsBackFromAnyForm draws")

func TestAnyTableReadsBackFromAnyForm(t *testing.T) {
	shapes := maps.Clone(tableShapes)
	maps.Copy(shapes, listShapes)
	for seed := range *roundTrips {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		pick := func(names []string) string { return names[random.IntN(len(names))] }
		shape, container, spelling := pick(sortedKeys(shapes)), pick(sortedKeys(containers)), spellings[random.IntN(len(spellings))]
		want, o := drawTruth(random, listShapes[shape] == nil && seed%2 == 0), spelling.options
		cells := shapes[shape](want, spelling, &o)
		wantTruth(t, fmt.Sprintf("seed %d, %s in %s as %q", seed, shape, container, spelling.words), want, containers[container](t, cells), o)
	}
}

func TestAnyTableReadsBackWithoutNames(t *testing.T) {
	for seed := range 20 {
		want := drawTruth(rand.New(rand.NewPCG(uint64(seed), 1)), false)
		want.names = DefaultNames(len(want.names))
		var values []int8
		var bits, histogram string
		var doubled [][]int
		for _, row := range want.rows {
			line := with(fmt.Sprint(row), "-1", "0", " ", "", "[", "", "]", "")
			bits, histogram, doubled = bits+line+"\n", histogram+line+" 2\n", append(doubled, row, row)
			for _, spin := range row {
				values = append(values, int8(spin))
			}
		}
		npy := array(t, "|i1", "False", fmt.Sprint(len(want.rows), ", ", len(want.names)), values...)
		wantTruth(t, "bit strings", want, bits, Options{})
		wantTruth(t, "histogram", truth{want.names, doubled}, "state count\n"+histogram, Options{Counts: true})
		wantTruth(t, "npy", want, npy, Options{})
		wantTruth(t, "npz", want, zipped(t, npy, "a.npy", "b.npy"), Options{Sheet: "b"})
	}
}

func TestAHugeHistogramIsWrittenWithItsCounts(t *testing.T) {
	const histogram = "count,a,b\n900000000,1,-1\n7,-1,1\n"
	if got := written(t, mustRead(t, histogram, Options{Counts: true}).WriteCSV); got != histogram {
		t.Errorf("got %.80q", got)
	}
}

// Rows are handed on in batches, which must not show at any seam.
func TestLongFilesWithAwkwardLines(t *testing.T) {
	for seed, awkward := range []string{"1,\"a\n0,b,0\n\",1\n", "# 1,\"c\n1,d,1\n", "1,e,1\r", "1,\"f\r\ng\",1\r\n"} {
		random := rand.New(rand.NewPCG(uint64(seed), 2))
		var text strings.Builder
		want := ising.NewSamples(2)
		text.WriteString("x,note,y\n")
		for d := range 30_000 {
			if random.IntN(4000) == 0 {
				text.WriteString(awkward)
				want.Append([]uint64{3}, 1)
			}
			row := random.Uint64N(4)
			fmt.Fprintf(&text, "%d,\"remark, number %20d\",%d\r\n", row&1, d, row>>1)
			want.Append([]uint64{row}, 1)
		}
		input := strings.TrimSpace(text.String())
		if got := mustRead(t, input, Options{}); !reflect.DeepEqual(got.Samples, want) {
			t.Errorf("%q: %d samples, want %d", awkward, got.Samples.Total(), want.Total())
		}
		_, err := Read(t.Context(), strings.NewReader(input+"\n1,1"), Options{})
		lines := strings.Count(with(input, "\r\n", "\n", "\r", "\n"), "\n") + 2
		wantError(t, err, fmt.Sprintf("line %d has 2 cells", lines))
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	// Several batches, both plain and not.
	samples := randomSamples(3, 140_000)
	text := written(t, func(w io.Writer) error { return WriteSamples(w, nil, samples) })
	middle := len(text)/2 + strings.IndexByte(text[len(text)/2:], '\n') + 1
	text = text[:middle] + "NA,1,1\n\n" + text[middle:]
	for _, threads := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(threads)
		if table := mustRead(t, text, Options{}); !reflect.DeepEqual(table.Samples, samples) {
			t.Errorf("other samples on %d threads", threads)
		}
		_, err := Read(t.Context(), strings.NewReader(text+"1,0,1\n"), Options{})
		wantError(t, err, "line 140004, column 2")
	}
}
