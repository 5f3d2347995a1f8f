package presets

import (
	"bytes"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

func mustLoad(t *testing.T, name string) Experiment {
	t.Helper()
	e, err := Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestTheThreePresets(t *testing.T) {
	for name, want := range map[string]struct {
		edges, samples int
		lambda         [2]float64
	}{
		"lattice":       {50, 3000, [2]float64{0.1, 0.1}},
		"paper-lattice": {50, 5000, [2]float64{0.1, 0.018}},
		"paper-random":  {31, 5000, [2]float64{0.2, 0.02}},
	} {
		s := mustLoad(t, name).Settings
		truth, err := s.Recipe.Draw(s.Seed)
		if err != nil || truth.N != 25 || truth.EdgeCount() != want.edges || s.Samples != want.samples || s.Lambda != want.lambda || s.Solver != fit.FISTA {
			t.Errorf("%s: %+v, %v", name, s, err)
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	experiments := []Experiment{ForData(engine.Source{
		File: `my "votes".csv`, Truth: "truth.json",
		Options: dataset.Options{Columns: []string{"a\x1b", "3-5"}, Transpose: true, Binarize: "median", KeepMissing: true},
	})}
	for _, name := range Names() {
		e := mustLoad(t, name)
		m := ising.NewModel(e.Settings.Recipe.N())
		m.Theta[3], m.Fields()[1] = math.Pi, -1e-300
		e.Resume = &engine.Resume{Step: 37, Estimates: [2]ising.Model{m, ising.NewModel(m.N)}}
		e.Settings.FieldsApart, e.Settings.Strict, e.Settings.Threshold, e.Screen.View = true, true, 0.1, "race"
		experiments = append(experiments, e)
	}
	for _, want := range experiments {
		var text bytes.Buffer
		if err := want.Write(&text); err != nil {
			t.Fatal(err)
		}
		want.Name = "saved.toml"
		if got, err := parse(want.Name, text.Bytes()); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s\ngave %+v, %v\nwant %+v", &text, got, err, want)
		}
	}
}

func TestAVersion1FileOpens(t *testing.T) {
	e := mustLoad(t, "testdata/v1.toml")
	want := engine.Settings{
		Recipe: ising.Recipe{
			Graph: ising.Random, Side: 5, Spins: 3, Edges: 2, Scale: 0.5,
			Couplings: ising.Distribution{Min: 0.2, Max: 0.4, RandomSign: true}, Fields: ising.Distribution{Sigma: 1},
		},
		Sampler: ising.MCMC, Seed: 7, Samples: 200, Lambda: [2]float64{0.1, 0.02}, LambdaH: 0.5, FieldsApart: true,
		Criterion: fit.CrossValidation, Ridge: true, Threshold: 0.05, Strict: true, Solver: fit.ISTA,
	}
	if e.Settings != want || e.Screen != (Screen{"graph", "sign", engine.Pair{I: 0, J: 2}, true, 5}) {
		t.Errorf("got %+v, %+v", e.Settings, e.Screen)
	}
	if e.Resume.Step != 4 || !reflect.DeepEqual(e.Resume.Estimates[engine.MPF].Theta, []float64{0, -0.25, 0, 1, 2, 3}) {
		t.Errorf("got %+v", e.Resume)
	}
}

func TestAMistakeGivesFileLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"seed = 1\nlamda = 0.1":                              `x.toml:2: unknown key "lamda"`,
		"\xef\xbb\xbfseed = 1\r\n\r\nlambda = -1":            "x.toml:3: lambda must be a finite number",
		"\nlambda = nan":                                     "x.toml:2: lambda must be a finite number",
		"\nsamples = 'many'":                                 "x.toml:2: samples: expected a whole number",
		"couplings = 0.4":                                    "x.toml:1: couplings: expected a table such as",
		"lambda = 'auto'":                                    "x.toml:1: lambda: expected a number, not this string; write auto = true",
		"graph = 'dense'\nopen = true":                       "x.toml:2: open is for lattices and chains",
		"[[step]]\ncaption = 'a'\nkeys = ['rihgt']":          `x.toml:3: keys is wrong: "rihgt"`,
		"\nsamples = 0":                                      "x.toml:2: samples must be 1 or more",
		"\n\nside = ":                                        "x.toml:3: ",
		"\nside = 500":                                       "x.toml:2: side must be from 2 to 64",
		"\nspins = 30":                                       "x.toml:2: spins of a lattice must be its side squared",
		"\ncouplings = { sigma = -1 }":                       "x.toml:2: couplings.sigma must be from 0",
		"[fields]\n\nsigma = -1":                             "x.toml:3: fields.sigma must be from 0",
		"\npreset = 'ring'":                                  "x.toml:2: preset must be one of lattice",
		"\nversion = 4\nnovelty = 1":                         "x.toml:2: version is 4",
		"\ncursor = [1, 26]":                                 "x.toml:2: cursor must name spins from 1 to 25",
		"[data]\nfile = 'a'\nmissing = 'zero'":               "x.toml:3: data.missing must be drop or impute",
		"[state.pl]\nh = [1.0]":                              "x.toml:2: state.pl.h must have one value a spin",
		"[[step]]\ncaption = 'a'\n[[step]]\ntask = 'b'":      "x.toml:3: caption is missing",
		"[[step]]\ncaption = 'a'\n[[step]]\nsolver = 'x'":    "x.toml:4: solver must be one of",
		"[[step]]\ncaption = 'a'\ngoal = 'pl.fals == 0'":     `x.toml:3: goal is wrong: unknown quantity "pl.fals"`,
		"[[step]]\ncaption = 'a'\ngoal = 'pl.false = 0'":     "x.toml:3: goal is wrong",
		"[[step]]\nkeys = []\ncaption = 'Err is {exit(1)}.'": "x.toml:3: caption is wrong",
	} {
		if _, err := parse("x.toml", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestResizingKeepsAGraphsCharacter(t *testing.T) {
	random, err := Changes{Spins: new(250)}.Apply(mustLoad(t, "paper-random"))
	if r := random.Settings.Recipe; err != nil || r.N() != 250 || r.Edges != 310 {
		t.Errorf("%+v, %v", r, err)
	}
	lattice, err := Changes{Spins: new(1024)}.Apply(mustLoad(t, "lattice"))
	if r := lattice.Settings.Recipe; err != nil || r.Side != 32 {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestFormulasAndTexts(t *testing.T) {
	s := &engine.Snapshot{Step: 1234}
	s.Fits[engine.MPF].Loss, s.Fits[engine.PL].Loss = 0.456, math.Inf(1) //nolint:staticcheck // as a program written for the first release would
	text, err := parseText("{step}\n{-(1+2)*mpf.err} {pl.err} {pl.least_error} {!done && step/2 >= 617}{pl.l != 1 || ridge}\x1b")
	if got, want := text.Fill(s), "1234 -1.4 ∞ … 10"+dataset.Printable("\x1b"); err != nil || got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func FuzzParse(f *testing.F) {
	for _, path := range []string{"testdata/v1.toml", "lessons/2-zeros.toml"} {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if e, err := parse("x.toml", text); err == nil && e.Source.File == "" && e.Settings.Validate() != nil {
			t.Errorf("accepted %+v: %v", e.Settings, e.Settings.Validate())
		}
	})
}
