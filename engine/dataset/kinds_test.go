package dataset

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"isinglass/engine/dataset/reading"
)

// longBody is long enough for the reader to see what is usual in each column.
var (
	longBody  = strings.Repeat(body, 5)
	longSpins = ":" + strings.Repeat(spins[1:], 5)
	longNamed = "a,b,c" + longSpins
)

// recode rewrites the 1s and 0s of longBody.
func recode(one, zero string) string { return with(longBody, "1", one, "0", zero) }

// ticked is longBody as tick boxes that repeat their names.
func ticked(names ...string) (rows string) {
	for line := range strings.Lines(longBody) {
		cells := strings.Split(strings.TrimSpace(line), ",")
		for i := range cells {
			cells[i] = with(cells[i], "1", names[i], "0", "")
		}
		rows += strings.Join(cells, ",") + "\n"
	}
	return rows
}

var blankNo = Options{Blank: "no"}

var kindCases = []readCase{
	// Several rows of headers.
	{name: "question repeats its name", input: "a,b,c\na,Did you?,Will you?\n{id1},{id2},{id3}\n" + longBody, want: longNamed, warning: "skipped line 2"},
	{name: "questions above words", input: "a,b,c\na,Did you?,c\n" + recode("Yes", "No"), want: longNamed, warning: "skipped line 2"},
	{name: "records that vary", input: "StartDate,Finished,Progress,a,b,c\nStart Date,Finished,Progress,A?,B?,C?\n" + numbered("day %d,", with(longBody, "1,0,1", "0,40,1,0,1", "0,0,1", "1,100,0,0,1", "1,1,0", "1,100,1,1,0", "0,1,1", "1,100,0,1,1")),
		options: Options{Columns: []string{"4-6"}}, want: longNamed, warning: "skipped line 2"},
	{name: "records in a tagged export", input: "StartDate,Finished,a,b,c\n" + `"{""ImportId"":""startDate""}",{f},{a},{b},{c}` + "\n" + numbered("day %d,", with(longBody, "1,0,1", "0,1,0,1", "0,0,1", "1,0,0,1", "1,1,0", "1,1,1,0", "0,1,1", "1,0,1,1")),
		want: longNamed, warning: `about the responses: "StartDate", "Finished"; to keep "Finished", set Columns to "3-5", "Finished"`},
	{name: "names alone leave nothing out", input: "status,progress,finished\nIs it on,Did it move,Is it done\n" + longBody, want: "status,progress,finished" + longSpins, warning: "made variables of"},
	{name: "a lone status is a variable", input: "status,b,c\n" + body, want: "status,b,c" + spins},
	{name: "choices under a question", input: "id,Drinks?,,\n,Tea,Milk,Soda\n" + numbered("%d,", ticked("Tea", "Milk", "Soda")), options: blankNo, want: "Tea,Milk,Soda" + longSpins, warning: "lines 1 and 2"},
	{name: "more questions than choices", input: "id,name,a,Drinks?,\n,Open-Ended Response,Response,Tea,Milk\n" + numbered("%d,Ann %[1]d,", ticked("yes", "Tea", "Milk")), options: blankNo, want: "a,Tea,Milk" + longSpins, warning: "lines 1 and 2"},
	{name: "choices that repeat", input: "Left,,Right\nx,z,x\n" + longBody, want: "x,z,Right" + longSpins, warning: "lines 1 and 2"},
	{name: "groups that repeat", input: "L,L,R\nx,z,x\n" + longBody, want: "L: x,L: z,R" + longSpins, warning: "lines 1 and 2"},
	{name: "the upper row stops short", input: "id,Drinks?\n,Tea,Milk,Soda\n" + numbered("%d,", ticked("Tea", "Milk", "Soda")), options: blankNo, want: "Tea,Milk,Soda" + longSpins, warning: "lines 1 and 2"},
	{name: "ids without ticks", input: "id,a,b,c\np,,,\nq,x,,\nr,,,\ns,x,x,\nt,,,x\n", options: blankNo, want: "a,b,c: --- +-- --- ++- --+", warning: `"id"`},
	{name: "ticks repeat their names", input: "Tea,Milk,Soda\n" + ticked("Tea", "Milk", "Soda"), options: blankNo, want: "Tea,Milk,Soda" + longSpins, warning: "took line 1"},
	{name: "brackets", input: "[1],[2],[3]\n" + body, want: "[1],[2],[3]" + spins},
	{name: "brackets and spaces", input: "[ a ],{b},[[c]]\n" + body, want: "[ a ],{b},[[c]]" + spins},

	// What surrounds the table.
	{name: "remark in an exported sheet", input: "a,b,c,,,,\n" + strings.Replace(with(longBody, "\n", ",,,,\n"), ",,,,", ",,,,check", 1), want: longNamed, warning: "column 7"},
	{name: "remark after a row", input: "a,b,c\n" + strings.Replace(longBody, "\n", ",,check\n", 1), want: longNamed, warning: `line 2, column 5 ("check")`},
	{name: "padded footer", input: "a,b,c\n" + longBody + ",,\nSource: a survey,,\n", want: longNamed, warning: "text below the table, from line 23"},
	{name: "total without a label", input: "a,b,c\n" + longBody + "10,10,15\n", options: Options{Binarize: "0"}, want: longNamed, warning: "line 22, which sums up"},
	{name: "total and more", input: "id,a,b,c\n" + numbered("s%d,", longBody) + "Summe,10,10,15\nSD,0.5,0.5,0.4\n", want: longNamed, warning: `("Summe"), which sums up the others, and the 1 row after it`},
	{name: "mean among numbered rows", input: "id,a,b,c\n" + numbered("%d,", longBody) + "Mean,0.5,0.5,0.75\n", want: longNamed, warning: `"Mean"`},
	{name: "total on top", input: "id,a,b,c\nTotal,10,10,15\n" + numbered("s%d,", longBody), want: longNamed, warning: `line 2 ("Total")`},
	{name: "total below many ids", input: "id,a,b,c\n" + numbered("s%d,", strings.Repeat(body, 20)) + "TOTAL (n),40,40,60\n", want: "a,b,c:" + strings.Repeat(spins[1:], 20), warning: "line 82"},
	{name: "a label is no evidence", input: "id,a,b,c\n" + numbered("s%d,", longBody) + "Total,11,9,12\n", options: Options{Binarize: "0"}, want: longNamed + " +++", warning: `read line 22 ("Total") as a sample`},
	{name: "a total is kept on request", input: "a,b,c\n" + longBody + "10,10,15\n", options: Options{Binarize: "0", KeepRows: true}, want: longNamed + " +++", warning: "as an answer"},
	{name: "samples below a total", input: "id,a,b,c\n" + numbered("s%d,", longBody) + "Zed,10,10,15\nlate,1,0,0\n", want: longNamed + " +--", warning: `("Zed"), which sums up`},
	{name: "percentages", input: "id,a,b,c\n" + numbered("s%d,", longBody) + "share,50,50,75\n", want: longNamed, warning: "sums up"},
	{name: "labels that a sorted file has only at its top", input: "a,b\n" + strings.Repeat("ill,ill\n", 3) + strings.Repeat("not ill,not ill\n", 9), want: "a,b:" + strings.Repeat(" ++", 3) + strings.Repeat(" --", 9)},
	{name: "plus merges a word that few hold", input: "a,b,c\n" + recode("K", "L") + strings.Repeat("gone,L,L\n", 9), options: Options{Plus: []string{"K"}}, want: longNamed + strings.Repeat(" ---", 9), warning: `"gone", which few variables hold: "a"`},
	{name: "a sample called Total", input: "id,a,b,c\nBP,1,0,1\nShell,0,0,1\nEni,1,1,0\nTotal,0,1,1\n", want: named, warning: `"id"`},
	{name: "total column, transposed", input: "a,2,0,1,0,3,6\nb,0,0,4,1,2,7\n", options: Options{Transpose: true, Binarize: "0"}, want: "a,b: +- -- ++ -+ ++", warning: "column 7, which sums up"},

	// Which value is +1.
	{name: "not", input: with(plain, "1", "Seen", "0", "Not seen"), want: named},
	{name: "no-break space", input: with(plain, "1", "Seen", "0,0", "Not\u00a0seen,Not seen", "0", "Not seen"), want: named},
	{name: "non", input: with(plain, "1", "drinker", "0", "non-drinker"), want: named},
	{name: "un", input: with(plain, "1", "employed", "0", "unemployed"), want: named},
	{name: "never", input: with(plain, "1", "ever", "0", "never"), want: named},
	{name: "wild type", input: with(plain, "1", "mutated", "0", "Wild type"), want: named},
	{name: "numbered labels", input: with(plain, "1", "1. Yes", "0", "2. No"), want: named},
	{name: "bracketed codes", input: with(plain, "1", "(1) Yes", "0", "(5) No"), want: named},
	{name: "Russian", input: with(plain, "1", "Да", "0", "Нет"), want: named},
	{name: "contraction", input: with(plain, "1", "did", "0", "didn't"), want: named},
	{name: "one rare initial", input: "a,b,sex\n" + with(recode("T", "F"), "T\n", "F\n") + "T,T,M\n", want: "a,b,sex:" + strings.Repeat(" +-- --- ++- -+-", 5) + " +++", warning: "alphabet"},
	{name: "plus among ratings", input: "id,a,b,c\n1,5,1,4\n2,2,2,5\n3,4,1,3\n4,3,2,4\n5,1,2,4\n6,1,2,4\n", options: Options{Plus: []string{"4", "5"}}, want: "a,b,c: +-+ --+ +-- --+ --+ --+", warning: `"id"`},
	{name: "plus leaves other codings", input: "a,b,c\nK,0,y\nL,0,y\nK,1,n\nL,1,y\n", options: Options{Plus: []string{"k"}}, want: named},
	{name: "plus in one column", input: "a,b,c\n0,0,1\n1,0,1\n0,1,0\n1,1,1\n", options: Options{Plus: []string{"a=0"}}, want: named},
	{name: "plus that is not there", input: plain, options: Options{Plus: []string{"ja"}}, want: named, warning: `Plus names what no chosen cell holds: "ja"`},
	{name: "NA of -1", input: plain + "1,-1.0,0\n-1,0,0\n", options: Options{NA: []string{"-1"}}, want: named, warning: "dropped 2"},
	{name: "a scale with two poles", input: "a,b\n2,-2\n-1,0\n1,2\n-2,1\n0,-1\n", options: Options{Binarize: "0"}, want: "a,b: +- -- ++ -+ --"},
	{name: "a chance gap below 9", input: "a,b,c\n" + strings.Repeat("9,0,6\n0,0,9\n3,9,0\n0,8,5\n1,0,8\n0,0,7\n2,7,0\n0,6,1\n", 2), options: Options{Binarize: "0"}, want: "a,b,c:" + strings.Repeat(spins[1:], 4)},
	{name: "NA that is not there", input: plain, options: Options{NA: []string{"99"}}, want: named, warning: `NA names what no cell holds: "99"`},

	// Empty cells.
	{name: "empty rows are samples", input: "a,b,c\n,,\nx,,X\n,,\n✓,x,\n", options: blankNo, want: "a,b,c: --- +-+ --- ++-", warning: `every entry as +1 in "a"`},
	{name: "empty rows at the end", input: "a,b\nx,\n,x\n,\n", options: blankNo, want: "a,b: +- -+ --", warning: "empty rows at the end"},
	{name: "empty rows beside ids", input: "id,a,b\np,x,\n,,\nq,,x\nr,,\n", options: blankNo, want: "a,b: +- -+ --", warning: "skipped 1 empty row"},
	{name: "empty joins no", input: "a,b,c\nyes,,1\nno,,1\nyes,x,\n,x,1\n,NA,\n", options: blankNo, want: named, warning: "dropped 1"},
	{name: "nobody and everybody", input: "a,b,c\nx,,x\n,,x\n", options: blankNo, want: "a,b,c: +-+ --+", warning: "took line 1"},
	{name: "empty rows are counted", input: "a,b,c\n,,\n" + body, want: named, warning: "skipped 1 empty row"},

	// Some rows, some variables.
	{name: "where", input: "g,w,a,b,c\nx,1.0,1,0,1\nz,1,0,0,0\nX,1,0,0,1\nx,2,9,9,9\nu,1,1,1,0\nx,1,0,1,1\n", options: Options{Where: []string{"g=x", "2=1", "g=u"}, Columns: []string{"3-5"}}, want: named},
	{name: "where among many", input: "g,a,b,c\n" + numbered("g%d,", strings.Repeat(body, 20)) + "k,1,0,1\nk,0,0,1\nk,1,1,0\nk,0,1,1\n", options: Options{Where: []string{"g=k"}}, want: named},
	{name: "where, transposed", input: "id,s1,s2,s3,s4,s5\ng,1,1,0,1,1\na,1,0,0,1,0\nb,0,0,0,1,1\nc,1,1,0,0,1\n", options: Options{Transpose: true, Where: []string{"g=1"}}, want: named},
	{name: "where on a row of words", input: "id,s1,s2,s3,s4,s5\ng,K,K,L,K,K\na,1,0,0,1,0\nb,0,0,0,1,1\nc,1,1,0,0,1\n", options: Options{Transpose: true, Where: []string{"g=K"}}, want: named},
	{name: "min count", input: plain, options: Options{MinCount: 2}, want: "a,b: +- -- ++ -+", warning: `fewer than 2 times: "c"`},
	{name: "min count by weight", input: "n,a,b\n5,1,0\n1,0,1\n5,0,0\n", options: Options{MinCount: 5, Counts: true}, want: "a: + - -", warning: `"b"`},
	{name: "min count in the rows that stay", input: "a,b,c\n1,0,1\n0,0,1\n1,1,0\n0,1,1\nNA,1,0\n", options: Options{MinCount: 2}, want: "a,b: +- -- ++ -+", warning: `"c"`},

	// Other shapes.
	{name: "long", input: "who,item,x\np,a,1\nq,b,0\np,b,0\nq,a,0\nq,a,0.0\nr,b,1\n", options: Options{Long: []string{"who", "item", "x"}}, want: "a,b: +- --", warning: "dropped 1 of 3 samples"},
	{name: "long with gaps as no", input: "p,a,1\nq,b,1\nr,a,1\n", options: Options{Long: []string{"1", "2", "3"}, Blank: "no"}, want: "a,b: +- -+ +-"},
	{name: "long without values", input: "who,item\np,a\np,c\nq,c\nr,a\nr,b\ns,b\ns,c\n", options: Options{Long: []string{"who", "item"}, Columns: []string{"a", "b", "c"}}, want: named},
	{name: "long in one wave", input: "w,s,v,x\n1,9,a,1\n1,8,a,0\n2,9,a,0\n", options: Options{Long: []string{"s", "v", "x"}, Where: []string{"w=1"}}, want: "a: + -"},
	{name: "sets", input: "a,c,\nC\nb, a,a\nb,c,NA\n", options: Options{Sets: true, Columns: []string{"a", "b", "c"}}, want: named},
	{name: "sets of numbers", input: "0 7\n7\n\n1 0\n", options: Options{Sets: true}, want: "0,7,1: ++- -+- --- +-+", warning: "1 empty row as samples"},
	{name: "sets with a header", input: "items\nwhole milk;tea\ntea\n", options: Options{Sets: true, Header: "yes"}, want: "whole milk,tea: ++ -+"},
	{name: "sets with ids", input: "t1,a\nt2,a,b\nt3\nt4,b\nt5,a\n", options: Options{Sets: true}, want: "a,b: +- ++ -- -+ +-", warning: `"t1"`},
	{name: "sets in cells", input: "x,drinks\n1,\"a, b\"\n0,\n1,b\n0,NA\n", options: Options{SetsIn: []string{"drinks"}}, want: "x,a,b: +++ --- +-+", warning: "dropped 1"},
	{name: "sets in two columns", input: "am,pm\ntea;rum,tea\n,\nrum,\n", options: Options{SetsIn: []string{"1-2"}}, want: "am: tea,rum,pm: tea: +++ -+-", warning: "1 empty row"},
	{name: "sets as Python prints them", input: "id,tags\n1,\"['a', 'b']\"\n2,[]\n3,['b']\n", options: Options{SetsIn: []string{"tags"}, Columns: []string{"tags"}}, want: "a,b: ++ -- -+"},
}

