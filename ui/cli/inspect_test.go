package cli

import (
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/presets"
	"isinglass/ui/internal/text/inspection"
)

func input(name string) string { return filepath.Join("testdata", "inputs", name) }

func fitInput(name string, flags ...string) outcome {
	return run("", "fit --json --lambda 0.02", append([]string{input(name)}, flags...)...)
}

// quoteForUnix has commands quoted for sh on every system. On Windows, MSYSTEM stands for Git Bash.
func quoteForUnix(t *testing.T) {
	t.Setenv("SHELL", "/bin/sh")
	t.Setenv("MSYSTEM", "MINGW64")
}

// pasted returns the words that a shell makes of the advice that starts with a flag.
func pasted(t *testing.T, message, flag string) []string {
	t.Helper()
	advice := regexp.MustCompile(`pass (` + flag + `[^;\n]*)`).FindStringSubmatch(message)
	if advice == nil {
		t.Fatalf("no advice to pass %s in: %s", flag, message)
	}
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no shell to paste into")
	}
	out, err := exec.Command("sh", "-c", `printf '%s\0' `+advice[1]).Output()
	check(t, err)
	return strings.Split(strings.TrimSuffix(string(out), "\x00"), "\x00")
}

// cleanRows returns clean01.csv with only the rows for which the same line of another file passes a test.
func cleanRows(t *testing.T, other string, keep func(line string) bool) string {
	clean := strings.SplitAfter(read(t, input("clean01.csv")), "\n")
	text := clean[0]
	for i, line := range strings.Split(strings.TrimSpace(read(t, input(other))), "\n")[1:] {
		if keep(line) {
			text += clean[i+1]
		}
	}
	return text
}

func TestFollowingTheAdviceGivesTheRightFit(t *testing.T) {
	quoteForUnix(t)
	without := func(code string) func(string) bool {
		return func(line string) bool { return !strings.Contains(line, code) }
	}
	recoded := func(name string, pairs ...string) string {
		header, rows, _ := strings.Cut(read(t, input(name)), "\n")
		return header + "\n" + strings.NewReplacer(pairs...).Replace(rows)
	}
	ticks := ""
	for line := range strings.Lines(read(t, input("ticks.csv"))) {
		cells := strings.Split(strings.TrimSpace(line), ",")
		for i := range cells {
			cells[i] = cmp.Or(cells[i], "0")
		}
		ticks += strings.Join(cells, ",") + "\n"
	}
	rollCall := recoded("rollcall.csv", "6", "0", "9", "NA")

	for _, c := range []struct {
		file, given, advised string
		want                 string // the same data, cleaned by other means
		samples              int
	}{
		{"lab-det.csv", "", "", read(t, input("clean01.csv")), 200},
		{"lab-mut.csv", "", "", read(t, input("clean01.csv")), 200},
		{"mixed12.csv", "", "--plus", read(t, input("clean01.csv")), 200},
		{"code99.csv", "", "--na", cleanRows(t, "code99.csv", without("99")), 0},
		{"dontknow.csv", "", "--na", cleanRows(t, "dontknow.csv", without("know")), 0},
		{"groups.csv", "", "--where", cleanRows(t, "groups.csv", func(line string) bool { return strings.HasPrefix(line, "ctl") }), 67},
		{"likert99.csv", "--binarize 3", "--na", recoded("likert99.csv", "99", "NA", "1", "0", "2", "0", "3", "0", "4", "1", "5", "1"), 0},
		{"rollcall.csv", "", "--na", rollCall, 45},
		{"rollcall-long.csv", "", "--long", rollCall, 45},
		{"ticks.csv", "", "--blank", ticks, 60},
		{"ticks.csv", "--missing impute", "--blank", ticks, 60},
		{"totalrow.csv", "--binarize 0", "", strings.Split(read(t, input("totalrow.csv")), "Total")[0], 40},
	} {
		t.Run(c.file, func(t *testing.T) {
			flags := strings.Fields(c.given)
			if c.advised != "" {
				first := fitInput(c.file, flags...)
				if c.given == "" && strings.Contains(first.stderr, "--binarize") {
					t.Errorf("misleading advice: %s", first.stderr)
				}
				flags = append(flags, pasted(t, first.stderr, c.advised)...)
			}
			got, want := fitInput(c.file, flags...).ok(t).json(t), run(c.want, "fit - --json --lambda 0.02").ok(t).json(t)
			if !reflect.DeepEqual(got.J, want.J) || !slices.Equal(got.H, want.H) || got.Samples != cmp.Or(c.samples, want.Samples) {
				t.Errorf("%q gives %d samples and\n%v, want %d and\n%v", flags, got.Samples, got.J, want.Samples, want.J)
			}
		})
	}
}

