package dataset

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"isinglass/engine/dataset/reading"
	"isinglass/engine/ising"
)

// question is a way to write answers: the steps from no to yes, and the codes for missing.
type question struct{ steps, codes string }

var questions = []question{
	{"0|1", ""}, {"0|1", "9"}, {"0|1", "-1"}, {"0|1", "-9|-8"}, {"0|1", "-1|-2"}, {"0|1", "7|9"},
	{"-1|1", ""}, {"-1|1", "9"}, {"-1|1", "0"}, {"2|1", "-1"}, {"1|2", "8|9"}, {"6|1", "9"},
	{"0 = No|1 = Yes", "9 = Refused"}, {"2. No|1. Yes", "8. Don't know"}, {"0_no|1_yes", "NA_NA"}, {"(0) No|(1) Yes", "(-9) Missing"},
	{"No|Yes", "Refused"}, {"nein|ja", "keine Angabe"},
	{"1|2|3", ""}, {"1|2|3", "9"}, {"0|1|2", "-1"}, {"0|1|2|3", "-1"}, {"1|2|3|4", "-1"}, {"1|2|3|4|5", ""}, {"1|2|3|4|5", "9"}, {"1|2|3|4|5", "-1|99"},
	{"1|2|3|4|5|6|7", ""}, {"1|2|3|4|5|6|7|8|9", ""}, {"0|1|2|3|4|5|6|7|8|9|10", "99"},
	{"-2|-1|0|1|2", ""}, {"-3|-2|-1|0|1|2|3", ""}, {"-3|-2|-1|0|1|2|3", "9"},
	{"Never|Sometimes|Often", "Refused"}, {"0 = Never|1 = Sometimes|2 = Often", "9 = Don't know"},
	{"Strongly disagree|Disagree|Agree|Strongly agree", "No answer"},
	{"Not selected|Selected", "-99"}, {"Very dissatisfied|Dissatisfied|Satisfied|Very satisfied", ""},
	{"1 = Yearly|2 = Monthly|3 = Weekly|4 = Daily", "9 = Refused"},
}

// survey is a file and what it means.
type survey struct {
	text    string
	options Options
	asked   []question
	steps   map[string][]int // for each variable, the step in each row, or -1 for missing
	design  ising.Design
}

// drawSurvey writes a few blocks of questions, and sometimes ages, weights and subjects
// that have 7, 8 and 9 as real values.
func drawSurvey(random *rand.Rand) survey {
	s := survey{steps: map[string][]int{}}
	lines := make([][]string, 80+random.IntN(200))
	var names []string
	if random.IntN(2) == 0 {
		names = []string{"age", "w", "who"}
		s.options = Options{Adjust: []string{"age"}, Weights: "w", Subject: "who"}
		span := []int{6, 80}[random.IntN(2)]
		ages := ising.Covariate{Name: "age"}
		for row := range lines {
			age, weight, subject := 7+random.IntN(span), 1+random.IntN(9), row/5
			ages.Values = append(ages.Values, float64(age))
			s.design.Weights = append(s.design.Weights, float64(weight))
			s.design.Subjects = append(s.design.Subjects, subject)
			lines[row] = strings.Fields(fmt.Sprint(age, weight, subject))
		}
		s.design.Covariates = []ising.Covariate{ages}
	}
	for range 1 + random.IntN(3) {
		q := questions[random.IntN(len(questions))]
		s.asked = append(s.asked, q)
		steps, codes := strings.Split(q.steps, "|"), strings.Split(q.codes, "|")
		for range 3 + random.IntN(4) {
			name := fmt.Sprint("q", len(s.steps)+1)
			names = append(names, name)
			// A step is a count of successes, so each item has one peak, which may be at either end.
			chance, missing := 0.15+0.7*random.Float64(), 0.04*random.Float64()
			for row := range lines {
				step := 0
				for range len(steps) - 1 {
					if random.Float64() < chance {
						step++
					}
				}
				text := steps[step]
				if q.codes != "" && random.Float64() < missing {
					step, text = -1, codes[random.IntN(len(codes))]
				}
				s.steps[name], lines[row] = append(s.steps[name], step), append(lines[row], text)
			}
		}
	}
	s.text = strings.Join(names, ",") + "\n"
	for _, line := range lines {
		s.text += strings.Join(line, ",") + "\n"
	}
	return s
}