func TestKinds(t *testing.T) { runReadCases(t, kindCases) }

// notesOf returns the refusal of a file, or else its warnings.
func notesOf(t *testing.T, input string, o Options) []reading.Note {
	table, err := Read(t.Context(), strings.NewReader(input), o)
	if err == nil {
		return append(table.Report.Notes, table.Diagnosis()...)
	}
	note, _ := errors.AsType[reading.Note](err)
	return []reading.Note{note}
}

// asLong writes longBody with one cell a row. The format gets the sample, the variable and the value.
func asLong(format, one, zero string) (rows string) {
	for d, line := range strings.Fields(longBody) {
		for i, value := range strings.Split(line, ",") {
			rows += fmt.Sprintf(format, d+100, "abc"[i], with(value, "1", one, "0", zero))
		}
	}
	return rows
}

func TestFollowingAdvice(t *testing.T) {
	const header = "a,b,c\n"
	for _, c := range []struct {
		name, input string
		options     Options
		option      string // the first remedy that starts with it is followed
		want        string
	}{
		{"two codes", header + longBody + "98,1,0\n1,99,0\n", Options{}, "NA", longNamed},
		{"common code", header + longBody + strings.Repeat("9,9,9\n", 12), Options{}, "NA", longNamed},
		{"code in one column", header + longBody + strings.Repeat("1,-1,0\n", 8), Options{}, "NA", longNamed},
		{"further code", header + longBody + "7,1,0\n1,x,0\n", Options{NA: []string{"7"}}, "NA", longNamed},
		{"code as the second value", "a,b,c,d\n" + with(longBody, "\n", ",0\n") + strings.Repeat("1,1,1,99\n", 5), Options{}, "NA", "a,b,c,d:" + strings.Repeat(" +-+- --+- ++-- -++-", 5)},
		{"common phrases", header + recode("Yes", "No") + strings.Repeat("Refused,Prefer not to say,Refused\n", 9), Options{}, "NA", longNamed},
		{"third word", header + recode("Yes", "No") + strings.Repeat("k.A.,k.A.,k.A.\n", 9), Options{}, "NA", longNamed},
		{"a middle answer", header + recode("Yes", "No") + "Maybe,Maybe,Maybe\nMaybe,No,Maybe\n", Options{}, "Plus", longNamed + " --- ---"},
		{"mutations", "Hugo_Symbol,Tumor_Sample_Barcode\nA,p\nA,p\nB,q\nC,r\nA,r\n", Options{}, "Long", "A,B,C: +-- -+- +-+"},
		{"codebook", header + recode("1", "5") + strings.Repeat("8,9,8\n", 6), Options{}, "NA", longNamed},
		{"code among ratings", header + recode("5", "2") + "1,1,-9\n4,4,-9\n99,5,1\n", Options{Binarize: "3"}, "NA", longNamed},
		{"-1 below ratings from 0", header + recode("3", "0") + "1,2,-1\n2,1,-1\n", Options{Binarize: "1"}, "NA", longNamed},
		{"-9 below percentages", header + recode("100", "0") + "40,60,-9\n", Options{Binarize: "50"}, "NA", longNamed},
		{"long amounts without zeros", "s,v,x\np,a,3\np,b,5\nq,a,4\nr,b,6\ns,a,5\ns,b,3\n", Options{Long: []string{"s", "v", "x"}, Binarize: "0"}, "Blank", "a,b: ++ +- -+ ++"},
		{"words among ratings", header + recode("5", "2") + "1,n.a.,3\n", Options{Binarize: "3"}, "NA", longNamed},
		{"counts of spikes", header + longBody[6:] + "2,0,1\n", Options{}, "Binarize", "a,b,c:" + longSpins[5:] + " +-+"},
		{"answers in words", header + recode("Agree", "Disagree") + strings.Repeat("Strongly agree,Neutral,Neutral\nNeutral,Strongly agree,Strongly agree\n", 4), Options{}, "Plus", longNamed + strings.Repeat(" +-- -++", 4)},
		{"alphabet", header + recode("case", "control"), Options{}, "Plus", longNamed},
		{"1 and 2 beside ratings", "a,b,c,r\n1,0,1,1\n2,0,1,2\n1,1,0,3\n2,1,1,3\n", Options{}, "Plus", named},
		{"ticks", header + ticked("x", "x", "x"), Options{}, "Blank", longNamed},
		{"long", "who,item,x\n" + asLong("%d,%c,%s\n", "1", "0"), Options{}, "Long", longNamed},
		{"long in another order", "x,item,who\n" + asLong("%[3]s,%[2]c,s%[1]d\n", "y", "n"), Options{}, "Long", longNamed},
		{"long pairs", "who,item\n" + asLong("%[3]s%[1]d,%[2]c\n", "", "# "), Options{}, "Long", "a,c,b:" + strings.Repeat(" ++- -+- +-+ -++", 5)},
		{"long with two waves", "w,s,v,x\n1,p,a,1\n1,q,a,0\n2,p,a,0\n", Options{Long: []string{"s", "v", "x"}}, "Where", "a: + -"},
		{"padded lists", strings.Repeat("a,c,\nc,,\na,b,\nb,c,a\n", 3), Options{}, "Sets", "a,c,b:" + strings.Repeat(" ++- -+- +-+ +++", 3)},
		{"lists in cells", "x,y\n" + strings.Repeat("1,a|b\n0,b\n1,a|b|c\n0,c\n", 3), Options{}, "SetsIn", "x,a,b,c:" + strings.Repeat(" +++- --+- ++++ ---+", 3)},
		{"lists under a header", "items\na,b\nb\na\nb\n", Options{Sets: true}, "Header", "a,b: ++ -+ +- -+"},
		{"ratings by person and day", "who,day,a,b,c\n" + asLong("p%d,%c,%[3]s,%[3]s,%[3]s\n", "5", "1") + numbered("q%d,a,3,3,3", strings.Repeat("\n", 15)), Options{}, "Binarize", "a,b,c:" + with(longSpins[1:], " ", "", "+", " +++", "-", " ---") + strings.Repeat(" ---", 15)},
		{"misspelt group", "g,a\nk,1\nk,0\nm,1\n", Options{Where: []string{"g=z"}}, "Where", "a: + -"},
		{"twins named by numbers", "\"2\",\"1\",\"3\"\n1,1,1\n0,0,1\n1,1,0\n0,0,1\n", Options{}, "Columns", "2,3: ++ -+ +- -+"},
		{"stray column", header + longBody + "1,oops,1\n", Options{}, "Columns", "a,c:" + strings.Repeat(" ++ -+ +- -+", 5) + " ++"},
		{"count too high", plain, Options{MinCount: 9}, "MinCount", "a,b: +- -- ++ -+"},
		{"several files", zipped(t, plain, "a.csv", "b.csv"), Options{}, "Sheet", named},
		{"misspelt file", zipped(t, plain, "README.txt", "b.csv"), Options{Sheet: "c"}, "Sheet", named},
	} {
		t.Run(c.name, func(t *testing.T) {
			notes := notesOf(t, c.input, c.options)
			for _, note := range notes {
				for _, remedy := range note.Remedies {
					if remedy.Settings[0].Option != c.option {
						continue
					}
					if got := picture(mustRead(t, c.input, follow(c.options, remedy))); got != c.want {
						t.Errorf("%v gives %q, want %q", remedy, got, c.want)
					}
					return
				}
			}
			t.Errorf("no advice on %s in %q", c.option, notes)
		})
	}
}
