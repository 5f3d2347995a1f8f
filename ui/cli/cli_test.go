package cli

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"isinglass/presets"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t testing.TB, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	check(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func read(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	check(t, err)
	return string(text)
}

type outcome struct {
	status         int
	stdout, stderr string
}

// run runs a command line, split at spaces, with further arguments as they are.
func run(stdin, line string, more ...string) outcome {
	var stdout, stderr strings.Builder
	status := Main(append(strings.Fields(line), more...), strings.NewReader(stdin), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

func (o outcome) ok(t testing.TB) outcome {
	t.Helper()
	if o.status != 0 {
		t.Fatalf("exit %d: %s", o.status, o.stderr)
	}
	return o
}

// printed has the fields of every command's JSON that the tests look at.
type printed struct {
	Version, Samples, Edges int
	Names, Plus             []string
	J                       [][]float64
	H                       []float64
	Lambda                  float64 `json:"lambda_j"`
	LambdaH                 float64 `json:"lambda_h"`
	Objective, KKT, Seconds float64
	Converged               bool
	F1                      float64
	ErrJ                    *float64 `json:"err_j"`
	RelJ                    float64  `json:"rel_j"`
	ErrMean                 *float64 `json:"err_mean"`
	Infinite                int
	Points, Cells           []printed
}

func (o outcome) json(t testing.TB) (p printed) {
	t.Helper()
	check(t, json.Unmarshal([]byte(o.ok(t).stdout), &p))
	return p
}

func TestSampleFitAndSampleAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	data := run("", "sample --preset lattice --seed 4 --truth truth.json").ok(t).stdout
	if lines := strings.Split(data, "\n"); len(lines) != 3002 || !strings.HasPrefix(lines[0], "x1,x2,") {
		t.Fatalf("%d lines, starting %q", len(lines), lines[0])
	}
	if again := run("", "sample --model truth.json --seed 4 --threads 1").stdout; again != data {
		t.Error("the saved truth gives other samples")
	}
	if run("", "sample --seed 4 --truth truth.csv").ok(t); run("", "sample --model truth.csv --seed 4").stdout != data || read(t, "truth.csv")[0] == '{' {
		t.Error("the truth as a matrix gives other samples")
	}
	plain := run(data, "fit - --truth truth.json --json").json(t)
	refined := run(data, "fit - --refine --truth truth.json --json --out model.json").json(t)
	if plain.F1 < 0.95 || plain.LambdaH != plain.Lambda/10 || refined.F1 != 1 || refined.RelJ > 0.1 || refined.Samples != 3000 || !refined.Converged {
		t.Errorf("F1 %v, and %v refined with rel_j %v", plain.F1, refined.F1, refined.RelJ)
	}
	second := run("", "sample --model model.json --sampler mcmc --samples 5000").ok(t).stdout
	if got := run(second, "fit - --refine --method mpf --truth model.json --json").json(t); got.F1 < 0.98 {
		t.Errorf("fitted to its own samples, F1 %v", got.F1)
	}
	if text := run(data, "fit - --lambda 0.2 --truth truth.json").ok(t).stdout; !strings.Contains(text, "50 found, 0 false, 0 missed") {
		t.Error(text)
	}
	if huge := run(data, "fit - --lambda 1e300 --truth truth.json --json").json(t); huge.ErrJ != nil || huge.RelJ != 1 || huge.Edges != 0 {
		t.Errorf("%+v", huge)
	}
	if ridge := run(data, "fit - --ridge --json").json(t); ridge.Edges != 300 || ridge.Lambda > 0.2 {
		t.Errorf("ridge: %d edges at λ %v", ridge.Edges, ridge.Lambda)
	}
}

func TestTheFixedJSONFieldsAreThere(t *testing.T) {
	t.Chdir(t.TempDir())
	cacheIn(t, t.TempDir())
	data := run("", "sample --side 3 --truth t.json").ok(t).stdout
	for line, fields := range map[string]string{
		"fit - --truth t.json --json":         "version names J h method lambda_j lambda_h samples cost objective kkt iterations converged edges err_j err_h rel_j rel_h f1",
		"path - --json":                       "seconds points lambda_j objective kkt edges",
		"sweep --side 2 --instances 2 --json": "cells method samples lambda_j err_mean err_median err_stderr infinite f1_mean",
	} {
		text := run(data, line).ok(t).stdout
		for field := range strings.FieldsSeq(fields) {
			if !strings.Contains(text, `"`+field+`":`) {
				t.Errorf("%s lacks %s", line, field)
			}
		}
	}
}

func TestPathAgreesWithFitOnAnyThreads(t *testing.T) {
	data := run("", "sample --preset paper-random").ok(t).stdout
	path := run(data, "path - --method mpf --json --threads 1").json(t)
	last := path.Points[len(path.Points)-1]
	single := run(data, "fit - --method mpf --lambda 0.003 --solver fista-restart --json").json(t)
	if len(path.Points) != 30 || path.Points[0].Lambda != 0.3 || last.Lambda != 0.003 || last.KKT > 1e-6 || math.Abs(last.Objective-single.Objective) > 1e-7 {
		t.Errorf("path ends at %+v; fit gives %v", last, single.Objective)
	}
	if two := run(data, "path - --method mpf --json --threads 2").json(t); two.Points[29].Objective != last.Objective {
		t.Error("two threads give another answer")
	}
}

func TestBadValuesGetOneClearLine(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, ".", "d.csv", "a,b\n0,0\n0,1\n1,0\n1,1\n")
	write(t, ".", "lopsided.json", `{"J": [[0, 1], [2, 0]], "h": [0, 0]}`)
	write(t, ".", "one.json", `{"J": [[0]], "h": [0]}`)
	write(t, ".", "bad.toml", "\nlambda = 'big'")
	for _, c := range []struct {
		line, says string
		status     int
	}{
		{"fit d.csv --lambda -1", "--lambda must be a finite number, 0 or more", 2},
		{"fit d.csv --lambda NaN", "--lambda must be", 2},
		{"fit d.csv --lambda 0,1", "--lambda must be a number or auto", 2},
		{"fit d.csv --lambda-h Inf", "--lambda-h must be", 2},
		{"fit d.csv --method ml", "--method must be pl, mpf, mpf-strict, likelihood, mean-field or isingfit", 2},
		{"fit d.csv --solver=", "--solver must be", 2},
		{"fit d.csv --tolerance 0", "--tolerance must be", 2},
		{"fit d.csv --iterations 0", "--iterations must be", 2},
		{"fit d.csv --ridge --refine", "--ridge keeps every edge", 2},
		{"fit d.csv --missing guess", "--missing must be", 2},
		{"fit d.csv --coding 10", "--coding must be", 2},
		{"fit d.csv --out x.doc", "end its name in one of", 2},
		{"fit d.csv --out ./d.csv", "would overwrite the input", 2},
		{"fit d.csv --out no/x.json", "there is no folder", 1},
		{"fit d.csv --truth one.json", "has 1 spins, but the data has 2", 1},
		{"fit d.csv --method mpf-strict", "nothing to learn from", 1},
		{"fit d.csv --select cv", "too few to hold out", 1},
		{"fit", "give one FILE", 2},
		{"fit \x1b[2J.csv", "[2J.csv", 1},
		{"fit d.csv --lamda 1", "unknown flag", 2},
		{"path d.csv --to 0", "--from and --to must be", 2},
		{"path d.csv --points 0", "--points must be", 2},
		{"path d.csv --threads -1", "--threads must be", 2},
		{"sample --samples 0", "--samples must be 1 or more", 2},
		{"sample --samples 99999999999", "--samples must be from 1 to", 2},
		{"sample --samples many", "expected a whole number", 2},
		{"sample --preset ring", `unknown preset "ring"; choose from lattice`, 2},
		{"sample --preset chain --side 4", "--side is for lattices", 2},
		{"sample --side 30 --sampler exact", "too wide", 1},
		{"sample --model lopsided.json", "symmetric", 1},
		{"sample --model one.json --preset chain", "give one", 2},
		{"sweep --instances 0", "--instances must be", 2},
		{"sweep --samples 0", "--samples must be", 2},
		{"lesson algebra", "unknown lesson", 2},
		{"fitt d.csv", "did you mean isinglass fit?", 2},
		{"--preset bad.toml", "bad.toml:2: lambda: expected a number", 1},
		{"d.csv --scale 2", "--scale is for drawing samples", 2},
		{"--transpose", "goes with a FILE", 2},
		{"", "needs a terminal, and there is none; to fit without one, use isinglass fit", 2},
	} {
		got := run("", c.line)
		lines := slices.DeleteFunc(strings.Split(strings.TrimSpace(got.stderr), "\n"), func(l string) bool { return strings.HasPrefix(l, "warning:") })
		if got.status != c.status || got.stdout != "" || len(lines) != 1 || !strings.Contains(lines[0], c.says) || strings.Contains(got.stderr, "\x1b") {
			t.Errorf("%s: %+v", c.line, got)
		}
	}
}

func TestAwkwardDataGetsAFiniteAnswerAndAWarning(t *testing.T) {
	noisy := run("", "sample --preset chain --spins 4 --samples 500").ok(t).stdout
	twins := "a,b,c\n" + strings.Repeat("0,0,1\n1,1,1\n0,0,0\n1,1,0\n", 9)
	for _, c := range []struct{ data, flags, warning string }{
		{twins, "--lambda 0", "perfect separation"},
		{twins, "--lambda 0 --method mpf --solver fista-restart", "perfect separation"},
		{twins, "--lambda 0 --tolerance 1e-14", "perfect separation"},
		{twins, "--refine", "equal"},
		{"a,b,c\n" + strings.Repeat("0,1,1\n1,0,1\n1,1,1\n", 5), "", "constant"},
		{"a,b,c,d\n0,1,1,0\n1,1,0,1\n", "--refine", "more variables (4) than samples (2)"},
		{"a,b,c\n1,-1,1\n", "--lambda 0", "perfect separation"},
		{noisy, "--lambda 0.01 --solver ista --iterations 3", "has not converged"},
		{noisy, "--lambda 0", ""},
		{noisy, "--lambda 0 --tolerance 1e-13", ""},
	} {
		got := run(c.data, "fit - --json "+c.flags)
		if p := got.json(t); !strings.Contains(got.stderr, c.warning) || c.warning == "" && got.stderr != "" || math.Abs(p.J[0][1]) > 40 {
			t.Errorf("%.20q %s: %+v", c.data, c.flags, got)
		}
	}
}

func TestEveryOutputKeepsNamesAsText(t *testing.T) {
	t.Chdir(t.TempDir())
	_, rows, _ := strings.Cut(run("", "sample --preset chain --spins 5").ok(t).stdout, "\n")
	data := "=1+1,\"<b>&\"\"q\"\"\",\x1b[31mred,東京😀,a\u009b\u202e\\\n" + rows
	names := []string{"m.json", "e.csv", "j.matrix.csv", "g.graphml", "g.dot", "f.svg", "f.png", "f.pdf"}
	summary := run(data, "fit - --out "+strings.Join(names, " --out ")).ok(t)
	for _, text := range []string{summary.stdout, summary.stderr, read(t, "m.json"), read(t, "f.svg")} {
		if strings.ContainsAny(text, "\x1b\u009b\u202e") {
			t.Errorf("raw control codes in %q", text)
		}
	}
	for _, name := range []string{"g.graphml", "f.svg"} {
		for decoder := xml.NewDecoder(strings.NewReader(read(t, name))); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			}
			if element, ok := token.(xml.StartElement); err != nil || ok && element.Name.Local == "b" {
				t.Fatalf("%s: %v, %v", name, token, err)
			}
		}
	}
	if !strings.HasPrefix(read(t, "e.csv"), "source,target,weight\n") || strings.Contains(read(t, "e.csv"), "\n=") ||
		!strings.HasPrefix(read(t, "f.png"), "\x89PNG") || !strings.HasPrefix(read(t, "f.pdf"), "%PDF") || !strings.Contains(read(t, "f.svg"), "=1+1") {
		t.Error("a file is not of its kind")
	}
	if a, b := run("", "sample --model m.json").ok(t).stdout, run("", "sample --model j.matrix.csv").ok(t).stdout; a != b {
		t.Error("the model and the matrix give different samples")
	}
}

