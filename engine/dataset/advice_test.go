package dataset

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"isinglass/engine/dataset/internal/infer"
	"isinglass/engine/dataset/reading"
)

// habit is how some field writes its tables: the ways to spell -1, missing and +1.
// The first of each is the commonest. Whoever knows the habit could read the file.
type habit [3][]string

var habits = []habit{
	{{"0"}, {"NA"}, {"1"}},
	{{"0"}, {"9"}, {"1"}},
	{{"0"}, {"-99", "98"}, {"1"}},
	{{"0"}, {"-1"}, {"1"}},
	{{"-1"}, {"0"}, {"1"}},
	{{"1"}, {"9", "8"}, {"2"}},
	{{"6"}, {"9", "7"}, {"1"}},
	{{"6"}, {"9", "0"}, {"1"}},
	{{"5"}, {"8", "9"}, {"1"}},
	{{"No"}, {"Don't know", "Refused"}, {"Yes"}},
	{{"nein"}, {"weiß nicht"}, {"ja"}},
	{{"No"}, {"NA"}, {"Yes", "Yes, often"}},
	{{"Nay"}, {"Not Voting"}, {"Yea"}},
	{{"0"}, {"NA"}, {"1", "2"}},
	{{"0"}, {"99"}, {"1", "2", "3"}},
	{{"Never"}, {""}, {"Sometimes", "Often"}},
	{{""}, {"NA"}, {"x"}},
}

// write spells each cell of a table. A rarer code for missing is kept to the
// first variables, as "not a member" is.
func (h habit) write(random *rand.Rand, t truth) [][]string {
	cells := [][]string{slices.Clone(t.names)}
	for _, row := range t.rows {
		var texts []string
		for i, spin := range row {
			ways := h[spin+1]
			way := 0
			for way+1 < len(ways) && random.IntN(3) == 0 && (spin != 0 || i < 2) {
				way++
			}
			texts = append(texts, ways[way])
		}
		cells = append(cells, texts)
	}
	return cells
}

// layouts arrange cells as files do. Those with lists have no missing cells.
var layouts = map[string]func(t truth, cells [][]string) [][]string{
	"wide": func(_ truth, cells [][]string) [][]string { return cells },
	"export": func(_ truth, cells [][]string) (rows [][]string) {
		for d, row := range cells {
			rows = append(rows, slices.Concat([]string{fmt.Sprint("Total Recall ", d), fmt.Sprint(100 + d*37%211)}, row))
		}
		rows[0][0], rows[0][1] = "title", "minutes"
		return slices.Concat([][]string{{"A study of 2020"}}, rows, [][]string{{"Source: a survey"}})
	},
	"long": func(_ truth, cells [][]string) [][]string {
		rows := [][]string{{"study", "who", "item", "value"}}
		for d, row := range cells[1:] {
			for i, text := range row {
				rows = append(rows, []string{"A", fmt.Sprint(1000 + d), cells[0][i], text})
			}
		}
		return rows
	},
	"long by variable": func(_ truth, cells [][]string) [][]string {
		rows := [][]string{{"item", "who", "value"}}
		for i, name := range cells[0] {
			for d, row := range cells[1:] {
				rows = append(rows, []string{name, fmt.Sprint("p", d), row[i]})
			}
		}
		return rows
	},
	"list of pairs": func(t truth, _ [][]string) [][]string {
		rows := [][]string{{"item", "who"}}
		for d, row := range t.rows {
			for _, item := range t.itemsOf(row) {
				rows = append(rows, []string{item, fmt.Sprint("case ", d)})
			}
		}
		return rows
	},
	"list of items": func(t truth, _ [][]string) (rows [][]string) {
		for _, row := range t.rows {
			rows = append(rows, t.itemsOf(row))
		}
		return rows
	},
}

func follow(o Options, remedy reading.Remedy) Options { return Options(infer.Options(o).With(remedy)) }

// takeAdvice follows the first remedy of each refusal, and returns nil if one has none.
func takeAdvice(t *testing.T, input string) (*Table, Options) {
	var o Options
	for step := 0; ; step++ {
		table, err := Read(t.Context(), strings.NewReader(input), o)
		if err == nil {
			return table, o
		}
		if step > 0 {
			t.Errorf("the advice %+v does not read: %v", o, err)
			return nil, o
		}
		note, _ := errors.AsType[reading.Note](err)
		if len(note.Remedies) == 0 {
			return nil, o
		}
		o = follow(o, note.Remedies[0])
	}
}

