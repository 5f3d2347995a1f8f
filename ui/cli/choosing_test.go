package cli

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const (
	symptomsFile = "../../engine/fit/testdata/networks/symptoms.csv"
	rareFile     = "../../engine/fit/testdata/networks/rare.csv"
)

func TestTheSummaryPutsTheRefittedValueBesideTheShrunkenOne(t *testing.T) {
	// Two spins that agree in 80% of the samples have J = atanh(0.6).
	data := "a,b\n" + strings.Repeat("1,1\n0,0\n", 400) + strings.Repeat("1,0\n0,1\n", 100)
	for coding, factor := range map[string]float64{"pm1": 1, "01": 4} {
		text := run(data, "fit - --lambda 0.4 --coding", coding).ok(t).stdout
		row := regexp.MustCompile(`weight +refitted\n +(\S+) +(\S+) +a -- b`).FindStringSubmatch(text)
		if row == nil {
			t.Fatalf("no refitted column in:\n%s", text)
		}
		for k, want := range []float64{math.Atanh(0.4), math.Atanh(0.6)} {
			got, err := strconv.ParseFloat(row[k+1], 64)
			check(t, err)
			if math.Abs(got/factor-want) > 0.003 {
				t.Errorf("%s coding: %v, want %.3f", coding, row, want*factor)
			}
		}
	}
}

func TestAnEmptyGraphAdvisesOnlyWhatHasNotBeenTried(t *testing.T) {
	data := "a,b\n" + strings.Repeat("1,1\n0,0\n1,0\n0,1\n", 20)
	for flags, want := range map[string][]string{
		"":                        {"--refine", "--standardize", "--gamma"},
		"--standardize --gamma 0": {"--refine"},
		"--lambda 1":              {"--lambda", "--refine", "--standardize"},
		"--refine":                {"--json"},
	} {
		var got []string
		for _, line := range regexp.MustCompile(`(?m)^  (--\w+)`).FindAllStringSubmatch(run(data, "fit - "+flags).ok(t).stdout, -1) {
			got = append(got, line[1])
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q advises %v, want %v", flags, got, want)
		}
	}
}

func TestStandardizeReachesFitAndPath(t *testing.T) {
	fitted := run("", "fit --standardize --json", rareFile).json(t)
	if plain := run("", "fit --json", rareFile).json(t); plain.J[12][13] != 0 || fitted.J[12][13] <= 0 {
		t.Errorf("the edge between two rare spins is %v, and %v when standardized", plain.J[12][13], fitted.J[12][13])
	}
	from := strconv.FormatFloat(fitted.Lambda, 'g', -1, 64)
	first := run("", "path --standardize --json --points 2 --to 0.05 --from", from, rareFile).json(t).Points[0]
	if first.Edges != fitted.Edges || math.Abs(first.Objective-fitted.Objective) > 1e-7 {
		t.Errorf("the path has %+v where the fit has %d edges and the objective %v", first, fitted.Edges, fitted.Objective)
	}
}

func TestGammaReachesFitAndPath(t *testing.T) {
	usual, strict := run("", "fit --json", symptomsFile).json(t), run("", "fit --gamma 5 --json", symptomsFile).json(t)
	if strict.Edges >= usual.Edges {
		t.Errorf("γ = 5 keeps %d edges, and the default %d", strict.Edges, usual.Edges)
	}
	marked := func(gamma string) int {
		text := run("", "path --points 20 --from 1.2 --to 0.2 --gamma", gamma, symptomsFile).ok(t).stdout
		return slices.IndexFunc(strings.Split(text, "\n"), func(line string) bool { return strings.HasSuffix(line, "least") })
	}
	if sparse, dense := marked("5"), marked("0"); sparse < 1 || dense <= sparse {
		t.Errorf("the least EBIC is in row %d at γ = 5, and in row %d at γ = 0", sparse, dense)
	}
	if o := run("", "fit --gamma -1", symptomsFile); o.status != 2 || !strings.Contains(o.stderr, "--gamma") {
		t.Errorf("a negative γ gave %+v", o)
	}
	if o := run("", "fit --gamma 0 --lambda 0.1", symptomsFile).ok(t); !strings.Contains(o.stderr, "--gamma has no effect") {
		t.Errorf("γ beside a given λ gave no warning: %s", o.stderr)
	}
}
