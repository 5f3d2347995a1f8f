package cli

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/presets"
)

// These folders hold files that the two releases wrote.
const (
	released      = "testdata/released/"
	secondRelease = "testdata/released/f84f7a7/"
)

// reopen runs a saved experiment until the engine has nothing more to do.
func reopen(t *testing.T, path string) *engine.Snapshot {
	t.Helper()
	e, err := presets.Load(path)
	check(t, err)
	if e.Source.File != "" {
		e.Settings.Data, err = e.Source.Load(t.Context(), nil, e.Settings.Seed, fit.Options{})
		check(t, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for s := range engine.Start(ctx, engine.Command{Settings: e.Settings, Resume: e.Resume, Paused: e.Screen.Paused}).Snapshots() {
		check(t, s.Failure)
		check(t, s.Refusal)
		if s.Idle {
			return s
		}
	}
	t.Fatal("the engine stopped")
	return nil
}

func TestReleasedExperimentsOpenToTheSameNumbers(t *testing.T) {
	pair := []string{"pl", "mpf"}
	for stem, lanes := range map[string][]string{
		released + "experiments/lattice": pair, released + "experiments/paper-random": pair, released + "experiments/votes": pair,
		released + "experiments/chain": pair, released + "experiments/paper-lattice": pair,
		secondRelease + "chain": {"pl", "likelihood", "mean-field"}, secondRelease + "votes": pair, secondRelease + "dense": pair,
	} {
		s := reopen(t, stem+".toml")
		for lane, name := range lanes {
			path := stem + "-" + name + ".json"
			model, err := dataset.ReadModel(path)
			check(t, err)
			var want struct {
				Method   fit.Method
				Lambda   float64 `json:"lambda_j"`
				Cost, F1 float64
				RelJ     float64 `json:"rel_j"`
			}
			check(t, json.Unmarshal([]byte(read(t, path)), &want))
			got := s.Lanes[lane]
			// Processors round differently, and a refit stops anywhere within its tolerance.
			const tolerance = 1e-5
			if got.Method != want.Method || !floats.EqualApprox(got.Model.Theta, model.Model.Theta, tolerance) {
				t.Errorf("%s: %s gives\n%v, not\n%v", path, got.Method, got.Model.Theta, model.Model.Theta)
			}
			figures, stored := []float64{got.Penalty.J, got.Cost, got.Score.F1(), got.Score.RelJ}, []float64{want.Lambda, want.Cost, want.F1, want.RelJ}
			if !floats.EqualApprox(figures, stored, tolerance) {
				t.Errorf("%s: λ, cost, F1 and rel_j are %v, not %v", path, figures, stored)
			}
		}
	}
}

func TestReleasedModelsOpenToTheSameNumbers(t *testing.T) {
	for _, folder := range []string{released + "models/", secondRelease} {
		checkReleasedModels(t, folder)
	}
}

func checkReleasedModels(t *testing.T, folder string) {
	var want printed
	check(t, json.Unmarshal([]byte(read(t, folder+"model.json")), &want))
	for _, name := range []string{"model.json", "model.matrix.csv", "model-01.json", "model-01.matrix.csv"} {
		path := folder + name
		network, err := dataset.ReadModel(path)
		check(t, err)
		got := network.File()
		same := strings.Join(got.Names, " ") == strings.Join(want.Names, " ") && floats.EqualApprox(got.H, want.H, 1e-14)
		for i := range want.J {
			same = same && floats.Equal(got.J[i], want.J[i])
		}
		if !same {
			t.Errorf("%s opens as %+v", name, got)
		}
		if run("", "sample --samples 20 --seed 7 --model", path).ok(t).stdout != read(t, folder+"model-samples.csv") {
			t.Errorf("%s gives other samples", name)
		}
	}
}

func TestReleasedSweepsResumeToTheSameNumbers(t *testing.T) {
	const line = "sweep --preset lattice --side 3 --instances 2 --samples 100,400 --lambdas 50,0.05 --json"
	checkReleasedSweep(t, released, line, "sweep-fdbcfc9012c641dd")
	checkReleasedSweep(t, secondRelease, line+" --compare pl,pl:ridge,likelihood", "sweep-47455f7a91b6f558")
}

func checkReleasedSweep(t *testing.T, folder, line, cacheKey string) {
	cacheIn(t, t.TempDir())
	cache, err := os.UserCacheDir()
	check(t, err)
	out := t.TempDir()
	for store, flags := range map[string][]string{
		filepath.Join(out, "instances"):             {"--out", out},
		filepath.Join(cache, "isinglass", cacheKey): nil,
	} {
		check(t, os.CopyFS(store, os.DirFS(folder+"sweep/instances")))
		resumed := run("", line, flags...).ok(t)
		if !strings.Contains(resumed.stderr, "resuming: 2 of 2") {
			t.Errorf("%s is not resumed: %s", store, resumed.stderr)
		}
		got, want := cellsOf(t, resumed.stdout), cellsOf(t, read(t, folder+"sweep/sweep.json"))
		if len(got) != len(want) {
			t.Fatalf("%d cells, not %d", len(got), len(want))
		}
		for k, cell := range want {
			for field, value := range cell {
				if !sameValue(got[k][field], value) {
					t.Errorf("cell %d: %s is %s, not %s", k, field, got[k][field], value)
				}
			}
		}
	}
	// New columns may follow the released ones.
	header, _, _ := strings.Cut(read(t, folder+"sweep/sweep.csv"), "\n")
	if table := read(t, filepath.Join(out, "sweep.csv")); !strings.HasPrefix(table, header) {
		t.Errorf("the table no longer starts with %s:\n%s", header, table)
	}
}

func cellsOf(t *testing.T, text string) []map[string]json.RawMessage {
	var report struct{ Cells []map[string]json.RawMessage }
	check(t, json.Unmarshal([]byte(text), &report))
	return report.Cells
}

// sameValue lets two numbers differ by rounding.
func sameValue(a, b json.RawMessage) bool {
	x, errX := json.Number(a).Float64()
	y, errY := json.Number(b).Float64()
	return string(a) == string(b) || errX == nil && errY == nil && math.Abs(x-y) < 1e-12
}

// The second release packs only estimates of over 400,000 edges, so this small
// file is written by hand in that form: 0.5, 0 and -0.25 as little-endian float64.
func TestAPackedEstimateOpens(t *testing.T) {
	const estimate = "h = [0.0, 0.0, 0.0]\npairs = []\nJ = []\npacked = 'AAAAAAAA4D8AAAAAAAAAAAAAAAAAANC/'\n"
	text := "version = 2\npreset = 'chain'\nspins = 3\n[state]\nstep = 4\n[state.pl]\n" + estimate + "[state.mpf]\n" + estimate
	e, err := presets.Load(write(t, t.TempDir(), "packed.toml", text))
	check(t, err)
	if got := e.Resume.Estimate(1).Couplings(); !floats.Equal(got, []float64{0.5, 0, -0.25}) {
		t.Error(got)
	}
}