func TestZeroOneCodingIsTheSameModel(t *testing.T) {
	t.Chdir(t.TempDir())
	data := strings.NewReplacer("-1", "no", ",1", ",yes", "\n1", "\nyes").Replace(run("", "sample --preset chain --spins 3").ok(t).stdout)
	spins := run(data, "fit - --lambda 0.05 --json").json(t)
	bits := run(data, "fit - --lambda 0.05 --json --coding 01 --out bits.json").json(t)
	if threshold := 2*spins.H[0] - 2*(spins.J[0][1]+spins.J[0][2]); bits.J[0][1] != 4*spins.J[0][1] || math.Abs(bits.H[0]-threshold) > 1e-12 || bits.Plus[0] != "yes" {
		t.Errorf("±1: %+v\n0/1: %+v", spins, bits)
	}
	if again := run(data, "fit - --lambda 0.05 --json --truth bits.json").json(t); again.RelJ > 1e-12 {
		t.Errorf("read back as a truth, rel_j is %v", again.RelJ)
	}
}

func TestListsHelpAndCompletion(t *testing.T) {
	for k, line := range strings.Split(strings.TrimSpace(run("", "lesson").ok(t).stdout), "\n") {
		if name := strings.Fields(line)[0]; name != presets.Lessons()[k] {
			t.Errorf("line %d starts with %q", k+1, name)
		}
	}
	for line, want := range map[string]string{
		"--version": "isinglass " + buildVersion(), "--help": "Examples:", "fit --help": "isinglass fit votes.csv", "completion zsh": "#compdef isinglass",
		"__complete --preset paper-l": "paper-lattice\t", "__complete lesson z": "zeros\t", "__complete path --method m": "mpf-strict\n",
	} {
		if got := run("", line).ok(t).stdout; !strings.Contains(got, want) {
			t.Errorf("%s: %s", line, got)
		}
	}
}

