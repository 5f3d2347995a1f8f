package dataset

import (
	"fmt"
	"strings"
	"testing"
)

const (
	plain   = "a,b,c\n1,0,1\n0,0,1\n1,1,0\n0,1,1\n"
	body    = "1,0,1\n0,0,1\n1,1,0\n0,1,1\n"
	spins   = ": +-+ --+ ++- -++"
	named   = "a,b,c" + spins
	unnamed = "x1,x2,x3" + spins
)

func with(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

// numbered puts a first cell, made from the row's number, before each row.
func numbered(format, rows string) string {
	var out strings.Builder
	n := 0
	for row := range strings.Lines(rows) {
		n++
		fmt.Fprintf(&out, format+"%s", n, row)
	}
	return out.String()
}

var layoutCases = []readCase{
	{name: "commas", input: plain, want: named},
	{name: "no header", input: body, want: unnamed},
	{name: "semicolons", input: with(plain, ",", ";"), want: named},
	{name: "tabs", input: with(plain, ",", "\t"), want: named},
	{name: "spaces", input: with(plain, ",", " "), want: named},
	{name: "aligned", input: "  a  b  c\n" + with(body, ",", " ", "0", "-1", "1", " 1"), want: named},
	{name: "space after comma", input: with(plain, ",", ", "), want: named},
	{name: "CR", input: with(plain, "\n", "\r"), want: named},
	{name: "CRLF without last end", input: strings.TrimSpace(with(plain, "\n", "\r\n")), want: named},
	{name: "BOM", input: "\ufeff" + body, want: unnamed},
	{name: "all quoted", input: with(plain, "0", `"0"`, "1", `"1"`, "a", `"a"`, "b", `"b"`, "c", `"c"`), want: named},
	{name: "line break in a name", input: "\"a\r\nz\",\"b\"\"\",c\n" + body, want: "a\nz,b\",c" + spins},
	{name: "decimal commas", input: with(body, ",", ";", "1", "1,0", "0", "0,0"), want: unnamed},
	{name: "decimal commas and spaces", input: with(body, ",", " ", "1", "1,0", "0", "-1,0"), want: unnamed},
	{name: "savetxt", input: "# a b c\n" + with(body, ",", " ", "1", "1.000e+00", "0", "-1.000e+00"), want: named, warning: "comment on line 1"},
	{name: "trailing separators", input: with(plain, "\n", ",\n"), want: named},
	{name: "trailing separators below the header", input: "a,b,c\n" + with(body, "\n", ",\n"), want: named},
	{name: "empty rows", input: "\n" + with(plain, "\n", "\n \n") + ",,\n", want: named},
	{name: "comments", input: "# said \"so\n#tight\n" + with(plain, "0\n", "0\n# note, \"one\n#x\n"), want: named},
	{name: "commented row", input: plain + "# 1,1,1\n", want: named, warning: "line 6"},
	{name: "code fence", input: "```csv\n" + plain + "```\n", want: named},
	{name: "sep line", input: "sep=;\n" + with(plain, ",", ";"), want: named},
	{name: "title", input: "Votes of 1984\n\n" + plain, want: named, warning: `skipped line 1 ("Votes of 1984")`},
	{name: "title over spaces", input: "Study 1 of the year\n" + with(plain, ",", " "), want: named, warning: "skipped line 1"},
	{name: "padded title", input: "Votes,,\n,,\n" + plain, want: named, warning: "skipped line 1"},
	{name: "title without header", input: "Votes\n" + body, want: unnamed, warning: "skipped line 1"},
	{name: "group names", input: "Left,,Right\n" + plain, want: named, warning: "skipped line 1"},
	{name: "descriptions", input: "a,b,c\nDo you,Did you,Will you\n" + body, want: named, warning: "skipped line 2"},
	{name: "footer", input: plain + "Source: a survey\n", want: named, warning: "line 6"},
	{name: "markdown", input: "|a|b|c|\n|---|---|---|\n|" + strings.TrimSuffix(with(body, ",", "|", "\n", "|\n|"), "|"), want: named, warning: "skipped line 2"},
	{name: "bit strings", input: with(body, ",", "", "\n", "\r\n"), want: unnamed},
	{name: "sign strings", input: with(body, ",", "", "1", "+", "0", "-"), want: unnamed},
	{name: "bit strings under a title", input: "state\n" + with(body, ",", ""), want: unnamed, warning: "skipped line 1"},
	{name: "Windows-1252", input: "\xe9t\xe9,b,c\n" + body, want: "été,b,c" + spins, warning: "Windows-1252"},
}

var headerCases = []readCase{
	{name: "pandas numbers", input: "0,1,2\n" + body, want: "0,1,2" + spins, warning: `Header to "no"`},
	{name: "years", input: "2001,2005,2009\n" + body, want: "2001,2005,2009" + spins, warning: `Header to "no"`},
	{name: "quoted numbers", input: "\"0\",\"1\"\n1,0\n0,1\n", want: "0,1: +- -+"},
	{name: "pandas index", input: ",0,1,2\n" + numbered("%d,", body), want: "0,1,2" + spins, warning: "row names"},
	{name: "pandas index, two columns", input: ",0,1\n0,1,0\n1,0,1\n2,1,1\n", want: "0,1: +- -+ ++", warning: "row names"},
	{name: "row names of two rows", input: ",a,b\n0,1,0\n1,0,1\n", want: "a,b: +- -+", warning: "row names"},
	{name: "write.csv", input: `"","a","b","c"` + "\n" + numbered(`"%d",`, body), want: named, warning: "row names"},
	{name: "write.table", input: `"a" "b" "c"` + "\n" + numbered(`"%d" `, with(body, ",", " ")), want: named, warning: "row names"},
	{name: "ids without header", input: numbered("p%d,", body), want: unnamed, warning: "column 1"},
	{name: "ids with a hash", input: "#,a,b,c\n" + numbered("#%d,", body), want: named, warning: `"#"`},
	{name: "labels without header", input: with(body, "1", "red", "0", "blue"), want: unnamed, warning: "from the alphabet"},
	{name: "labels", input: with(plain, "1", "red", "0", "blue"), want: named, warning: "from the alphabet"},
	{name: "a name like a value", input: "x,y,z\n" + with(body, "1", "y", "0", "n"), want: "x,y,z" + spins, warning: `Header to "no"`},
	{name: "forced", input: "1,1,0\n" + body, options: Options{Header: "yes"}, want: "1,1_2,0" + spins, warning: "repeat"},
	{name: "refused", input: "a,b\nc,d\n", options: Options{Header: "no"}, want: "x1,x2: -- ++", warning: "from the alphabet"},
	{name: "empty and repeated names", input: "x2,,x2\n" + body, want: "x2,x2_2,x2_3" + spins, warning: "repeat"},
	{name: "one row", input: "1,-1,1", want: "x1,x2,x3: +-+"},
	{name: "one row and names", input: "x1,x2\n-1,-1\n", want: "x1,x2: --"},
	{name: "two by two", input: "0,1\n1,0\n", want: "x1,x2: -+ +-"},
	{name: "one column", input: "my vote\n1\n-1\n", want: "my vote: + -"},
}

var codingCases = []readCase{
	{name: "1 and 2", input: with(plain, "1", "2", "0", "1"), want: named},
	{name: "true and false", input: "a,b,c\nTRUE,false,True\nFalse,FALSE,true\ntrue,true,false\nfalse,true,true\n", want: named},
	{name: "words against the alphabet", input: with(plain, "1", "ja", "0", "nein"), want: named},
	{name: "labels with spaces", input: with(plain, "1", "went out", "0", "at home"), want: named, warning: "from the alphabet"},
	{name: "spellings of a number", input: "a,b\n1,−1\n+1,1.0\n-1.,１\n", want: "a,b: +- ++ -+"},
	{name: "spellings of an accent", input: "a,b\n\u00e9,1\ne\u0301,0\nd,0\nd,1\n", want: "a,b: ++ +- -- -+", warning: "from the alphabet"},
	{name: "labels in Windows-1252", input: with(plain, "1", "\xe9t\xe9", "0", "hiver"), want: named, warning: "Windows-1252"},
	{name: "constant remark", input: "a,note\ny,checked\nn,checked\n", want: "a: + -", warning: `"note"`},
	{name: "constant 1 among 1 and 2", input: "a,b\n1,1\n2,1\n", want: "a,b: -- +-"},
	{name: "constant 1 among 0 and 1", input: "a,b\n1,1\n0,1\n", want: "a,b: ++ -+"},
	{name: "constant 1 among both", input: "a,b,c\n1,0,1\n2,1,1\n", want: "a,b,c: --+ +++", warning: `set Plus to "1"`},
	{name: "constant label", input: "a,b\nred,red\nblue,red\nred,red\n", want: "a,b: ++ -+ ++", warning: "from the alphabet"},
	{name: "constant year", input: "year,a,b,c\n" + with(numbered("%d:", body), "1:", "1994,", "2:", "1994,", "3:", "1994,", "4:", "1994,"), want: named, warning: `"year"`},
	{name: "dates", input: "day,a,b,c\n" + numbered("2020-01-0%d 10:00,", body), want: named, warning: `"day"`},
	{name: "rare remarks", input: "a,b,c,note\n1,0,1,late\n0,0,1,\n1,1,0,\n0,1,1,\n", want: named, warning: `"note"`},
	{name: "missing cells", input: plain + "NA,1,1\n1,,0\n1,1,?\nnan,1,1\n#N/A,0,0\n", want: named, warning: "dropped 5 of 9 rows for missing cells; to keep them, set KeepMissing"},
	{name: "ticks", input: "a,b\n1,1\n0,\n0,1\n", want: "a,b: ++ -+", warning: `"b", set Blank to "no"`},
	{name: "histogram by surprise", input: "40," + with(body[:len(body)-1], "\n0,0", "\n7,0,0", "\n1,1", "\n12,1,1", "\n0,1", "\n9,0,1"), want: unnamed, warning: "Counts"},
}

var optionCases = []readCase{
	{name: "columns", input: plain, options: Options{Columns: []string{"c", "1-2", "A"}}, want: "c,a,b: ++- +-- -++ +-+"},
	{name: "name before position", input: `"3","2","1"` + "\n" + body, options: Options{Columns: []string{"1"}}, want: "1: + + - +"},
	{name: "columns avoid strays and gaps", input: plain + "1,oops,0\n0,,0\n", options: Options{Columns: []string{"a"}}, want: "a: + - + - + -"},
	{name: "transpose", input: "1\t-1\t1\t-1\n-1\t-1\t1\t1\n1\t1\t-1\t1\n", options: Options{Transpose: true}, want: unnamed},
	{name: "transpose with names", input: "a,1,0,1,0\nb,no,no,yes,yes\nc,1,1,0,1\n", options: Options{Transpose: true}, want: named},
	{name: "transpose with descriptions", input: "id,who,state,v1,v2,v3,v4,\n71,a,OH,1,0,1,0,\n35,b,OH,0,0,1,1,\n19,c,UT,1,1,0,1,\n",
		options: Options{Transpose: true}, want: named, warning: `"id", "state"`},
	{name: "transpose from pandas", input: ",0,1,2,3\na,1,0,1,0\nb,0,0,1,1\nc,1,1,0,1\n", options: Options{Transpose: true, Columns: []string{"c", "1"}}, want: "c,a: ++ +- -+ +-"},
	{name: "transpose bit strings", input: "1010\n0011\n1101\n", options: Options{Transpose: true}, want: unnamed},
	{name: "transpose measurements", input: "a .5 -.1 .7 -2\nb -1.5 -.2 .3 .4\nc 2 3 -4 5\n", options: Options{Transpose: true, Binarize: "0"}, want: named},
	{name: "counts", input: numbered("%d0,", body), options: Options{Counts: true}, want: unnamed},
	{name: "counts by name", input: "a,Freq,b\n1,3,0\n0,0,0\n0,2.0,1\n", options: Options{Counts: true}, want: "a,b: +- -+"},
	{name: "counts after bit strings", input: "101 10\n001 7\n110 100\n011 3\n", options: Options{Counts: true}, want: unnamed},
	{name: "counts after bit strings, named", input: "state,shots\n101,10\n001,7\n110,100\n011,3\n", options: Options{Counts: true}, want: unnamed},
	{name: "median", input: "a,b,c\n4,1,5\n2,2,5\n5,3,1\n1,4,5\n3,2,2\n", options: Options{Binarize: "median"}, want: "a,b,c: +-+ --+ ++- -++ ---"},
	{name: "the lower median", input: "a\n3\n1\n4\n2\n", options: Options{Binarize: "median"}, want: "a: + - + -"},
	{name: "the lower weighted median", input: "count,a\n3,1\n1,2\n2,3\n2,4\n", options: Options{Binarize: "median", Counts: true}, want: "a: - - + +"},
	{name: "weighted median", input: "count,a\n1,1\n1,2\n1,3\n9,4\n2,5\n", options: Options{Binarize: "median", Counts: true}, want: "a: - - - - +"},
	{name: "threshold", input: "a,b,c\n4,4,1\n3,5,1\n5,4,0\n", options: Options{Binarize: "3"}, want: "a,b,c: +++ -++ ++-", warning: `binary already: "c"`},
	{name: "ids are not ratings", input: "id,a\n" + numbered("%d,", strings.Repeat("1\n3\n5\n", 3)), options: Options{Binarize: "4"}, want: "a: - - + - - + - - +", warning: `"id"`},
	{name: "ambiguous comma", input: "a;b\n1,250;1\n3;0\n900;0\n", options: Options{Binarize: "2"}, want: "a,b: -+ +- +-", warning: "decimal comma"},
}

func TestLayouts(t *testing.T) { runReadCases(t, layoutCases) }
func TestHeaders(t *testing.T) { runReadCases(t, headerCases) }
func TestCodings(t *testing.T) { runReadCases(t, codingCases) }
func TestOptions(t *testing.T) { runReadCases(t, optionCases) }

func TestManyDifferentValues(t *testing.T) {
	var input, want strings.Builder
	for d := range 300 {
		fmt.Fprintf(&input, "%d,%g,p%d\n", d%97+1, float64(d*7%300)+0.5, d)
		want.WriteString(map[bool]string{true: " +", false: " -"}[d*7%300 >= 100])
	}
	table := mustRead(t, input.String()+"5,NA,last\n", Options{Counts: true, Binarize: "100"})
	if got := picture(table); got != "x1:"+want.String() || table.Samples.Count(290) != 97 {
		t.Errorf("got %s, count %d", got, table.Samples.Count(290))
	}
}
