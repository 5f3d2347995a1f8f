package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// diaryFile has an unthinned series of five spins, after a person, a weight, an age and a site.
func diaryFile(t *testing.T) string {
	dir := t.TempDir()
	preset := write(t, dir, "slow.toml", "version = 1\npreset = \"chain\"\nspins = 5\nsweeps = 0.3\nsamples = 600\n")
	lines := strings.Split(strings.TrimSpace(run("", "sample --preset", preset).ok(t).stdout), "\n")
	lines[0] = "person,w,age,site," + lines[0]
	for row, line := range lines[1:] {
		age := 20 + row*7%31
		if strings.HasPrefix(line, "1") {
			age += 5
		}
		lines[1+row] = fmt.Sprintf("p%d,%g,%d,%s,%s", row/20, 1+float64(row%7)/3, age, []string{"north", "<b>south", "west"}[row%3], line)
	}
	return write(t, dir, "diary.csv", strings.Join(lines, "\n"))
}

type designedFit struct {
	printed
	Effective  float64 `json:"effective_samples"`
	Covariates []ising.Effect
}

func (o outcome) designed(t *testing.T) (d designedFit) {
	t.Helper()
	check(t, json.Unmarshal([]byte(o.ok(t).stdout), &d))
	return d
}

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%.1500s", part, text)
		}
	}
}

func TestRowsThatAreAlikeAreWarnedOfAndNotCorrectedUnasked(t *testing.T) {
	file := diaryFile(t)
	plain := run("", "fit --json", file)
	wantAll(t, plain.stderr, "neighbouring rows are alike", "sorted", "time order", "--series", "--subject")
	if got := plain.designed(t).Effective; got != 600 {
		t.Errorf("%v effective samples without a flag", got)
	}
	for _, line := range []string{"fit --series", "path --series --points 2", "fit --subject person"} {
		told := run("", line+" --json", file)
		if got := told.designed(t).Effective; got < 100 || got > 300 || strings.Contains(told.stderr, "alike") {
			t.Errorf("%s: %v effective samples, and %s", line, got, told.stderr)
		}
	}
	wantAll(t, run("", "fit --series --subject person --weights w", file).ok(t).stdout, "in time order, from 30 subjects and weighted", "effective samples")
}

func TestTheExplorerFollowsTheDesignAsFitDoes(t *testing.T) {
	file := diaryFile(t)
	options := dataset.Options{Series: true, Subject: "person", Weights: "w", Adjust: []string{"age", "site"}}
	data, err := engine.Source{File: file, Options: options}.Load(t.Context(), nil, 1, fit.Options{})
	check(t, err)
	for _, flags := range []map[string]string{{"refine": "false", "select": "ebic"}, {"refine": "true", "select": "ebic"}, {"refine": "false", "select": "cv"}} {
		want := run("", "fit --json --series --subject person --weights w --adjust age,site --refine="+flags["refine"]+" --select "+flags["select"], file).designed(t)
		c := explored(t, data, flags)
		s := settled(t, engine.Start(t.Context(), c), c)
		if s.Instance.Effective != want.Effective || want.Edges == 0 || s.Lanes[0].Edges != want.Edges || math.Abs(s.Lanes[0].Objective-want.Objective) > 1e-7 {
			t.Errorf("%v: the lane has %+v, and fit %+v", flags, s.Lanes[0].Result, want)
		}
		wantAll(t, fmt.Sprint(s.Lanes[1].Refusal), "mpf cannot adjust")
	}

	c := explored(t, data, nil)
	c.Samples = 100
	in := settled(t, engine.Start(t.Context(), c), c).Instance
	for row := range 100 {
		if in.Samples.Row(row)[0] != data.Table.Samples.Row(row)[0] || in.Design.Weights[row] != data.Table.Design.Weights[row] {
			t.Fatalf("row %d of a part of a series is not that of the whole", row)
		}
	}
}

func TestCovariatesAreSavedAndWhatCannotTakeThemSaysSo(t *testing.T) {
	file, dir := diaryFile(t), t.TempDir()
	model, copied := filepath.Join(dir, "model.json"), filepath.Join(dir, "copy.json")
	fitted := run("", "fit --json --series --adjust age,site", file).designed(t)
	if len(fitted.Covariates) != 4 || fitted.Covariates[0].Fields[0] < 0.02 {
		t.Fatalf("the effects are %+v", fitted.Covariates)
	}
	summary := run("", "fit --series --adjust age,site --coding 01 --check --out", model, file).ok(t)
	wantAll(t, summary.stdout+summary.stderr, "adjusted for age and site", "model check: not made", "--check has no effect")
	wantAll(t, run("", "sample --samples 3 --model", model, "--truth", copied).ok(t).stderr, fmt.Sprintf("age = %.4g", fitted.Covariates[0].Mean), "site = 33.3% north")
	again, err := dataset.ReadModel(copied)
	check(t, err)
	if got, want := again.Effects[0].Fields[0], fitted.Covariates[0].Fields[0]; math.Abs(got-want) > 1e-12 {
		t.Errorf("an effect of %v comes back as %v", want, got)
	}
	if refused := run("", "fit --method mpf --adjust age", file); refused.status != 2 || !strings.Contains(refused.stderr, "--method pl") {
		t.Errorf("%+v", refused)
	}
}

