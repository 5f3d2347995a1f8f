package dataset

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"isinglass/engine/ising"
)

// described has a subject called 9, an incomplete row and a row of another site.
const described = `who,w,age,arm,site,a,b
9,2,30.5,t,k,1,0
gone,1,40,c,k,NA,1
9,0.5,31,C,k,0,0
x,7,99.5,t,m,1,1
p,9,20,t,k,1,1
q,0,25,c,k,0,1
`

func TestDesignColumnsStayWithTheirRows(t *testing.T) {
	rows := strings.Fields(described)
	turned := make([]string, 7)
	long := "row,who,w,age,arm,site,item,x\n"
	for d, row := range rows {
		cells := strings.Split(row, ",")
		for i, text := range cells {
			turned[i] += text + ","
		}
		for i := 5; i < 7 && d > 0; i++ {
			long += fmt.Sprintf("%d,%s,%c,%s\n", d, strings.Join(cells[:5], ","), "ab"[i-5], cells[i])
		}
	}
	o := Options{Series: true, Subject: "who", Weights: "w", Adjust: []string{"age", "arm"}, By: "arm", Where: []string{"site=k"}, NA: []string{"9"}}
	transposed, inLong := o, o
	transposed.Transpose, transposed.Header, inLong.Long = true, "no", []string{"row", "item", "x"}
	arm := ising.Covariate{Name: "arm", Values: []float64{1, 0, 1, 0}, Levels: []string{"C", "t"}}
	want := ising.Design{Series: true, Subjects: []int{0, 0, 1, 2}, Weights: []float64{2, 0.5, 9, 0},
		Covariates: []ising.Covariate{{Name: "age", Values: []float64{30.5, 31, 20, 25}}, arm}}
	for input, o := range map[string]Options{described: o, strings.Join(turned, "\n"): transposed, long: inLong} {
		table := mustRead(t, input, o)
		for _, levels := range [][]string{table.Groups.Levels, table.Design.Covariates[1].Levels} {
			levels[0] = strings.ToUpper(levels[0]) // either spelling may stand for the category
		}
		if got := picture(table); got != "a,b: +- -- ++ -+" || !reflect.DeepEqual(table.Design, want) || !reflect.DeepEqual(table.Groups, arm) {
			t.Errorf("%s\ngives %s, %+v and %+v", input, got, table.Design, table.Groups)
		}
		roles := map[string]string{}
		for _, c := range table.Report.Columns {
			roles[c.Name] = c.Role
		}
		if roles["who"] != "subject" || roles["w"] != "weights" || roles["age"] != "covariate" || roles["a"] != "variable" {
			t.Errorf("roles: %v", roles)
		}
	}
}

func TestDesignBeyondTheDictionary(t *testing.T) {
	input := "id,w,a\n"
	for d := range 400 {
		input += fmt.Sprintf("s%d,%d.5,%s\n", d/2, d, []string{"0", "1", "NA", "NA"}[d%4])
	}
	design := mustRead(t, input, Options{Subject: "1", Weights: "2"}).Design
	if len(design.Subjects) != 200 || design.Subjects[199] != 99 || design.Weights[199] != 397.5 {
		t.Errorf("got %v", design)
	}
}

