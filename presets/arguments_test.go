package presets

import (
	"bytes"
	"math/rand/v2"
	"os"
	"reflect"
	"strings"
	"testing"

	"isinglass/engine"
	"isinglass/engine/ising"
)

// given applies the words of a command line.
func given(e Experiment, words []string) (Experiment, error) {
	switches := map[string]bool{}
	for _, flag := range Flags("explorer") {
		switches[flag.Name] = flag.Placeholder == ""
	}
	var args Arguments
	for len(words) > 0 {
		name, text, joined := strings.Cut(strings.TrimPrefix(words[0], "--"), "=")
		words = words[1:]
		switch {
		case joined:
		case switches[name]:
			text = "true"
		default:
			text, words = words[0], words[1:]
		}
		if err := args.Set(name, text); err != nil {
			return e, err
		}
	}
	return args.Apply(e)
}

func TestAnyRunOfFlagsCanBeReproducedAndSaved(t *testing.T) {
	common := []string{
		"--lambda 0.3", "--lambda auto", "--lambda-mpf 0.07", "--lambda-h 0.5", "--lambda-h auto", "--ridge", "--ridge=false", "--refine",
		"--refine=false", "--threshold 0.1", "--threshold 0", "--strict", "--solver ista", "--select cv", "--seed 7", "--samples 40", "--view race",
		"--compare pl,mpf", "--compare pl:ridge,likelihood:0.2,isingfit", "--compare mpf:0.01,mpf:ista",
	}
	rng := rand.New(rand.NewPCG(3, 4))
	for _, c := range []struct {
		base Experiment
		own  []string
	}{
		{mustLoad(t, "paper-lattice"), []string{"--side 3", "--spins 16", "--open", "--scale 0.5", "--sampler mcmc"}},
		{mustLoad(t, "paper-random"), []string{"--spins 50", "--edges 7"}},
		{ForData(engine.Source{File: "a.csv"}), []string{`--columns "a,b",c`, "--transpose", "--missing impute", "--binarize 2", "--truth t.json"}},
	} {
		flags := append(c.own, common...)
		for range 100 {
			want := c.base
			for range rng.IntN(8) {
				if changed, err := given(want, strings.Fields(flags[rng.IntN(len(flags))])); err == nil {
					want = changed
				}
			}
			// Under auto, the values of λ are not part of an experiment.
			same := func(got Experiment) bool {
				return got.Settings.WithChosen(want.Settings) == want.Settings && got.Screen == want.Screen && reflect.DeepEqual(got.Source, want.Source)
			}
			words := want.ArgumentsFrom(c.base)
			if got, err := given(c.base, words); err != nil || !same(got) {
				t.Fatalf("%q gave %+v, %v\nwant %+v", words, got, err, want)
			}
			var text bytes.Buffer
			if err := want.Write(&text); err != nil {
				t.Fatal(err)
			}
			if got, err := parse("x.toml", text.Bytes()); err != nil || !same(got) {
				t.Fatalf("%s\ngave %+v, %v\nwant %+v", &text, got, err, want)
			}
		}
	}
}

func TestEveryLanesEstimateIsSaved(t *testing.T) {
	e, err := given(mustLoad(t, "lattice"), strings.Fields("--side 2 --compare pl,mpf,likelihood"))
	if err != nil {
		t.Fatal(err)
	}
	e.Resume = &engine.Resume{Step: 3}
	for lane := range 3 {
		m := ising.NewModel(4)
		m.Theta[lane] = 1
		e.Resume.Keep(lane, m)
	}
	var text bytes.Buffer
	if err := e.Write(&text); err != nil {
		t.Fatal(err)
	}
	if got, err := parse("x.toml", text.Bytes()); err != nil || !reflect.DeepEqual(got.Resume, e.Resume) {
		t.Errorf("%s\ngave %+v, %v", &text, got.Resume, err)
	}
	_, err = parse("x.toml", bytes.Replace(text.Bytes(), []byte(",likelihood"), nil, 1))
	if err == nil || !strings.Contains(err.Error(), "one estimate a lane: 2, not 3") {
		t.Errorf("with a lane too few: %v", err)
	}
}

func TestEverySettingIsDeclaredOnceAndDocumented(t *testing.T) {
	page, err := os.ReadFile("../docs/experiments.md")
	if err != nil {
		t.Fatal(err)
	}
	declared := map[string]bool{}
	for _, s := range allSettings {
		a := s.describe()
		if declared[a.flag()] || !bytes.Contains(page, []byte("`"+strings.TrimPrefix(a.key, dataPrefix)+"`")) {
			t.Errorf("%s is declared twice, or is not in docs/experiments.md", a.key)
		}
		declared[a.flag()] = true
	}
	for field := range reflect.TypeFor[Changes]().Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
		if !declared[about{key: key}.flag()] {
			t.Errorf("Changes.%s has no setting", field.Name)
		}
	}
}
