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
	{"old workbook", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00\x00\x00\x00", Options{}, []string{".xls"}},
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
