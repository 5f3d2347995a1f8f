package engine

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"isinglass/engine/fit"
)

func comparing(t *testing.T, text string) Settings {
	t.Helper()
	c, err := ParseComparison(text)
	if err != nil {
		t.Fatal(err)
	}
	return Settings{Lambda: [2]float64{0.1, 0.02}, Solver: fit.FISTA, Compare: c}
}

func TestALaneSharesWhatItDoesNotSay(t *testing.T) {
	s := comparing(t, " MPF, pl:ridge:ista ,likelihood:0.5,mean-field")
	s.Strict = true
	want := []Lane{
		{Method: fit.StrictMPF, Solver: fit.FISTA, Lambda: 0.02}, {Method: fit.PL, Ridge: true, Solver: fit.ISTA, Lambda: 0.1},
		{Method: fit.Likelihood, Solver: fit.FISTA, Lambda: 0.5}, {Method: fit.MeanField, Solver: fit.Fast, Lambda: 0.1},
	}
	if got := s.Lanes(); !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
	if got := s.Compare.String(); got != "mpf,pl:ridge:ista,likelihood:0.5,mean-field" {
		t.Errorf("written as %s", got)
	}
	if comparing(t, "pl,mpf").Compare != (Comparison{}) {
		t.Error("the default has two spellings")
	}
}

func TestABadComparisonSaysWhy(t *testing.T) {
	for text, want := range map[string]string{
		"":                 "must start each lane with one of pl, mpf",
		"pl,,mpf":          "must start each lane",
		"pl,pl,pl,pl,pl":   "at most 4",
		"pl:lasso":         `"lasso" is not a penalty`,
		"pl:ista:fista":    "a lane of its own",
		"pl:-1":            "0 or more",
		"pl:nan":           "finite",
		"mean-field:ista":  "takes no steps",
		"mean-field:ridge": "no ridge form",
		"isingfit:0.1":     "its own λ",
	} {
		if _, err := ParseComparison(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestLanesAreNamedByWhatDiffers(t *testing.T) {
	for text, want := range map[string]string{
		"pl,mpf,likelihood,mean-field": "PL|MPF|Likelihood|Mean field",
		"pl,pl:ridge":                  "PL L1|PL ridge",
		"pl,mpf:ridge":                 "PL|MPF ridge",
		"pl:ista,pl:fista-restart":     "PL ISTA|PL FISTA-restart",
		"pl:0.1,mpf,pl:0.2":            "PL 1|MPF|PL 3",
	} {
		if got := strings.Join(comparing(t, text).LaneNames(), "|"); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestAnyLanesCanBeSetAndWritten(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	s := comparing(t, "pl,mpf")
	for range 2000 {
		s.Ridge, s.Strict, s.Solver = rng.IntN(2) == 0, rng.IntN(2) == 0, fit.Solvers()[rng.IntN(4)]
		lanes := make([]Lane, 1+rng.IntN(MaxLanes))
		for k := range lanes {
			method := fit.AllMethods()[rng.IntN(len(fit.AllMethods()))]
			lanes[k] = Lane{Method: method, Ridge: method.Traits().Ridge && rng.IntN(2) == 0, Solver: fit.Fast, Lambda: float64(rng.IntN(3)) / 10}
			if method.Traits().Steps {
				lanes[k].Solver = fit.Solvers()[rng.IntN(4)]
			}
		}
		s = s.WithLanes(lanes)
		// Alone leaves out a λ that a method ignores.
		if got := s.Lanes(); !slices.EqualFunc(got, lanes, func(a, b Lane) bool { return s.Alone(a) == s.Alone(b) }) {
			t.Fatalf("set %+v, got %+v", lanes, got)
		}
		if again, err := ParseComparison(s.Compare.String()); err != nil || again != s.Compare {
			t.Fatalf("%s reads back as %s, %v", s.Compare, again, err)
		}
	}
}

func TestMovingLambdaKeepsALanesOwnSolver(t *testing.T) {
	s := comparing(t, "pl:ista,pl:fista")
	lanes := s.Lanes()
	lanes[0].Lambda, lanes[1].Lambda = 0.3, 0.3
	if got := s.WithLanes(lanes); got.Compare != s.Compare || got.Lambda[PL] != 0.3 {
		t.Errorf("got %s at %v", got.Compare, got.Lambda)
	}
}

func TestMovingLambdaKeepsALaneThatIsStrictByName(t *testing.T) {
	s := comparing(t, "mpf,mpf-strict")
	s.Strict = true
	if got := s.WithLanes(s.Lanes()); got.Compare != s.Compare {
		t.Errorf("%s became %s", s.Compare, got.Compare)
	}
}