func TestAwkwardFilesAreRead(t *testing.T) {
	quoteForUnix(t)
	for _, c := range []struct {
		file, given, advised, names, warning string
		samples                              int
	}{
		{"long-sheet-name.xlsx", "", "", "sleep,mood,energy,focus", "", 1000},
		{"long-sheet-name.xlsx", "", "--sheet", "sleep,mood,energy,focus", "", 20},
		{"hidden-rows.xlsx", "", "", "sleep,mood,energy,focus", "150 rows that the sheet hides", 300},
		{"dates.xlsx", "", "--binarize", "q1,q2,q3", `"date"`, 300},
		{"remark.xlsx", "", "", "sleep,mood,energy,focus", `"check this"`, 300},
		{"formulas.xlsx", "", "", "sleep,mood,energy,focus", "never calculated", 300},
		{"many-styles.xlsx", "", "", "a,b,c,d", "", 100},
		{"qualtrics.csv", "", "", "Q1,Q2,Q3,Q4,Q5", "", 200},
		{"monkey.csv", "", "--blank", "Own a kettle?,Own a fridge?,Tea,Milk,Juice,Soda,Water", "", 60},
		{"sex-tf.csv", "", "", "a,b,c,sex", "--plus sex=F", 100},
		{"bracket.csv", "", "", "[1] sad,[2] tired,[3] angry", "", 200},
		{"finder.zip", "", "", "x1,x2,x3,x4,x5,x6", "", 500},
		{"two.npz", "", "", "x1,x2,x3,x4,x5", `"spikes"`, 200},
		{"baskets.csv", "", "--sets", "Soda,Water,Tea,Milk,Juice", "", 33},
		{"forms.csv", "", "--sets-in", "Kettle?,Soda,Water,Tea,Milk,Juice", "", 60},
		{"sex-tf.csv", "", "--min-count", "a,b,c", "", 100},
		{"clean01.csv", "--truth " + input("upper.csv"), "", "a,b,c,d,e", "", 200},
	} {
		t.Run(c.file, func(t *testing.T) {
			flags := strings.Fields(c.given)
			if c.advised != "" {
				flags = pasted(t, fitInput(c.file).stderr, c.advised)
			}
			result := fitInput(c.file, flags...).ok(t)
			got := result.json(t)
			if strings.Join(got.Names, ",") != c.names || got.Samples != c.samples || !strings.Contains(result.stderr, c.warning) {
				t.Errorf("%q gives %d samples of %q, and says: %s", flags, got.Samples, got.Names, result.stderr)
			}
		})
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	for file, want := range map[string]string{
		"damaged.xlsx":   "damaged in row 301",
		"spiketimes.csv": "not a table of samples.*a row for each sample",
		"bz.rda":         `R data.*mget\(load\(".*bz.rda"\).*write.csv`,
	} {
		if got := fitInput(file); got.status != 1 || !regexp.MustCompile(want).MatchString(got.stderr) || strings.Contains(got.stderr, "--binarize") {
			t.Errorf("%s: exit %d: %s", file, got.status, got.stderr)
		}
	}
	for flags, want := range map[string]string{
		"--where group": "--where takes COLUMN=VALUE", "--min-count -1": "--min-count must", "--blank yes": "--blank takes",
		"--long a": "--long takes", "--sets --transpose": "--sets reads", "--sets-in a,": "--sets-in has",
	} {
		if got := run("", "inspect - "+flags); got.status != 2 || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: exit %d: %s", flags, got.status, got.stderr)
		}
	}
}