func TestTheReportStatesWhatItAssumesOfTheRows(t *testing.T) {
	file, page := diaryFile(t), filepath.Join(t.TempDir(), "report.html")
	for flags, parts := range map[string][]string{
		"":         {"taken to be independent samples", "assumed to be independent", "neighbouring rows are alike"},
		"--series": {"taken to be in time order", "effective sample size", "circular blocks", "--series"},
		"--subject person --weights w --adjust age,site": {"whole subjects", "Kish", "adjusted for age and site", "site: &lt;b&gt;south", "cannot take covariates"},
	} {
		run("", "report --bootstrap 4 "+flags+" --out", page, file).ok(t)
		wantAll(t, read(t, page), append(parts, "common cause that was not measured")...)
		check(t, os.Remove(page))
	}
}

func TestAFailedCheckNamesCausesInTheDataAndImputingItsShrinkage(t *testing.T) {
	var selected, holed strings.Builder
	for row, line := range strings.SplitAfter(run("", "sample --preset independent --spins 8 --samples 3000").ok(t).stdout, "\n") {
		if row == 0 || strings.Count(line, "-") <= 3 {
			selected.WriteString(line)
		}
		if _, rest, found := strings.Cut(line, ","); found && row%5 != 0 {
			line = "NA," + rest
		}
		holed.WriteString(line)
	}
	wantAll(t, run(selected.String(), "fit - --refine").ok(t).stderr, "pooled groups", "selected on a score", "skipped items", "for simulation, not the graph")
	wantAll(t, run(holed.String(), "fit - --missing impute").ok(t).stderr, "10% of the cells were imputed", "by about 9%")
}

func TestARefinedLikelihoodOfManySpinsIsSampledByFitAndTheExplorerAlike(t *testing.T) {
	file := write(t, t.TempDir(), "wide.csv", run("", "sample --preset chain --spins 28 --samples 300").ok(t).stdout)
	wantAll(t, run("", "fit --method likelihood", file).stderr, "limited to 27 spins", "--refine")
	want := run("", "fit --json --method likelihood --refine", file).json(t)
	data, err := engine.Source{File: file}.Load(t.Context(), nil, 1, fit.Options{})
	check(t, err)
	c := explored(t, data, map[string]string{"method": "likelihood", "refine": "true"})
	data.Truth = ising.NewModel(28) // which spares the lane a second fit, for its held-out loss
	if lane := settled(t, engine.Start(t.Context(), c), c).Lanes[0]; lane.Refusal != nil || !want.Converged || !slices.Equal(lane.Model.Fields(), want.H) {
		t.Errorf("the lane has %v and %v, and fit %v", lane.Refusal, lane.Model.Fields(), want.H)
	}
}

// causeFile has six independent variables, whose fields a cause raises together. describe
// returns a row's first cell, which is in the column z, and how much its fields are raised.
func causeFile(describe func(row int) (z string, raise float64)) string {
	rng := rand.New(rand.NewPCG(1, 2))
	var file strings.Builder
	file.WriteString("z,arm,a,b,c,d,e,f\n")
	for row := range 1200 {
		z, raise := describe(row)
		file.WriteString(z + "," + []string{"x", "y"}[rng.IntN(2)])
		for range 6 {
			file.WriteString(map[bool]string{true: ",1", false: ",0"}[rng.Float64() < (1+math.Tanh(raise))/2])
		}
		file.WriteString("\n")
	}
	return file.String()
}

