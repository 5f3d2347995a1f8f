package dataset

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"io"
	"strings"
	"testing"
)

// book is a workbook written out in XML, to show what a library would not write.
// Its sheets are named S1, S2 and so on.
type book struct {
	sheets               []string // what is inside each sheetData
	hidden               int      // the number of a hidden sheet
	texts, styles, index string
	columns              string
}

func (b book) pack(t testing.TB) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	add := func(name, format string, args ...any) {
		part, err := w.Create(name)
		check(t, err)
		_, err = fmt.Fprintf(part, format, args...)
		check(t, err)
	}
	var tabs, relations string
	for i, rows := range b.sheets {
		state := "visible"
		if i+1 == b.hidden {
			state = "hidden"
		}
		tabs += fmt.Sprintf(`<sheet name="S%d" state="%s" r:id="id%[1]d"/>`, i+1, state)
		relations += fmt.Sprintf(`<Relationship Id="id%d" Type="x/worksheet" Target="/xl/Sheet%[1]d.xml"/>`, i+1)
		add(fmt.Sprintf("xl/sheet%d.xml", i+1), "<worksheet>%s<sheetData>%s</sheetData></worksheet>", b.columns, rows)
	}
	add("xl/workbook.xml", "<workbook>%s<sheets>%s</sheets></workbook>", b.index, tabs)
	add("xl/_rels/workbook.xml.rels", "<Relationships>%s</Relationships>", relations)
	add("xl/sharedStrings.xml", "<sst>%s</sst>", b.texts)
	add("xl/styles.xml", "<styleSheet>%s</styleSheet>", b.styles)
	check(t, w.Close())
	return out.String()
}

// sheetRows turns CSV without quotes into rows. A cell that starts with < is XML already.
func sheetRows(csv string) string {
	var out strings.Builder
	for line := range strings.Lines(csv) {
		out.WriteString("<row>")
		for text := range strings.SplitSeq(strings.TrimSuffix(line, "\n"), ",") {
			if !strings.HasPrefix(text, "<") {
				text = `<c t="str"><v>` + html.EscapeString(text) + "</v></c>"
			}
			_, _ = io.WriteString(&out, text)
		}
		out.WriteString("</row>")
	}
	return out.String()
}

const (
	richStrings = `<si><r><t>a</t></r><r><rPr><b/></rPr><t>_x0031_</t></r><rPh><t>guide</t></rPh></si><si><t>yes</t></si>`
	dateStyles  = `<numFmts><numFmt numFmtId="164" formatCode="d\.m\.yy"/><numFmt numFmtId="165" formatCode="[Red]0.0 &quot;days&quot;"/></numFmts>` +
		`<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="22"><alignment/></xf><xf numFmtId="165"/></cellXfs>`
	richRows = `<row r="2"><c r="B2" t="s"><v>0</v></c><c t="inlineStr"><is><t>b</t></is></c><c s="1"><v>45292</v></c></row>` +
		`<row r="3"><c r="B3" t="s"><v>1</v></c><c t="b"><v>0</v></c><c><f>B3</f><v>1</v></c></row>` +
		`<row r="5"><c r="B5" t="str"><v>no</v></c><c t="b"><v>1</v></c><c s="1"><v>0</v></c></row>`
)

