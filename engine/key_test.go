package engine

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"isinglass/engine/fit"
)

// eachChange changes every field of a command in turn, and calls check with its name.
func eachChange(t *testing.T, c *Command, check func(field string)) {
	var visit func(name string, v reflect.Value)
	visit = func(name string, v reflect.Value) {
		before := reflect.ValueOf(v.Interface())
		switch {
		case v.Type() == reflect.TypeFor[Comparison]():
			v.Set(reflect.ValueOf(withLanes(t, "likelihood,mpf").Compare))
		case v.Kind() == reflect.Struct:
			for field, value := range v.Fields() {
				visit(name+" "+field.Name, value)
			}
			return
		case v.Kind() == reflect.Array:
			for k := range v.Len() {
				visit(name, v.Index(k))
			}
			return
		case v.Kind() == reflect.Pointer:
			v.Set(reflect.New(v.Type().Elem()))
		case v.Kind() == reflect.Bool:
			v.SetBool(!v.Bool())
		case v.Kind() == reflect.String:
			v.SetString("other")
		default:
			v.Set(reflect.ValueOf(7).Convert(v.Type()))
		}
		check(strings.Fields(strings.TrimPrefix(name, " Settings"))[0])
		v.Set(before)
	}
	visit("", reflect.ValueOf(c).Elem())
}

// A field that is missing from a key shows stale results, and a needless one redoes work.
func TestEachKeyChangesWithExactlyTheFieldsThatItsWorkUses(t *testing.T) {
	const pace = "Paused Interval Steps Restarts Resume Analysis Cursor Commit Match "
	for analysis, unused := range map[Analysis]string{
		PathAnalysis:      pace + "Plane Lane Solver PaperBudget Lambda Auto",
		RaceAnalysis:      pace + "Plane Lane Solver PaperBudget",
		PlaneAnalysis:     pace + "Lane Solver PaperBudget",
		CertaintyAnalysis: pace + "Plane Solver PaperBudget",
		StudyAnalysis:     pace + "Plane Lane Lambda Auto Samples Refine",
	} {
		c := smallCommand()
		c.PaperBudget = true
		// Certainty looks at one lane, so its key is taken for each.
		keys := func() [2]key {
			next := c
			next.Lane++
			return [2]key{analyses[analysis].key(c, plansOf(c.Settings)), analyses[analysis].key(next, plansOf(c.Settings))}
		}
		unchanged := keys()
		eachChange(t, &c, func(field string) {
			if got, want := keys() != unchanged, !slices.Contains(strings.Fields(unused), field); got != want {
				t.Errorf("analysis %d: %s changes the key: %v, want %v", analysis, field, got, want)
			}
		})
	}
}

func TestSamplesAreDrawnAgainOnlyWhenTheirSettingsChange(t *testing.T) {
	c := smallCommand()
	unchanged := c
	eachChange(t, &c, func(field string) {
		ofTruth := slices.Contains([]string{"Recipe", "Data", "Seed", "Blind", "Round", "FirstDealing"}, field)
		onlyWhenBlind := field == "Round" || field == "FirstDealing"
		if got, want := c.drawKey() != unchanged.drawKey(), ofTruth && !onlyWhenBlind || field == "Sampler" || field == "Flaws" || field == "Samples"; got != want {
			t.Errorf("%s changes the samples: %v, want %v", field, got, want)
		}
		if c.SameTruth(unchanged.Settings) == ofTruth {
			t.Errorf("%s leaves the same truth: %v", field, ofTruth)
		}
	})
}

func TestTheRaceIsRunAgainAtANewLambda(t *testing.T) {
	c := withLanes(t, "pl:fast")
	c.Recipe.Side, c.Analysis = 2, RaceAnalysis
	e := Start(t.Context(), c)
	firstGap := func(s *Snapshot) float64 { return s.Runners[0][0].Laps[0].Gap }
	before := firstGap(settle(t, e, c))
	c.Lambda[PL] = 0.3
	if got, want := firstGap(settle(t, e, c)), firstGap(settle(t, Start(t.Context(), c), c)); got != want || got == before {
		t.Errorf("the first gap went from %v to %v, want %v", before, got, want)
	}
}

func TestStepsTakeTimeEvenIfTheClockStandsStill(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := withLanes(t, "pl:fast,mean-field")
		c.Recipe.Side, c.Analysis = 2, RaceAnalysis
		s := settle(t, Start(t.Context(), c), c)
		if lap := s.Runners[0][slices.Index(fit.Solvers(), fit.Fast)].Laps[0]; s.Lanes[0].StepTime <= 0 || s.Lanes[1].StepTime <= 0 || lap.Seconds <= 0 {
			t.Errorf("steps of %v and %v, and a lap of %v s", s.Lanes[0].StepTime, s.Lanes[1].StepTime, lap.Seconds)
		}
	})
}
