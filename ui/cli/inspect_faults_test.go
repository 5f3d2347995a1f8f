package cli

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

type inspected struct {
	Samples  int
	Error    string
	Warnings []string
	Advice   []struct{ Arguments []string }
	Columns  []struct{ Name, Plus, Role string }
}

func inspect(t *testing.T, stdin string, arguments ...string) (report inspected) {
	t.Helper()
	check(t, json.Unmarshal([]byte(run(stdin, "inspect --json", arguments...).ok(t).stdout), &report))
	return report
}

// firstAdvice returns the words of the first remedy, which no shell has quoted.
func firstAdvice(t *testing.T, stdin string, arguments ...string) []string {
	t.Helper()
	report := inspect(t, stdin, arguments...)
	if len(report.Advice) == 0 {
		t.Fatalf("no advice for %q: %s", arguments, report.Error)
	}
	return report.Advice[0].Arguments
}

func TestTheFirstAdviceIsSafeAndAllAdviceReads(t *testing.T) {
	for file, want := range map[string]string{
		"zero.csv":   "--na 9,0 --plus 1 --missing impute",
		"median.csv": "--long rollnumber,icpsr,cast_code --na 9,7 --plus 1",
		"level.csv":  "--binarize 0",
		"basket.csv": "--sets",
		"maf.tsv":    "--long Tumor_Sample_Barcode,Hugo_Symbol",
		"events.csv": "--transpose --blank no",
	} {
		if got := strings.Join(firstAdvice(t, "", input(file)), " "); got != want {
			t.Errorf("%s: advised %s, want %s", file, got, want)
		}
		for _, remedy := range inspect(t, "", input(file)).Advice {
			if refused := inspect(t, "", append(remedy.Arguments, input(file))...).Error; refused != "" {
				t.Errorf("%s with %q is refused: %s", file, remedy.Arguments, refused)
			}
			if file != "zero.csv" && file != "median.csv" && slices.Contains(remedy.Arguments, "--na") {
				t.Errorf("%s: an answer is offered as missing: %q", file, remedy.Arguments)
			}
		}
	}
}

func TestGuessesCostNoData(t *testing.T) {
	for _, c := range []struct {
		file, flags, variables, warning string
		samples                         int
	}{
		{"films.csv", "", "action=1 comedy=1 scifi=1 drama=1", "", 40},
		{"task.csv", "", "status=1 progress=1 finished=1 anxious=1 tired=1", "", 100},
		{"events.csv", "--transpose --blank no", "G6=any entry", "", 120},
		{"blankcat.csv", "--blank no", "Tea=Tea Coffee=Coffee Juice=Juice Water=Water Gender=Male", `not binary: "id", "Age"`, 182},
		{"negtick.csv", "--blank no", "s2=No appetite s3=Tired s4=Not sleeping s5=Dizzy", "", 80},
		{"qualtrics-one.csv", "", "Q1=2 Q2=2", "samples (1)", 1},
		{"two-headers.csv", "", "Q1: x=1 Q1: y=1 Q2: x=1 Q2: y=1", "", 40},
		{"zero.csv", "--na 9 --plus 1", "member12=1", `read "0" as an answer in "member11", "member12"`, 0},
		{"median.csv", "--long rollnumber,icpsr,cast_code --na 9 --binarize median", "", `merges the two commonest values`, 0},
		{"rootbook.xlsx", "", "", "", 30},
		{"utf16.xlsx", "", "", "", 40},
		{"rich.xlsx", "", "s😀=1", "", 0},
		{"merged.xlsx", "", "", "merged cells, such as A2:A5", 10},
	} {
		report := inspect(t, "", append(strings.Fields(c.flags), input(c.file))...)
		var variables []string
		for _, column := range report.Columns {
			if column.Role == "variable" {
				variables = append(variables, column.Name+"="+column.Plus)
			}
		}
		got, warnings := strings.Join(variables, " "), strings.Join(report.Warnings, "\n")
		if report.Error != "" || !strings.Contains(got, c.variables) || !strings.Contains(warnings, c.warning) || c.samples > 0 && report.Samples != c.samples {
			t.Errorf("%s: %d samples of %s\n%s%s", c.file, report.Samples, got, warnings, report.Error)
		}
	}
}

func TestInspectionAsJSONIsSafeAndExact(t *testing.T) {
	const name = "a\u009b\u202e\x7fb"
	out := run(name+",c\n1,0\n0,1\n", "inspect - --json").ok(t).stdout
	if strings.ContainsAny(out, "\u009b\u202e\x7f") || inspect(t, name+",c\n1,0\n0,1\n", "-").Columns[0].Name != name {
		t.Errorf("got %q", out)
	}
}
