package dataset

import (
	"io"
	"strings"
	"testing"
)

var refusals = []struct {
	name, input string
	options     Options
	want        []string
}{
	{"empty", "\n# nothing\n", Options{}, []string{"no data"}},
	{"header only", "a,b,c\n", Options{}, []string{"no data"}},
	{"stray", plain + "\n1,7,1\n", Options{}, []string{"line 7, column 2", `"b"`, `"7"`}},
	{"stray in the first row", "1,x,1\n" + body, Options{}, []string{"line 1, column 2", `"x"`, `Header to "yes"`}},
	{"stray in a constant column", "a,b\n1,0\n0,0\n1,o\n0,0\n", Options{}, []string{"line 4, column 2", `"o"`}},
	{"stray in a tiny file", "a,b\n1,0\n0,1\n1,x\n", Options{}, []string{"line 4, column 2"}},
	{"stray label", with(plain+body, "1", "red", "0", "blue") + "red,rde,red\n", Options{}, []string{"line 10, column 2", `"rde"`}},
	{"stray escape code", plain + "1,\x1b[2J,1\n", Options{}, []string{`\x1b[2J`}},
	{"stray when transposed", "id,s1,s2,s3,s4,s5\na,1,0,1,0,1\nb,0,1,1,5,0\nc,1,1,0,0,1\n", Options{Transpose: true}, []string{"line 3, column 5", `"b"`}},
	{"repeated header", plain + plain, Options{}, []string{"line 6, column 1"}},
	{"short row", plain + "1,0\n" + body, Options{}, []string{"line 6 has 2 cells", "has 3"}},
	{"short first row", "1,0\n" + body, Options{}, []string{"line 1 has 2 cells"}},
	{"short row below the header", "a,b,c\n1,0\n" + body, Options{}, []string{"line 2 has 2 cells"}},
	{"long row", plain + "1,0,1,1\n", Options{}, []string{"line 6 has 4 cells"}},
	{"short header", "a,b\n" + body, Options{}, []string{"line 1 has 2 cells"}},
	{"decimal commas between commas", "a,b\n1,0,0,0\n0,0,1,0\n", Options{}, []string{"line 1 has 2 cells"}},
	{"text among the rows", plain + "Part two\n" + body, Options{}, []string{"line 6", "Part two"}},
	{"open quote", plain + "\"1,0,1\n" + body, Options{}, []string{"line 6", "quote"}},
	{"short bit string", "101\n011\n11\n110\n", Options{}, []string{"line 3", "length 2"}},
	{"bad bit", "101\n011\n121\n110\n", Options{}, []string{"line 3, column 2"}},
	{"ratings", "a,b\n1,5\n2,4\n3,3\n4,1\n5,2\n", Options{}, []string{"no column is binary", "Binarize"}},
	{"word among ratings", "a\n1\n2\nthree\n4\n", Options{Binarize: "2"}, []string{"line 4", `"three"`}},
	{"no complete row", "a,b\n1,NA\nNA,0\n0,?\n", Options{}, []string{"KeepMissing to true"}},
	{"on its side", strings.Repeat(strings.Repeat("1\t-1\t", 200)+"1\n", 3), Options{}, []string{"401 variables", "Transpose to true"}},
	{"too many variables", strings.Repeat("1,", 5000) + "0\n", Options{}, []string{"limit of 4096", "Transpose to true"}},
	{"too many columns", strings.Repeat("1,", 70_000) + "0\n", Options{}, []string{"limit of 65536", "Transpose to true"}},
	{"unknown name", plain, Options{Columns: []string{"d"}}, []string{`"d"`, `"a", "b", "c"`}},
	{"range too far", plain, Options{Columns: []string{"2-9"}}, []string{"2-9", "1-3"}},
	{"chosen but not binary", "id,a,b,c\n" + numbered("%d,", body), Options{Columns: []string{"id"}}, []string{`"id"`, "not binary"}},
	{"no counts", plain, Options{Counts: true}, []string{"Counts", `"a"`}},
	{"fraction as count", "3,1,0\n0.5,0,1\n7,1,1\n", Options{Counts: true}, []string{"line 2, column 1", `"0.5"`}},
	{"missing count", "3,1,0\nNA,0,1\n7,1,1\n", Options{Counts: true}, []string{"line 2, column 1", `"NA"`}},
	{"huge count", "3,1,0\n1e300,0,1\n7,1,1\n", Options{Counts: true}, []string{"line 2", "limit"}},
	{"model file", `{"J": [[0]], "h": [0]}`, Options{}, []string{"JSON"}},
	{"printed lists", "[1, 0, 1]\n[0, 1, 1]\n", Options{}, []string{"JSON"}},
	{"bad bit in the last row", "101\n011\n110\n1x1\n", Options{}, []string{"line 4, column 2"}},
	{"tick boxes", "a,b\nx,\n,x\n,\n", Options{}, []string{"empty cell means no"}},
	{"spike times", "t,unit\n" + numbered("%d.25,", strings.Repeat("1\n2\n3\n", 9)), Options{}, []string{"not a table of samples", `"t"`}},
	{"spike times in whole steps", numbered("%d37 ", strings.Repeat("u1\nu2\nu3\n", 9)), Options{}, []string{"not a table of samples"}},
	{"free text", "a,b\np,q\nr,s\nu,v\nw,x\n", Options{}, []string{"a row for each sample"}},
	{"R workspace", "RDX3\nX\n\x00\x00\x00\x03", Options{}, []string{"R data", "load(", "row.names = !is.null(rownames("}},
	{"R object", "X\n\x00\x00\x00\x03\x00\x04", Options{}, []string{"R data", "readRDS("}},
	{"R workspace in ASCII", "RDA3\nA\n3\n262658\n", Options{}, []string{"R data"}},
	{"xz", "\xfd7zXZ\x00\x00\x04", Options{}, []string{"xz", "write.csv"}},
	{"sheet of a text", plain, Options{Sheet: "a"}, []string{"Sheet", "text separated by commas"}},
	{"no such column to filter on", plain, Options{Where: []string{"g=1"}}, []string{"Where", `"g"`}},
	{"filters that exclude each other", plain, Options{Where: []string{"a=0", "c=0"}}, []string{"leaves no row"}},
	{"stray below a filter", "g,a,b,c\n" + with(numbered("%d,", body+body), "3,1,1,0", "k,1,1,0", "4,", "k,", "5,", "k,", "6,", "k,", "7,", "k,", "8,0,1", "k,0,7"), Options{Where: []string{"g=k"}}, []string{"line 9, column 3"}},
	{"two values for a cell", "s,v,x\np,a,1\np,a,0\n", Options{Long: []string{"s", "v", "x"}}, []string{"line 2 and line 3"}},
	{"old workbook", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00\x00\x00\x00", Options{}, []string{".xls"}},
	{"SAS", strings.Repeat("\x00", 12) + "\xc2\xea\x81\x60\xb3\x14\x11\xcf", Options{}, []string{"a SAS file"}},
	{"SAS transport", "HEADER RECORD*******LIBRARY HEADER RECORD!!!!!!!000" + strings.Repeat("\x00", 50), Options{}, []string{"a SAS transport file"}},
	{"binary", strings.Repeat("\x00", 100), Options{}, []string{"binary data"}},
}

func TestRefusals(t *testing.T) {
	for _, c := range refusals {
		t.Run(c.name, func(t *testing.T) {
			_, err := Read(t.Context(), strings.NewReader(c.input), c.options)
			wantError(t, err, c.want...)
		})
	}
}

// endless repeats one byte for ever.
type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func TestEndlessInputIsRefused(t *testing.T) {
	_, err := Read(t.Context(), endless('1'), Options{})
	wantError(t, err, "line 1", "limit")
	_, err = Read(t.Context(), io.MultiReader(strings.NewReader(plain+`"`), endless('\n')), Options{})
	wantError(t, err, "line 6", "quote")
}