func TestInspectExplainsARefusedFile(t *testing.T) {
	const file = "id,\x1b[2Jtired,sad\np1,yes,1\np2,no,0\np3,yes,NA\np4,no,1\np5,,0\np6,yes,7\np7,no,1\n"
	want := `cells    text separated by commas
header   names from line 1
columns  3 columns of 7 cells
coding   1 variable; 2 columns left out
samples  none, since the file is refused

#  name          values (cells)                                          missing  read as
1  id            p1 (1), p2 (1), p3 (1), p4 (1), p5 (1), p6 (1), p7 (1)        0  left out: every value differs
2  \x1b[2Jtired  yes (3), no (3)                                               1  yes is +1
3  sad           1 (3), 0 (2), 7 (1)                                           1  left out: stray values

refused: line 7, column 3 ("sad"): "7" is neither "0" nor "1"; if "7" means missing, pass --na 7; to leave out "sad", pass --columns 2
`
	if got := run(file, "inspect -").ok(t).stdout; got != want {
		t.Errorf("got\n%s", got)
	}
	var report struct {
		Error   string
		Advice  []struct{ Arguments []string }
		Columns []struct {
			Missing int
			Plus    string
			LeftOut string `json:"left_out"`
		}
	}
	check(t, json.Unmarshal([]byte(run(file, "inspect - --json").ok(t).stdout), &report))
	if c := report.Columns; report.Error == "" || len(c) != 3 || c[1].Plus != "yes" || c[1].Missing != 1 || c[2].LeftOut == "" {
		t.Errorf("got %+v", report)
	}
	run(file, "fit -", report.Advice[0].Arguments...).ok(t)

	clean := filepath.Join(t.TempDir(), "clean.csv")
	got := run(file, "inspect - --out", clean)
	if _, err := os.Stat(clean); got.status != 1 || err == nil {
		t.Errorf("exit %d, and the file's error is %v", got.status, err)
	}
	run(file, "inspect - --na 7 --missing impute --columns 3,2 --out", clean).ok(t)
	if got := read(t, clean); !strings.HasSuffix(got, "\n1,1\n-1,-1\nNA,1\n1,-1\n-1,NA\nNA,1\n1,-1\n") {
		t.Errorf("got %q", got)
	}
}

func TestTheInspectionFitsANarrowScreen(t *testing.T) {
	for _, name := range []string{"qualtrics.csv", "monkey.csv", "forms.csv", "lab-det.csv"} {
		table, err := dataset.ReadFile(t.Context(), input(name), dataset.Options{})
		check(t, err)
		for _, line := range inspection.Lines(table.Report, 76) {
			if ansi.StringWidth(line) > 76 {
				t.Errorf("%s: too wide: %s", name, line)
			}
		}
	}
}

func TestDataFlagsAreSavedAndReproduced(t *testing.T) {
	for _, flags := range [][]string{
		{"--na", `-99,"a, b"`, "--plus", "sex=F,1", "--blank", "no", "--sheet", "wave 2", "--where", "g=a,b", "--where", "h=c", "--min-count", "3", "--sets-in", "3,4"},
		{"--long", "a,b,c"},
		{"--sets"},
	} {
		cmd := (&app{}).inspectCommand()
		cmd.ResetFlags()
		settings := newSettingFlags(cmd)
		check(t, cmd.ParseFlags(flags))
		e, err := settings.dataExperiment(filepath.Join(t.TempDir(), "data.csv"))
		check(t, err)
		if got := e.ArgumentsFrom(presets.ForData(engine.Source{File: e.Source.File})); !strings.Contains(strings.Join(got, "\x00"), strings.Join(flags, "\x00")) {
			t.Errorf("%q is reproduced as %q", flags, got)
		}
		saved := filepath.Join(t.TempDir(), "saved.toml")
		check(t, dataset.WriteFile(saved, e.Write))
		again, err := presets.Load(saved)
		if err != nil || !reflect.DeepEqual(again.Source.Options, e.Source.Options) {
			t.Errorf("%q reopens as %+v, error %v", flags, again.Source.Options, err)
		}
	}
}
