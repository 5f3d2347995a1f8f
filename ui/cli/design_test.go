package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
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
