package cli

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/presets"
)

// randomTable has few rows, and columns that copy their neighbour with noise. Some
// are rare: they are 1 only in one or two rows, and then together with the column before.
func randomTable(rng *rand.Rand) string {
	rows, columns := []int{8, 14, 25, 60, 200}[rng.IntN(5)], 3+rng.IntN(4)
	rare := rng.IntN(columns)
	var text strings.Builder
	text.WriteString(strings.Join(strings.Split("abcdef"[:columns], ""), ",") + "\n")
	for row := range rows {
		cells, value := make([]string, columns), rng.IntN(2)
		for i := range cells {
			switch {
			case i >= columns-rare && row <= i%2:
				value = 1
			case i >= columns-rare:
				value = 0
			case rng.IntN(4) == 0:
				value = 1 - value
			}
			cells[i] = fmt.Sprint(value)
		}
		text.WriteString(strings.Join(cells, ",") + "\n")
	}
	return text.String()
}

// fitChoices are the values that each flag takes at random. An empty one leaves the flag out.
var fitChoices = map[string][]string{
	"lambda": {"", "", "", "0.05", "0.4"}, "select": {"", "", "cv"}, "gamma": {"", "", "0.25"}, "lambda-h": {"", "", "0.02"},
	"refine": {"", "", "true"}, "threshold": {"", "", "0.3"}, "ridge": {"", "", "", "", "true"}, "standardize": {"", "", "", "true"},
	"seed": {"", "5"}, "solver": {"fast", "fast", "fista-restart"},
	"method": {"pl", "pl", "pl", "mpf", "mpf", "likelihood", "mean-field", "isingfit"},
}

// explored returns the explorer's command for a file and fit's flags.
func explored(t *testing.T, data *engine.Data, flags map[string]string) engine.Command {
	var arguments presets.Arguments
	for name, value := range flags {
		if name == "method" {
			name = "compare"
		}
		if value != "" {
			check(t, arguments.Set(name, value))
		}
	}
	e, err := arguments.Apply(presets.ForData(data.Source))
	check(t, err)
	e.Settings.Data = data
	return engine.Command{Settings: e.Settings}
}

// settled sends a command, and returns the snapshot in which nothing is left to do.
func settled(t *testing.T, e *engine.Engine, c engine.Command) *engine.Snapshot {
	e.Send(c)
	for s := range e.Snapshots() {
		check(t, s.Failure)
		check(t, s.Refusal)
		c.Settings = c.WithChosen(s.Command.Settings)
		if s.Idle && s.Command == c {
			return s
		}
	}
	t.Fatal("the engine stopped")
	return nil
}

// One explorer follows each table through many settings, so a stale cache fails this too.
func TestTheExplorerEndsWhereFitDoes(t *testing.T) {
	rng, names := rand.New(rand.NewPCG(16, 1)), slices.Sorted(maps.Keys(fitChoices))
	compared := 0
	for range 16 {
		table := randomTable(rng)
		source := engine.Source{File: write(t, t.TempDir(), "table.csv", table)}
		data, err := source.Load(t.Context(), nil, 1, fit.Options{})
		check(t, err)
		flags := map[string]string{"method": "pl", "solver": "fista-restart"}
		explorer := engine.Start(t.Context(), explored(t, data, flags))
		restarts, chosen := 0, 0.0
		for round := range 16 {
			switch {
			case round == 1: // the λ that was just chosen is now given, which can keep more edges
				flags["lambda"] = fmt.Sprint(chosen)
			case round == 2:
				flags["lambda"] = ""
			case round > 2:
				for range 1 + rng.IntN(3) {
					name := names[rng.IntN(len(names))]
					flags[name] = fitChoices[name][rng.IntN(len(fitChoices[name]))]
				}
			}
			line := "fit --json"
			for _, name := range names {
				if flags[name] != "" {
					line += " --" + name + "=" + flags[name]
				}
			}
			command := run("", line, source.File)
			if command.status != 0 {
				flags["ridge"], flags["refine"], flags["select"], flags["threshold"] = "", "", "", ""
				continue // the flags contradict each other, or there are too few rows to hold out
			}
			compared++
			want, c := command.json(t), explored(t, data, flags)
			chosen = want.Lambda

			// Carrying on from other settings reaches an equally good point; tiny tables have many.
			c.Restarts = restarts
			got := settled(t, explorer, c).Lanes[0]
			if got.Penalty.J != want.Lambda || !(math.Abs(got.Objective-want.Objective) < 1e-5) {
				t.Fatalf("%s: λ %v and objective %v, want %v and %v, on\n%s", line, got.Penalty.J, got.Objective, want.Lambda, want.Objective, table)
			}

			// From zero it reaches the same point, and the Path view marks the same automatic λ.
			restarts++
			c.Restarts = restarts
			if c.Auto && !got.Method.Traits().OwnLambda && round%3 == 0 {
				c.Analysis = engine.PathAnalysis
			}
			s := settled(t, explorer, c)
			mark := want.Lambda
			if c.Refine { // the graph is then that of no single λ, so none is marked
				mark = 0
			}
			if s.Paths != nil && s.Paths[0].Auto != mark {
				t.Fatalf("%s: the path marks λ %v, want %v, on\n%s", line, s.Paths[0].Auto, mark, table)
			}
			for i, row := range want.J {
				for j, coupling := range row[:i] {
					if got := s.Lanes[0].Model.J(i, j); !(math.Abs(got-coupling) < 1e-4) || (got == 0) != (coupling == 0) {
						t.Fatalf("%s: J[%d][%d] is %v, want %v, on\n%s", line, i, j, got, coupling, table)
					}
				}
			}
		}
	}
	if compared < 150 {
		t.Errorf("fit accepted only %d of the settings", compared)
	}
}
