package dataset

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/ising"
)

var awkwardNames = []string{
	"=SUM(A1)", "+1", "-1", "@x", "'=x", "'", "' a", `'\n`, "\x1b[31mred", "a\nb", "tab\t", " pad ", `say "hi"`, `<b>&amp;</b>`, `back\`,
	"a,b;c", "# x", "0", "1", "2", "NA", "yes", "\u202eevil", "\x00", "é", "sep=;", "{", "x", "Unnamed: 0",
}

func drawNames(t *rapid.T) []string {
	name := rapid.OneOf(rapid.SampledFrom(awkwardNames), rapid.StringN(1, 6, -1), rapid.StringMatching(`[a-z]{1,3}`))
	return rapid.SliceOfNDistinct(name, 1, 6, rapid.ID).Draw(t, "names")
}

func written(t testing.TB, write func(io.Writer) error) string {
	t.Helper()
	var out bytes.Buffer
	check(t, write(&out))
	return out.String()
}

// chain couples each spin to the next, by 0.5 and -0.25 in turn.
func chain(names ...string) Network {
	m := ising.NewModel(len(names))
	for i := 1; i < m.N; i++ {
		m.Theta[m.Index(i-1, i)] = []float64{-0.25, 0.5}[i%2]
	}
	m.Fields()[0] = 0.125
	return Network{Names: names, Model: m}
}

func TestSamplesReadBack(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		names := drawNames(r)
		s := ising.NewSamples(len(names))
		for _, row := range rapid.SliceOfN(rapid.Uint64Range(0, 1<<len(names)-1), 1, 8).Draw(r, "rows") {
			s.Append([]uint64{row}, 1)
		}
		text := written(t, func(w io.Writer) error { return WriteSamples(w, names, s) })
		table, err := Read(t.Context(), strings.NewReader(text), Options{})
		if err != nil {
			r.Fatalf("%q: %v", text, err)
		}
		if !slices.Equal(table.Names, names) || rowsOf(table.Samples) != rowsOf(s) || len(table.Warnings) > 0 {
			r.Fatalf("%q gives %q, warnings %q", text, picture(table), table.Warnings)
		}
	})
}

func TestWideSamplesReadBack(t *testing.T) {
	for _, shape := range [][2]int{{130, 1100}, {1024, 1}} {
		s := randomSamples(shape[0], shape[1])
		table := mustRead(t, written(t, func(w io.Writer) error { return WriteSamples(w, nil, s) }), Options{})
		if rowsOf(table.Samples) != rowsOf(s) {
			t.Errorf("%v: the samples changed", shape)
		}
	}
}

func TestWriteSamplesRepeatsCountedRows(t *testing.T) {
	s := ising.NewSamples(2)
	s.Append([]uint64{1}, 2)
	if got := written(t, func(w io.Writer) error { return WriteSamples(w, []string{"a", "b"}, s) }); got != "a,b\n1,-1\n1,-1\n" {
		t.Errorf("got %q", got)
	}
}

func TestCSVWriters(t *testing.T) {
	n := chain("a", "b", "c")
	if got := written(t, n.WriteEdges); got != "source,target,weight\na,b,0.5\nb,c,-0.25\n" {
		t.Errorf("edges: %q", got)
	}
	n.ZeroOne = true
	if got := written(t, n.WriteMatrix); got != "\"coding 01\",a,b,c\na,-0.75,2,0\nb,2,-0.5,-1\nc,0,-1,0.5\n" {
		t.Errorf("matrix: %q", got)
	}
}

func TestNamesStayText(t *testing.T) {
	n := chain(awkwardNames...)
	for _, write := range []func(io.Writer) error{n.WriteEdges, n.WriteMatrix, n.WriteGraphML, n.WriteDOT} {
		wantText(t, strings.ReplaceAll(written(t, write), "\n", ""))
	}

	rows, err := csv.NewReader(strings.NewReader(written(t, n.WriteEdges))).ReadAll()
	check(t, err)
	for i, row := range rows[1:] {
		if strings.ContainsAny(row[0][:1], "=+-@") || naming.Read([]byte(row[0])) != awkwardNames[i] {
			t.Errorf("%q is written as %q", awkwardNames[i], row[0])
		}
	}

	var graph struct {
		Nodes []struct {
			Data []string `xml:"data"`
		} `xml:"graph>node"`
		Weights []float64 `xml:"graph>edge>data"`
	}
	check(t, xml.Unmarshal([]byte(written(t, n.WriteGraphML)), &graph))
	for i, name := range awkwardNames {
		if got := graph.Nodes[i].Data[0]; got != Printable(name) {
			t.Errorf("%q has the label %q", name, got)
		}
	}
	if len(graph.Weights) != len(awkwardNames)-1 || graph.Weights[1] != -0.25 {
		t.Errorf("weights: %v", graph.Weights)
	}

	wantText(t, strings.ReplaceAll(written(t, n.WriteDOT), "\n", ""),
		`label="say \"hi\""`, `label="back\\"`, `label="<b>&amp;amp;</b>"`, `n2 -- n3 [coupling="-0.25"`)
}

func TestDOTLabelsFitGraphviz(t *testing.T) {
	if text := written(t, chain(strings.Repeat("\u202e", 20_000), "b").WriteDOT); len(text) > 16_384 {
		t.Errorf("%d bytes", len(text))
	}
}

func TestWritersRefuseABrokenNetwork(t *testing.T) {
	n := chain("a", "b")
	n.Model.Theta[0] = math.NaN()
	wantError(t, n.WriteDOT(io.Discard), "not finite")
	n.Names = n.Names[:1]
	wantError(t, n.WriteEdges(io.Discard), "1 name for 2 spins")
}

func TestPrintable(t *testing.T) {
	if got, want := Printable("é \x1b[0m\n\u009b\u202e\xff\\"), `é \x1b[0m\n\u009b\u202e\xff\`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	rapid.Check(t, func(t *rapid.T) {
		once := Printable(string(rapid.SliceOf(rapid.Byte()).Draw(t, "text")))
		if Printable(once) != once || strings.ContainsAny(once, "\x1b\n\r\x7f") {
			t.Fatalf("%q is not final", once)
		}
	})
}
