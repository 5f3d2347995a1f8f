package dataset

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio/npy"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"gonum.org/v1/gonum/mat"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func gzipped(t testing.TB, text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := io.WriteString(w, text)
	check(t, err)
	check(t, w.Close())
	return out.String()
}

func zipped(t testing.TB, content string, names ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, name := range names {
		member, err := w.Create(name)
		check(t, err)
		_, err = io.WriteString(member, content)
		check(t, err)
	}
	check(t, w.Close())
	return out.String()
}

func encoded(t testing.TB, e encoding.Encoding) string {
	text, err := e.NewEncoder().String(plain)
	check(t, err)
	return text
}

func array[T bool | int8 | int32 | uint16 | float32](t testing.TB, descr, order, shape string, values ...T) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n", descr, order, shape)
	data := append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header))), header...)
	var endian binary.ByteOrder = binary.LittleEndian
	if descr[0] == '>' {
		endian = binary.BigEndian
	}
	data, err := binary.Append(data, endian, values)
	check(t, err)
	return string(data)
}

// workbook has a sheet of notes, then a table of booleans and numbers below a title.
func workbook(t testing.TB) string {
	book := excelize.NewFile()
	check(t, book.SetSheetRow("Sheet1", "A1", &[]string{"Read me", "first"}))
	_, err := book.NewSheet("Votes")
	check(t, err)
	check(t, book.SetCellStr("Votes", "B1", "A title"))
	check(t, book.SetSheetRow("Votes", "B3", &[]string{"a", "b", "c"}))
	check(t, book.SetSheetCol("Votes", "B4", &[]bool{true, false, true, false, true}))
	check(t, book.SetSheetCol("Votes", "C4", &[]string{"no", "no", "yes", "yes", "no"}))
	check(t, book.SetSheetCol("Votes", "D4", &[]float64{1, 1, -1, 1}))
	out, err := book.WriteToBuffer()
	check(t, err)
	return out.String()
}

func formatCases(t testing.TB) []readCase {
	var doubles bytes.Buffer
	check(t, npy.Write(&doubles, mat.NewDense(4, 3, []float64{1, -1, 1, -1, -1, 1, 1, 1, -1, -1, 1, 1})))
	byColumn := []int8{1, -1, 1, -1, -1, -1, 1, 1, 1, 1, -1, 1}
	nan := float32(math.NaN())
	return []readCase{
		{name: "gzip", input: gzipped(t, plain), want: named},
		{name: "zip", input: zipped(t, plain, "votes.csv"), want: named},
		{name: "UTF-16", input: encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), want: named},
		{name: "UTF-16 without a mark", input: encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)), want: named},
		{name: "UTF-32", input: encoded(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)), want: named},
		{name: "xlsx", input: workbook(t), want: named, warning: `sheet "Votes"`},
		{name: "npy", input: doubles.String(), want: unnamed},
		{name: "npy gzipped", input: gzipped(t, doubles.String()), want: unnamed},
		{name: "npz", input: zipped(t, doubles.String(), "arr_0.npy"), want: unnamed},
		{name: "npy Fortran", input: array(t, "|i1", "True", "4, 3", byColumn...), want: unnamed},
		{name: "npy transposed", input: array(t, "|i1", "False", "3, 4", byColumn...), options: Options{Transpose: true}, want: unnamed},
		{name: "npy Fortran transposed", input: array[int8](t, "|i1", "True", "2, 3", 1, 0, 0, 0, 1, 1), options: Options{Transpose: true}, want: "x1,x2: +- -- ++"},
		{name: "npy bool", input: array(t, "|b1", "False", "2, 2", true, false, true, true), want: "x1,x2: +- ++"},
		{name: "npy big-endian", input: array[int32](t, ">i4", "False", "2, 2", 1, 2, 2, 1), want: "x1,x2: -+ +-"},
		{name: "npy half", input: array[uint16](t, "<f2", "False", "3,", 0x3c00, 0xbc00, 0x7e00), want: "x1: + -", warning: "dropped 1"},
		{name: "npy NaN", input: array(t, "<f4", "False", "3, 2", 1, 0, 0, nan, 0, 1), want: "x1,x2: +- -+", warning: "dropped 1"},
	}
}

func TestFormats(t *testing.T) { runReadCases(t, formatCases(t)) }

func TestDamagedFormats(t *testing.T) {
	packed, book := gzipped(t, plain+strings.Repeat(body, 1000)), workbook(t)
	for _, c := range []struct{ want, input string }{
		{"cut short", packed[:len(packed)-12]},
		{"cut short", book[:len(book)/2]},
		{"cut short", array[int8](t, "|i1", "False", "2, 2", 1, 0, 1)},
		{"archives", gzipped(t, gzipped(t, gzipped(t, plain)))},
		{"a JASP file", zipped(t, "", "META-INF/MANIFEST.MF", "analyses.json", "index.html")},
		{"2 files", zipped(t, plain, "a.csv", "b.csv")},
		{"limit", zipped(t, strings.Repeat(" ", 17<<20), "xl/workbook.xml")},
		{"limit", array[int8](t, "|i1", "False", "99999999999999999999, 2", 1)},
		{"3 dimensions", array[int8](t, "|i1", "False", "1, 1, 1", 1)},
		{"astype", array[int8](t, "|O", "False", "1, 1", 1)},
		{"after its first array", array[int8](t, "|i1", "False", "1, 1", 1, 1)},
		{"header", "\x93NUMPY\x02\x00\xff\xff\xff\xff{}"},
		{"row 5, column 1", array[int8](t, "|i1", "True", "5, 2", 1, 0, 1, 0, 9, 0, 0, 1, 1, 0)},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := Read(t.Context(), strings.NewReader(c.input), Options{})
			wantError(t, err, c.want)
		})
	}
}