func TestDesignTroubles(t *testing.T) {
	withColumn := func(cells string) (table string) {
		for d, text := range strings.Split("z,"+cells, ",") {
			table += text + "," + strings.Fields(plain)[d] + "\n"
		}
		return table
	}
	weights, subject, adjust := Options{Weights: "z"}, Options{Subject: "z"}, Options{Adjust: []string{"z"}}
	for _, c := range []struct {
		cells   string
		options Options
		want    string
	}{
		{"1,-2,1,1", weights, `Weights needs a number from 0 up, not "-2", in line 3, column 1`},
		{"1,heavy,2,3", weights, `not "heavy"`},
		{"0,0,0,0", weights, "only zeros"},
		{",NA,,", weights, "has no value in any complete row"},
		{"p,p,p,p", subject, "needs several subjects"},
		{"3,3,3,3", adjust, "the same in every row"},
		{"p,q,r,s", adjust, "another category in every row"},
		{"1,2,3,4", Options{Subject: "y"}, `Subject names "y", but the file has`},
		{"1,2,3,4", Options{By: "1-2"}, "By needs one column"},
		{"1,2,3,4", Options{Series: true, Counts: true}, "Series needs the rows in time order"},
		{"1,2,3,4", Options{Sets: true, Subject: "z"}, "Sets reads rows without columns"},
	} {
		_, err := Read(t.Context(), strings.NewReader(withColumn(c.cells)), c.options)
		wantError(t, err, c.want)
	}
	for _, o := range []Options{weights, subject, adjust, {By: "z"}} {
		table := mustRead(t, withColumn("2,NA,3,3"), o)
		wantText(t, strings.Join(table.Warnings, " "), "finds no value in 1 row, the first in line 3, column 1")
		if got := picture(table); got != "a,b,c: +-+ ++- -++" {
			t.Errorf("%+v gives %s", o, got)
		}
	}
	_, err := Read(t.Context(), strings.NewReader("s,v,x,age\np,a,1,30\np,b,0,31\n"), Options{Long: []string{"s", "v", "x"}, Adjust: []string{"age"}})
	wantError(t, err, `Adjust needs one value for each sample, but "age" has two for "p"`)
}

func TestDroppedRowsAreComparedWithTheKept(t *testing.T) {
	warns := func(seed int, isMissing func(random *rand.Rand, first int) bool) bool {
		random, input := rand.New(rand.NewPCG(uint64(seed), 3)), []byte("a,b,c,d,e,f\n")
		for range 40 + random.IntN(300) {
			first := random.IntN(2)
			input = fmt.Append(input, first)
			for i := range 5 {
				if isMissing(random, first) {
					input = append(input, ",NA"...)
				} else {
					input = fmt.Append(input, ",", min(random.IntN(2+4*i), 1)^first&i&1)
				}
			}
			input = append(input, '\n')
		}
		return strings.Contains(strings.Join(mustRead(t, string(input), Options{}).Warnings, " "), `dropped rows differ from the kept ones: "`)
	}
	falseAlarms := 0
	for seed := range 200 {
		if warns(seed, func(random *rand.Rand, _ int) bool { return random.IntN(12) == 0 }) {
			falseAlarms++
		}
	}
	if falseAlarms > 2 {
		t.Errorf("%d false alarms in 200 tables", falseAlarms)
	}
	for seed := range 10 {
		if !warns(seed, func(_ *rand.Rand, first int) bool { return first == 0 }) {
			t.Errorf("seed %d: skipped questions bring no warning", seed)
		}
	}
}

func TestTheWrittenTableHasTheSameDesign(t *testing.T) {
	input := "note;a;who;w;age;arm;b\n"
	for d := range 60 {
		who, arm := []string{"007", "7", "Lee, A"}[d%3], []string{"=cmd", "low"}[d/2%2]
		input += fmt.Sprintf("n%d;%s;%s;%d,5;%d;%s;%d\n", d, []string{"yes", "no", "no", "NA", "yes"}[d%5], who, d%4, d-20, arm, d%2)
	}
	o := Options{Subject: "who", Weights: "w", Adjust: []string{"arm"}, Categories: []string{"age", "who"}}
	table := mustRead(t, input, o)
	text := written(t, table.WriteCSV)
	if want := "who,w,arm,age,a,b\n\"007\",0.5,\"'=cmd\",-20,1,-1\n7,1.5,"; !strings.HasPrefix(text, want) {
		t.Errorf("got %.80q, want %q", text, want)
	}
	again := mustRead(t, text, o)
	again.Design.Covariates[0].Levels[0] = strings.TrimPrefix(again.Design.Covariates[0].Levels[0], "'")
	if picture(again) != picture(table) || !reflect.DeepEqual(again.Design, table.Design) {
		t.Errorf("%+v reads back as %+v", table.Design, again.Design)
	}
}