var advisedTables = flag.Int("advised-tables", 120, "how many tables TestAdviceLeadsToTheTableOrToARefusal draws")

func TestAdviceLeadsToTheTableOrToARefusal(t *testing.T) {
	refused := 0
	for seed := range *advisedTables {
		random := rand.New(rand.NewPCG(uint64(seed), 4))
		layout, h := sortedKeys(layouts)[random.IntN(len(layouts))], habits[random.IntN(len(habits))]
		want := drawTruth(random, !strings.HasPrefix(layout, "list"))
		for len(want.rows) < 40 {
			want = drawTruth(random, !strings.HasPrefix(layout, "list"))
		}
		input := delimited(t, layouts[layout](want, h.write(random, want)), []rune(",;\t")[random.IntN(3)], false)
		table, o := takeAdvice(t, input)
		if table == nil {
			refused++
			continue
		}
		// 1 and 6 without any other code are read, with a warning that the sign is a guess.
		for _, note := range table.Report.Notes {
			if strings.HasPrefix(note.Text, "guessed from their size") {
				o = follow(o, note.Remedies[0])
			}
		}
		o.KeepMissing = true
		got := truthOf(mustRead(t, input, o))
		if difference := want.differenceFrom(got); difference != "" {
			t.Errorf("seed %d, %s as %q, read with %+v: %s; warnings: %q", seed, layout, h, o, difference, table.Warnings)
		}
	}
	t.Logf("%d of %d tables were refused", refused, *advisedTables)
	if refused*10 > *advisedTables {
		t.Errorf("%d of %d tables were refused without advice", refused, *advisedTables)
	}
}

// differenceFrom compares two tables whose variables may be in another order.
func (t truth) differenceFrom(other truth) string {
	if !slices.Equal(slices.Sorted(slices.Values(t.names)), slices.Sorted(slices.Values(other.names))) || len(t.rows) != len(other.rows) {
		return fmt.Sprintf("%d rows of %.200q, want %d of %q", len(other.rows), other.names[:min(len(other.names), 15)], len(t.rows), t.names)
	}
	for i, name := range t.names {
		k := slices.Index(other.names, name)
		for d, row := range t.rows {
			if row[i] != other.rows[d][k] {
				return fmt.Sprintf("row %d of %q is %d, want %d", d+1, name, other.rows[d][k], row[i])
			}
		}
	}
	return ""
}

func TestHarmfulAdviceIsWithheld(t *testing.T) {
	// Values between 1 and 6 make a scale, whose median is 6 in "c".
	scale := "a,b,c\n" + with(strings.Repeat(longBody, 3), "0", "1", "1", "6") + "2,3,4\n5,5,5\n5,5,5\n2.5,2.5,6.5\n2.5,2.5,6.5\n2.5,2.5,6.5\n"
	for _, note := range notesOf(t, scale, Options{}) {
		wantText(t, note.Error(), `Binarize to "1"`)
		if strings.Contains(note.Error(), "median") {
			t.Errorf("a cut that merges 1 and 6 is offered: %v", note)
		}
	}
	// 0 is an answer in "party", so it may mean missing only in the other columns.
	mixed := "party,a,b,c\n" + strings.Repeat("0,1,6,1\n1,6,1,6\n1,1,1,6\n0,6,6,1\n", 9) + "1,0,1,1\n"
	for _, note := range notesOf(t, mixed, Options{}) {
		for _, remedy := range note.Remedies {
			if party := mustRead(t, mixed, follow(Options{}, remedy)).Report.Columns[0]; party.Missing > 0 || party.Plus != "1" || party.Minus != "0" {
				t.Errorf("%v spoils %+v", remedy, party)
			}
		}
	}
}

func TestAdviceOnAFileLongerThanItsHead(t *testing.T) {
	input := "a,b,c\n" + strings.Repeat(body, 10_000) + "1,99,0\n"
	if _, o := takeAdvice(t, input); !slices.Equal(o.NA, []string{"99"}) {
		t.Errorf("advised %+v", o)
	}
}
