package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"math/bits"
	"path/filepath"
	"strings"
	"testing"
)

func decode[T any](t *testing.T, o outcome) (value T) {
	t.Helper()
	check(t, json.Unmarshal([]byte(o.ok(t).stdout), &value))
	return value
}

// smallLattice returns samples of nine spins, and the path of their truth.
func smallLattice(t *testing.T) (samples, truth string) {
	truth = filepath.Join(t.TempDir(), "truth.json")
	return run("", "sample --preset lattice --side 3 --samples 1000 --truth", truth).ok(t).stdout, truth
}

func TestEveryMethodFitsAndReportsKL(t *testing.T) {
	type scored struct{ KL, F1 float64 }
	samples, truth := smallLattice(t)
	empty := decode[scored](t, run(samples, "fit - --json --lambda 50 --truth", truth))
	for _, method := range []string{"pl", "likelihood", "likelihood --refine", "mean-field --lambda 0.15", "isingfit"} {
		got := decode[scored](t, run(samples, "fit - --json --method "+method+" --truth", truth))
		if !(got.KL > 0 && got.KL < empty.KL/2) || got.F1 < 0.75 {
			t.Errorf("%s: %+v, and the empty model has KL %v", method, got, empty.KL)
		}
	}
	path := decode[struct{ Points []scored }](t, run(samples, "path - --json --method likelihood --from 50 --to 0.01 --points 2 --truth", truth))
	if math.Abs(path.Points[0].KL-empty.KL) > 1e-12 || path.Points[1].KL > 0.05 {
		t.Errorf("%+v", path)
	}
	if summary := run(samples, "fit - --method isingfit --truth", truth).ok(t).stdout; !strings.Contains(summary, ", KL 0.") || strings.Contains(summary, "KKT") {
		t.Error(summary)
	}
}

func TestAMethodSaysWhereItMeansNothing(t *testing.T) {
	samples, _ := smallLattice(t)
	wide := run("", "sample --preset lattice --side 6 --samples 50").ok(t).stdout
	for _, c := range []struct {
		stdin, line, want string
		status            int
	}{
		{samples, "path - --method isingfit", "has no path", 2},
		{samples, "fit - --method mean-field --refine", "none to refit by", 2},
		{samples, "path - --method mean-field --ridge", "no --ridge form", 2},
		{samples, "fit - --method isingfit --lambda 0.1", "--lambda has no effect", 0},
		{samples, "fit - --method mean-field --solver ista", "--solver has no effect", 0},
		{samples, "fit - --bootstrap -1", "--bootstrap must be", 2},
		{wide, "fit - --method likelihood", "2^36 states", 1},
		{"", "sweep --preset lattice --side 6 --compare pl,likelihood", "2^36 states", 2},
	} {
		if got := run(c.stdin, c.line); got.status != c.status || !strings.Contains(got.stderr, c.want) {
			t.Errorf("%s: exit %d, %q", c.line, got.status, got.stderr)
		}
	}
}

func TestIsingFitIsNotTakenForAnUnpenalisedFit(t *testing.T) {
	// The last column says whether six of the others are 1, which takes very large weights.
	var rows strings.Builder
	for state := range uint(256) {
		fmt.Fprintf(&rows, "%08b%d\n", state, bits.OnesCount(state)/6)
	}
	got := run(strings.Repeat(rows.String(), 40), "fit - --method isingfit --json")
	if math.Abs(got.json(t).H[8]) < 10 || strings.Contains(got.stderr, "separation") {
		t.Errorf("%+v", got)
	}
}

func TestTheLikelihoodMendsAColdFerromagnet(t *testing.T) {
	type verdict struct{ Check struct{ Misses bool } }
	samples := run("", "sample --preset ferromagnet --scale 1.5 --seed 3 --samples 2000").ok(t).stdout
	for method, misses := range map[string]bool{"pl": true, "likelihood": false} {
		if got := decode[verdict](t, run(samples, "fit - --refine --json --method", method)); got.Check.Misses != misses {
			t.Errorf("%s: misses is %v", method, !misses)
		}
	}
}