func TestTheAdviceOnACauseThatIsLeftRemovesItsEdges(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		flags, says, advice, methods string
		describe                     func(row int) (string, float64)
	}{
		{"--adjust z", `the covariate "z" was fitted as a straight line`, "z", "z was cut into 10 categories", func(row int) (string, float64) {
			return fmt.Sprint(row * 37 % 100), 0.7 * math.Cos(float64(row*37%100)/16)
		}},
		{"--subject z", `the subjects in "z" differ in their overall level`, "z", "mean sum score", func(row int) (string, float64) {
			return fmt.Sprint(row / 10), 0.7 * math.Sin(float64(row/10))
		}},
		{"--series", "the overall level drifts over time", "@time", "position in its series", func(row int) (string, float64) {
			return "0", float64(row-600) / 600
		}},
	} {
		file, flags := causeFile(c.describe), " - --columns 3-8 "+c.flags
		warned := run(file, "fit --json --refine"+flags)
		wantAll(t, strings.ReplaceAll(warned.stderr, "'", ""), c.says, "pass --categories "+c.advice)
		wantAll(t, run(file, "contrast --by arm --bootstrap 99"+flags).ok(t).stderr, c.says)
		mended := run(file, "report --json --bootstrap 0"+flags+" --categories "+c.advice)
		wantAll(t, mended.stdout, c.methods, "--categories")
		if before, after := warned.designed(t).Edges, mended.designed(t).Edges; before < 10 || after > 1 || strings.Contains(mended.stderr, "may be false") {
			t.Errorf("%s: %d edges become %d, with %s", c.flags, before, after, mended.stderr)
		}
	}
}

func TestOneHeavyWeightAndACovariateThatIsTheTotalAreWarnedOf(t *testing.T) {
	t.Parallel()
	heavy := causeFile(func(row int) (string, float64) { return map[bool]string{true: "1000", false: "1"}[row == 7], 0 })
	page := filepath.Join(t.TempDir(), "report.html")
	// Kish's share is 2199²/(1200·1,001,199).
	wantAll(t, run(heavy, "report - --weights z --bootstrap 0 --out", page).ok(t).stderr, `--weights names "z"`, "only 0.4% of the rows' evidence")
	wantAll(t, read(t, page), "read the warnings", "largest weights")

	lines := strings.Split(heavy, "\n")
	for row := 1; row <= 1200; row++ {
		_, rest, _ := strings.Cut(lines[row], ",")
		lines[row] = fmt.Sprintf("%d,%s", strings.Count(rest, "1"), rest)
	}
	for _, flag := range []string{"--adjust z", "--categories z"} {
		wantAll(t, run(strings.Join(lines, "\n"), "fit - --lambda 0.2 "+flag).ok(t).stderr, `"z" is nearly a function of the variables`)
	}
}

func TestAContrastCountsTheRowsOfASubjectAsDependent(t *testing.T) {
	t.Parallel()
	header, rows, _ := strings.Cut(read(t, "testdata/groups-same.csv"), "\n")
	var file strings.Builder
	file.WriteString("person," + header + "\n")
	for person, row := range strings.Fields(rows) {
		file.WriteString(strings.Repeat(fmt.Sprintf("p%d,%s\n", person, row), 3))
	}
	once := decode[contrasted](t, run("", "contrast testdata/groups-same.csv --by arm --bootstrap 199 --json"))
	thrice := decode[contrasted](t, run(file.String(), "contrast - --by arm --subject person --bootstrap 199 --json"))
	for i, row := range once.Z {
		for j, z := range row {
			if math.Abs(thrice.Z[i][j]-z) > 0.02 {
				t.Fatalf("a z of %v becomes %v when each subject repeats their row", z, thrice.Z[i][j])
			}
		}
	}
}

func TestEveryWorkThatAPageCitesIsInItsReferences(t *testing.T) {
	t.Parallel()
	file, year := diaryFile(t), regexp.MustCompile(`[a-z.] ((?:19|20)\d\d)[),]`)
	for _, line := range []string{
		"report --bootstrap 4 --series --weights w", "report --bootstrap 0 --method isingfit", "report --bootstrap 0 --method mpf --refine=false",
		"report --bootstrap 0 --method mean-field", "contrast --bootstrap 99 --by site --where site=north --where site=west",
	} {
		page := run("", line+" --out html:-", file).ok(t).stdout
		_, methods, _ := strings.Cut(page, ">Methods</h2>")
		methods, references, _ := strings.Cut(methods, "References")
		cited := year.FindAllStringSubmatch(methods, -1)
		for _, match := range cited {
			wantAll(t, references, "("+match[1]+")")
		}
		if listed := strings.Count(references, "<li>"); listed != len(cited) || listed < 3 {
			t.Errorf("%s: %d works are cited, and %d listed", line, len(cited), listed)
		}
	}
}

func TestAPlainFitSaysFirstThatItIsTheWeakestAnswer(t *testing.T) {
	t.Parallel()
	file := diaryFile(t)
	for line, want := range map[string]bool{"fit --help": true, "fit": true, "fit --refine": false, "fit --lambda 0.1": false, "fit --method isingfit": false} {
		opening := strings.Join(strings.Split(run("", line, file).ok(t).stdout, "\n")[:3], " ")
		if got := strings.Contains(opening, "weakest") && strings.Contains(opening, "--refine") && strings.Contains(opening, "isinglass report"); got != want {
			t.Errorf("%s begins: %s", line, opening)
		}
	}
}
