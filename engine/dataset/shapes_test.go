package dataset

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

var firstDay = time.Date(2019, 12, 13, 0, 0, 0, 0, time.UTC)

// clocks name the steps of a series. In none is the order of time that of the alphabet throughout.
var clocks = map[string]func(step int) string{
	"numbers":   func(step int) string { return fmt.Sprint(step - 3) },
	"tens":      func(step int) string { return fmt.Sprint(5 + 10*step) },
	"seconds":   func(step int) string { return fmt.Sprint(9.9 + float64(step)*0.005) },
	"labels":    func(step int) string { return fmt.Sprint("bin ", step) },
	"days":      func(step int) string { return firstDay.AddDate(0, 0, step).Format("2006-1-2") },
	"US days":   func(step int) string { return firstDay.AddDate(0, 0, step).Format("01/02/2006") },
	"UK days":   func(step int) string { return firstDay.AddDate(0, 0, step).Format("02/01/2006") },
	"Excel":     func(step int) string { return firstDay.AddDate(0, 0, step).Format("1/2/06") },
	"Stata":     func(step int) string { return strings.ToLower(firstDay.AddDate(0, 0, step).Format("02Jan2006")) },
	"bare days": func(step int) string { return firstDay.AddDate(0, 0, step).Format("20060102") },
	"months":    func(step int) string { return firstDay.AddDate(0, step, 0).Format("2.1.2006") },
	"hours":     func(step int) string { return firstDay.Add(time.Duration(step) * time.Hour).Format("2006-01-02 15:04") },
}

// drawSeries draws a table in which about a third of the samples have no +1. The
// first two and the last have one, so that a list of events shows the step and the span.
func drawSeries(random *rand.Rand) (table truth, silent int) {
	events := drawTruth(random, false)
	table.names = []string{"fever", "rash", "cough", "ache", "chill", "itch", "cramp", "gout", "flu", "burn", "cut", "sprain"}[:len(events.names)]
	if random.IntN(2) == 0 {
		table.names[1] = "r\xe2le" // not UTF-8
	}
	for d, row := range events.rows {
		for ; d > 1 && random.IntN(3) == 0; silent++ {
			table.rows = append(table.rows, slices.Repeat([]int{-1}, len(row)))
		}
		table.rows = append(table.rows, row)
	}
	return table, silent
}

func TestEveryShapeGivesTheSameSamplesAndWarnings(t *testing.T) {
	for seed := range 40 {
		random := rand.New(rand.NewPCG(uint64(seed), 27))
		want, silent := drawSeries(random)
		clock := sortedKeys(clocks)[seed%len(clocks)]
		anyCase := func(name string) string {
			if random.IntN(3) == 0 {
				return strings.ToUpper(name[:1]) + name[1:]
			}
			return name
		}
		wide, sets := strings.Join(want.names, ",")+"\n", ""
		var cells, events []string
		for step, row := range want.rows {
			var values, items []string
			for i, spin := range row {
				values = append(values, fmt.Sprint(max(spin, 0)))
				cells = append(cells, clocks[clock](step)+","+anyCase(want.names[i])+","+values[i]+"\n")
				if spin > 0 {
					items = append(items, anyCase(want.names[i]))
					events = append(events, clocks[clock](step)+","+anyCase(want.names[i])+"\n")
				}
			}
			wide, sets = wide+strings.Join(values, ",")+"\n", sets+strings.Join(items, ",")+"\n"
		}
		for _, lines := range [][]string{cells, events} {
			random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		}
		listed := "when,what\n" + strings.Join(events, "")

		// A variable takes the spelling that comes first, so the comparison ignores case.
		read := func(input string, o Options) (truth, string) {
			table := mustRead(t, input, o)
			got := truthOf(table)
			got.names = strings.Split(strings.ToLower(strings.Join(got.names, ",")), ",")
			return got, strings.ToLower(strings.Join(table.Warnings, " | "))
		}
		inWide, wideWarnings := read(wide, Options{Series: true})
		for input, o := range map[string]Options{
			"when,what,x\n" + strings.Join(cells, ""): {Series: true, Long: []string{"when", "what", "x"}},
			listed: {Series: true, Long: []string{"when", "what"}, Blank: "no"},
			sets:   {Series: true, Sets: true, Blank: "no", Header: "no"},
		} {
			got, warnings := read(input, o)
			if difference := inWide.differenceFrom(got); difference != "" || warnings != wideWarnings {
				t.Errorf("seed %d, %s, %+v: %s; warnings %q, and in wide form %q", seed, clock, o, difference, warnings, wideWarnings)
			}
		}

		for _, isSeries := range []bool{true, false} {
			o := Options{Series: isSeries, Long: []string{"when", "what"}}
			notes := mustRead(t, listed, o).Report.Notes
			count := fmt.Sprintf("skips %d of its %d steps", silent, len(want.rows))
			if len(notes) == 0 || !strings.Contains(notes[len(notes)-1].Text, count) {
				t.Fatalf("seed %d, %s: %q lacks %q", seed, clock, notes, count)
			}
			if got, _ := read(listed, follow(o, notes[len(notes)-1].Remedies[0])); inWide.differenceFrom(got) != "" {
				t.Errorf("seed %d, %s: the advice does not fill the gaps", seed, clock)
			}
		}
	}
}