func TestSweepComparesLanes(t *testing.T) {
	type cell struct {
		Lane  string
		KL    float64 `json:"kl_mean"`
		Edges float64 `json:"edges_mean"`
		Err   float64 `json:"err_mean"`
	}
	type report struct{ Cells []cell }
	dir := t.TempDir()
	cacheIn(t, dir)
	const line = "sweep --preset lattice --side 3 --instances 2 --samples 500 --lambdas 0.1 --json "
	first := run("", line+"--compare pl,pl:ridge,likelihood,isingfit --out", dir)
	cells, plain := decode[report](t, first).Cells, decode[report](t, run("", line)).Cells
	if len(cells) != 4 || cells[1].Lane != "PL ridge" || cells[1].Edges != 36 || cells[0].Edges == 36 || cells[0].Err != plain[0].Err || plain[0].KL != 0 {
		t.Fatalf("%+v, and by default %+v", cells, plain)
	}
	for _, c := range cells {
		if !(c.KL > 0 && c.KL < 0.5) {
			t.Errorf("%+v", c)
		}
	}
	if again := run("", line+"--compare pl,pl:ridge,likelihood,isingfit --out", dir); again.stdout != first.stdout || !strings.Contains(again.stderr, "2 of 2") {
		t.Errorf("resumed: %+v", again)
	}
	if !strings.Contains(read(t, filepath.Join(dir, "kl.svg")), "IsingFit") || !strings.Contains(read(t, filepath.Join(dir, "sweep.csv")), ",PL ridge,0.") {
		t.Error("the files lack the lanes")
	}
	if solvers := decode[report](t, run("", line+"--lambdas 0.001 --compare mpf:ista,mpf:fista")).Cells; solvers[1].Err == solvers[3].Err {
		t.Errorf("the solvers do not differ: %+v", solvers)
	}
}

func TestBootstrapReachesEveryOutput(t *testing.T) {
	type sure struct{ J, Lower, Upper, Stability [][]float64 }
	samples, _ := smallLattice(t)
	dir := t.TempDir()
	const line = "fit - --lambda 0.1 --bootstrap 40 --json "
	first := run(samples, line+"--threads 1 --out "+filepath.Join(dir, "e.csv")+" --out", filepath.Join(dir, "g.graphml"))
	if again := run(samples, line+"--threads 3"); again.stdout != first.stdout {
		t.Error("the result depends on --threads")
	}
	got, coded := decode[sure](t, first), decode[sure](t, run(samples, line+"--coding 01"))
	if !(got.Lower[1][0] < got.J[0][1] && got.J[0][1] < got.Upper[1][0]) || got.Stability[0][1] != 1 || coded.Lower[0][1] != 4*got.Lower[0][1] || coded.Stability[0][1] != 1 {
		t.Errorf("%+v", got)
	}
	if edges := read(t, filepath.Join(dir, "e.csv")); !strings.HasPrefix(edges, "source,target,weight,lower,upper,stability\nx1,x2,") {
		t.Error(edges)
	}
	if graph := read(t, filepath.Join(dir, "g.graphml")); !strings.Contains(graph, `<key id="lower" for="edge"`) || !strings.Contains(graph, `<data key="stability">1</data></edge>`) {
		t.Error(graph)
	}
}

func TestBootstrapKnowsWhichCellsWereImputed(t *testing.T) {
	type interval struct{ Lower, Upper [][]float64 }
	known := "a,b\n" + strings.Repeat("0,0\n0,1\n1,0\n1,1\n", 15)
	got := decode[interval](t, run(known+strings.Repeat("0,NA\n1,NA\n", 90), "fit - --missing impute --lambda 0 --bootstrap 80 --json"))
	// Taken for data, 240 rows would give an interval about 4/√240 = 0.26 wide.
	if width := got.Upper[0][1] - got.Lower[0][1]; width < 0.33 {
		t.Errorf("the interval is %v wide", width)
	}
}

func TestTheModelCheckWarnsOnlyOfARealMiss(t *testing.T) {
	type verdict struct{ Check *struct{ Misses, Exact bool } }
	// Three spins of even parity look independent in pairs, but never have one +1.
	parity := strings.Repeat("0,0,0\n0,1,1\n1,0,1\n1,1,0\n", 100)
	missed := run(parity, "fit - --refine --json")
	if c := decode[verdict](t, missed).Check; !c.Misses || !c.Exact || !strings.Contains(missed.stderr, "does not reproduce the data: it misses the count of +1") {
		t.Errorf("%+v", missed)
	}
	samples, _ := smallLattice(t)
	if fine := run(samples, "fit - --refine").ok(t); fine.stderr != "" || !strings.Contains(fine.stdout, "agree within chance") {
		t.Errorf("%+v", fine)
	}
	if decode[verdict](t, run(parity, "fit - --refine --json --check=false")).Check != nil {
		t.Error("--check=false did not skip the check")
	}
}