func sheetCases(t testing.TB) []readCase {
	sheet := func(csv string) string { return book{sheets: []string{sheetRows(csv)}, styles: dateStyles}.pack(t) }
	const far, formula = `<c r="XFD1" t="str"><v>far</v></c>`, `<c><f>A1</f></c>`
	ratings := "1,5,1\n4,2,2\n5,4,3\n"
	long := strings.Repeat(body, 30)
	longWant := "a,b,c:" + strings.Repeat(spins[1:], 30)
	two := book{sheets: []string{sheetRows(plain), sheetRows("x,y\n1,0\n0,1\n")}, hidden: 2}.pack(t)
	return []readCase{
		{name: "rich text", input: book{sheets: []string{richRows}, texts: richStrings, styles: dateStyles}.pack(t), want: "a1,b,2024-01-01: +-+ -+-", warning: "1 empty row"},
		{name: "rows that are left out", input: book{sheets: []string{`<row r="1"><c t="str"><v>a</v></c><c t="str"><v>b</v></c></row><row r="2"><c><v>1</v></c></row><row r="4"><c r="B4"><v>1</v></c></row>`}}.pack(t),
			options: blankNo, want: "a,b: +- -- -+"},
		{name: "dates and times", input: sheet("d,t,a,b,c\n" + numbered(`<c s="1"><v>4000%d.5</v></c>,<c s="2"><v>0.%[1]d</v></c>,`, ratings)), options: Options{Binarize: "3"}, want: "a,b,c: -+- +-- ++-", warning: `"d", "t"`},
		{name: "a format that only looks like a date", input: sheet("a\n" + with("2\n4\n5\n", "2", `<c s="3"><v>2</v></c>`)), options: Options{Binarize: "3"}, want: "a: - + +"},
		{name: "remark beside the names", input: sheet("a,b,c,,,,by Ann\n" + long), want: longWant, warning: `"by Ann"`},
		{name: "remark that adjoins", input: sheet("a,b,c\n1,0,1,check\n" + long[6:]), want: longWant, warning: "column 4"},
		{name: "remark far down", input: sheet("a,b,c\n" + long[:len(long)-1] + ",check\n"), want: longWant, warning: "row 121, column 4"},
		{name: "remarks far away", input: sheet("a,b,c\n" + with(body, "\n", ","+far+"\n")), want: named, warning: "column 16384"},
		{name: "figures beside the table", input: sheet("a,b,c\n1,0,1,,,Mean,0.5\n0,0,1,,,N,120\n" + long[12:]), want: longWant, warning: "1 more row"},
		{name: "remark to the left", input: sheet(",,a,b,c\ncheck,,1,0,1\n,,0,0,1\n,,1,1,0\n,,0,1,1\n"), want: named, warning: "column 1"},
		{name: "spacer before rare ticks", input: sheet("a,b,,c\n1,0\n0,0\n" + strings.Repeat("1,1\n", 110) + "0,1,,x\n"), options: blankNo, want: "a,b,c: +-- ---" + strings.Repeat(" ++-", 110) + " -++"},
		{name: "note below", input: sheet("a,b,c\n" + long + "\nSource: a survey\n"), want: longWant, warning: "from row 123"},
		{name: "formulas", input: sheet("a,b,c,d\n" + with(body, "\n", ","+formula+"\n")), want: named, warning: "column D were never calculated"},
		{name: "zeros for formulas", input: book{sheets: []string{sheetRows("a,b\n1,<c><f>A2</f><v>0</v></c>\n0,<c><f>A3</f><v>0</v></c>\n")}, index: `<calcPr fullCalcOnLoad="1"/>`}.pack(t), want: "a,b: +- --", warning: "never calculated"},
		{name: "hidden column", input: book{sheets: []string{sheetRows(plain)}, columns: `<cols><col min="2" max="2" hidden="1"/></cols>`}.pack(t), want: named, warning: `set Columns to "1", "3"`},
		{name: "hidden sheet", input: two, want: named, warning: `set Sheet to "S2"`},
		{name: "sheet by name", input: two, options: Options{Sheet: "s2"}, want: "x,y: +- -+"},
		{name: "sheet in an archive", input: zipped(t, two, "book.xlsx", "Thumbs.db", "a/.hidden"), options: Options{Sheet: "2"}, want: "x,y: +- -+"},
	}
}

func TestSheets(t *testing.T) { runReadCases(t, sheetCases(t)) }

func TestDamagedSheets(t *testing.T) {
	for want, last := range map[string]string{
		"in row 6 of":       `<row><c><v>1</c></row>`,
		"after row 5 of":    `</row>`,
		`text "7"`:          `<row><c t="s"><v>7</v></c></row>`,
		`"A6" is out of`:    `<row><c r="B6"><v>1</v></c><c r="A6"><v>1</v></c></row>`,
		"limit of 1 MiB":    `<row><c><v>` + strings.Repeat("1", 2<<20) + `</v></c></row>`,
		"limits on nesting": strings.Repeat("<a>", 100),
	} {
		_, err := Read(t.Context(), strings.NewReader(book{sheets: []string{sheetRows(plain) + last}}.pack(t)), Options{})
		wantError(t, err, "damaged", want)
	}
	formulas := book{sheets: []string{sheetRows("a,b\n<c><f>1</f></c>,<c><f>0</f><v/></c>\n")}}
	_, err := Read(t.Context(), strings.NewReader(formulas.pack(t)), Options{})
	wantError(t, err, "columns A, B were never calculated")
}