// faultIn says how a variable departs from a cut of the true steps, and whether it has lost real answers.
func faultIn(spins, steps []int) (fault string, erases bool) {
	highestMinus, lowestPlus := -1, 99
	for row, step := range steps {
		switch spin := spins[row]; {
		case spin == 0 && step >= 0:
			return "an answer is missing", true
		case spin != 0 && step < 0:
			fault = "a missing cell is an answer"
		case spin < 0:
			highestMinus = max(highestMinus, step)
		case spin > 0:
			lowestPlus = min(lowestPlus, step)
		}
	}
	if highestMinus >= lowestPlus || highestMinus < 0 || lowestPlus == 99 {
		fault = cmp.Or(fault, "it is no cut of the steps")
	}
	return fault, false
}

// doubtsAnAnswerIn reports whether a warning doubts a value of the column, or of more columns than it lists.
func doubtsAnAnswerIn(table *Table, name string) bool {
	return slices.ContainsFunc(table.Report.Notes, func(note reading.Note) bool {
		_, columns, found := strings.Cut(note.Text, " as an answer in ")
		return found && (strings.Contains(columns, `"`+name+`"`) || !strings.HasSuffix(columns, `"`))
	})
}

var surveys = flag.Int("surveys", 100, "how many files TestAdviceKeepsTheMeaning draws")

func TestAdviceKeepsTheMeaning(t *testing.T) {
	variables, right := 0, 0
	for seed := range *surveys {
		s := drawSurvey(rand.New(rand.NewPCG(uint64(seed), 27)))
		o := s.options
		o.KeepMissing = true
		table, err := Read(t.Context(), strings.NewReader(s.text), o)
		if note, _ := errors.AsType[reading.Note](err); len(note.Remedies) > 0 {
			o = follow(o, note.Remedies[0])
			table, err = Read(t.Context(), strings.NewReader(s.text), o)
		}
		about := fmt.Sprintf("seed %d, %q, Binarize %q, NA %q, Plus %q", seed, s.asked, o.Binarize, o.NA, o.Plus)
		if err != nil {
			t.Errorf("%s: %v", about, err)
			continue
		}
		if !reflect.DeepEqual(table.Design, s.design) {
			t.Errorf("%s: ages, weights or subjects are lost", about)
			continue
		}
		got, warnings := truthOf(table), strings.Join(table.Warnings, " | ")
		// Nothing in a file of only 1 and 2 says which is yes, and the choice changes no coupling.
		isAllOneTwo := !slices.ContainsFunc(table.Codings, func(c Coding) bool { return c != Coding{"1", "2"} })
		for _, c := range table.Report.Columns {
			if s.steps[c.Name] == nil {
				continue
			}
			variables++
			i := slices.Index(got.names, c.Name)
			if i < 0 {
				if !strings.Contains(warnings, "left out") && o.Columns == nil {
					t.Errorf("%s: %s is gone without a word", about, c.Name)
				}
				continue
			}
			var spins []int
			for _, row := range got.rows {
				spins = append(spins, row[i])
			}
			fault, erases := faultIn(spins, s.steps[c.Name])
			isDoubted := c.Guessed || isAllOneTwo || doubtsAnAnswerIn(table, c.Name)
			if fault == "" {
				right++
			} else if erases || !isDoubted {
				t.Errorf("%s: in %s %v, %s; warnings: %s", about, c.Name, c.Values, fault, warnings)
				break
			}
		}
	}
	t.Logf("%d of %d variables are right, and a warning is given for the others", right, variables)
	if right*3 < variables*2 {
		t.Errorf("only %d of %d variables are right", right, variables)
	}
}