// publicData holds others' files, which are not part of the project.
const publicData = "../../../shared/data/"

func TestPublicData(t *testing.T) {
	if _, err := os.Stat(publicData); err != nil {
		t.Skip("the public data is not here")
	}
	for line, want := range map[string][2]int{
		"SCOTUS_n9_N895_Data.dat": {9, 895}, "house-votes-84.data": {17, 232}, "house-votes-84.data --missing impute": {17, 435}, "ADHD.csv": {19, 355},
		"Senate106.csv --transpose --missing impute": {102, 673}, "elat_testdata_1.dat --transpose": {7, 2390},
	} {
		if got := run("", "fit --json "+publicData+line).json(t); [2]int{len(got.Names), got.Samples} != want || got.Edges == 0 || !got.Converged {
			t.Errorf("%s: %d names, %d samples, %d edges", line, len(got.Names), got.Samples, got.Edges)
		}
	}
	if got := run("", "fit --json "+publicData+"libra-grid.csv").json(t); got.Edges != 180 {
		t.Errorf("the grid has %d edges", got.Edges)
	}
	if got := run("", "fit --json --counts --refine "+publicData+"lanl-histogram.csv --truth "+publicData+"lanl-truth.csv").json(t); got.F1 != 1 || got.RelJ > 0.02 {
		t.Errorf("the histogram gives F1 %v and rel_j %v", got.F1, got.RelJ)
	}
}