func TestLongFiles(t *testing.T) {
	pairs, cells := Options{Long: []string{"s", "v"}}, Options{Long: []string{"s", "v", "x"}}
	series := Options{Long: pairs.Long, Series: true}
	runReadCases(t, []readCase{
		{name: "a and A in one sample", input: "s,v,x\np,a,1\np,A,0\nq,a,0\nq,A,1\n", options: cells, want: "a,A: +- -+"},
		{name: "an accent written in two ways", input: "s,v\np,r\u00e2le\nq,ra\u0302le\nr,b\n", options: pairs, want: "râle,b: +- +- -+"},
		{name: "numbers as names stay apart", input: "s,v\np,1.1\nq,1.10\n", options: pairs, want: "1.1,1.10: +- -+"},
		{name: "samples that list nothing", input: "s,v\np,a\nq,NA\nr,\nt,b\n", options: pairs, want: "a,b: +- -- -- -+"},
		{name: "samples that differ in case", input: "s,v\np,a\nP,b\n", options: pairs, want: "a,b: +- -+", warning: `read "p" and "P" in "s" as different`},
		{name: "ids are no series", input: "id,v\n4,a\n1,b\n2,b\n", options: Options{Long: []string{"id", "v"}}, want: "a,b: +- -+ -+"},
		{name: "only ones are listed", input: "s,v,x\n1,a,1\n2,b,1\n4,a,1\n", options: Options{Long: cells.Long, Blank: "no"}, want: "a,b: +- -+ +-", warning: "skips 1 of its 4 steps"},
		{name: "words in runs", input: "s,v\nmon,a\nmon,b\ntue,b\nwed,a\n", options: series, want: "a,b: ++ -+ +-"},
		{name: "words out of runs", input: "s,v\nmon,a\nwed,a\nmon,b\ntue,b\n", options: series, want: "a,b: ++ +- -+", warning: "neither numbers nor dates"},
		{name: "days or months", input: "s,v\n01/02/2020,a\n02/01/2020,b\n", options: series, want: "a,b: -+ +-", warning: "cannot tell days from months"},
		{name: "gaps within subjects only", input: "s,v,who\n101,a,p\n103,b,p\n201,b,q\n202,a,q\n",
			options: Options{Long: pairs.Long, Series: true, Subject: "who", Blank: "no"}, want: "a,b: +- -- -+ -+ +-"},
	})
	series.Blank = "no"
	_, err := Read(t.Context(), strings.NewReader("s,v\n1,a\n2,b\n999999999999,a\n"), series)
	wantError(t, err, "wider bins")
}

func TestASparseListOfEventsIsToldToBeLong(t *testing.T) {
	random, input := rand.New(rand.NewPCG(1, 27)), "bin,neuron\n"
	for bin := range 1000 {
		for neuron := range 6 {
			if random.IntN(15) == 0 {
				input += fmt.Sprintf("%d,n%d\n", bin, neuron)
			}
		}
	}
	if _, o := takeAdvice(t, input); !slices.Equal(o.Long, []string{"bin", "neuron"}) {
		t.Errorf("advised %+v", o)
	}
}