func TestMissingCodesForSomeColumns(t *testing.T) {
	const input = "a,b,c\n1,-1,1\n2,1,-1\n-1,1,1\n1,1,-1\n2,-1,1\n"
	const want = "a,b,c: --+ ++- -+- +-+"
	runReadCases(t, []readCase{
		{name: "by name", input: input, options: Options{NA: []string{"a=-1"}}, want: want, warning: "dropped 1 of 5"},
		{name: "by range", input: input, options: Options{NA: []string{"1-1=-1.0"}}, want: want, warning: "dropped 1 of 5"},
		{name: "not in that column", input: input, options: Options{NA: []string{"a=-1", "b=2"}}, want: want, warning: `what no cell holds: "b=2"`},
		{name: "a cell with an equals sign", input: plain + "1,1,2 = gone\n", options: Options{NA: []string{"2 = gone"}}, want: named, warning: "dropped 1 of 5"},
	})
	// The code comes after the dictionary of the covariate is full.
	ages := besideSpins(100, func(row int) string { return fmt.Sprint(row) })
	if got := mustRead(t, ages, Options{Adjust: []string{"z"}, NA: []string{"z=99", "z=1"}}); got.Samples.Rows() != 98 {
		t.Errorf("%d rows are left", got.Samples.Rows())
	}
}

func TestAdviceNeverMakesPlusOfAWordForNo(t *testing.T) {
	input := "a,b,c,smokes\n" + with(longBody+longBody, "1,0,1", "1,0,1,Never", "0,0,1", "0,0,1,Never", "1,1,0", "1,1,0,Never", "0,1,1", "0,1,1,Daily") + strings.Repeat("1,1,1,Weekly\n", 3)
	wantText(t, notesOf(t, input, Options{})[0].Error(), `Plus to "smokes=Daily"`)
}

func TestAScaleGetsACutEvenIfEveryCutMergesMainValues(t *testing.T) {
	// A cut above 1 merges the main values of b, and one above 2 or at the median those of a.
	input := "a,b\n" + strings.Repeat("1,3\n2,2\n2,3\n1,2\n2,3\n", 8) + "3,1\n3,1\n3,1\n"
	if table, o := takeAdvice(t, input); table == nil || o.Binarize == "" || len(table.Names) != 2 {
		t.Errorf("advised %+v", o)
	}
}

func TestAScaleInWordsGetsAdviceEvenIfEveryoneAgreesWithOneItem(t *testing.T) {
	input := "a,b,c\n" + strings.Repeat("Agree,Disagree,Agree\nDisagree,Agree,Strongly agree\nStrongly agree,Strongly agree,Agree\n", 9) + "Agree,Agree,Refused\n"
	if _, o := takeAdvice(t, input); !slices.Equal(o.Plus, []string{"Agree", "Strongly agree"}) {
		t.Errorf("advised %+v", o)
	}
}

func TestACodeThatIsMissingInOneColumnIsDoubtedInItsLike(t *testing.T) {
	input := "a,b,c,d,e\n"
	for row := range 45 {
		input += fmt.Sprintf("%[1]d,%[1]d,%[1]d,%[2]d,%[2]d\n", 1+row%9, 1+row%5)
	}
	table := mustRead(t, input+"1,1,1,9,1\n1,1,1,1,9\n", Options{Binarize: "median", NA: []string{"d=9"}})
	wantText(t, strings.Join(table.Warnings, " "), `read "9" as an answer in "e"`)
}

func TestARowOfTotalsCanBeKeptEvenIfItLooksLikeCodes(t *testing.T) {
	input := "a,b,c\n" + strings.Repeat("1,0,1\n0,1,1\n0,0,0\n", 9) + "9,9,18\n"
	wantText(t, notesOf(t, input, Options{})[0].Error(), "sums up the others", "KeepRows")
}

func TestNoAdviceIsRepeatedInAnotherOrder(t *testing.T) {
	input := "a,b,c,d\n" + strings.Repeat("0,1,0,1\n1,0,1,0\n1,1,0,0\n0,0,1,1\n", 10) + "9,2,2,2\n0,2,2,2\n0,2,2,2\n"
	seen := map[string]bool{}
	for _, remedy := range notesOf(t, input, Options{})[0].Remedies {
		options := fmt.Sprint(follow(Options{}, remedy))
		if seen[options] {
			t.Errorf("%v is offered twice", remedy.Settings)
		}
		seen[options] = true
	}
	if len(seen) == 0 {
		t.Error("there is no advice")
	}
}
