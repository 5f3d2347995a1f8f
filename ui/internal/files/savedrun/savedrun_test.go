//go:build unix

package savedrun

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/presets"
	"isinglass/ui/internal/terminal/host"
)

const (
	votes = "a,b,c\nyes,no,yes\nno,no,yes\nyes,yes,no\nno,yes,no\nyes,no,no\n"
	truth = `{"names": ["c", "a", "b"], "J": [[0, 1, 0], [1, 0, 0], [0, 0, 0]], "h": [1, 2, 3]}`
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func file(t *testing.T, name, text string) string {
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Skip("this file system refuses the name: ", err)
	}
	return name
}

// pipe returns what a shell's <(…) does.
func pipe(t *testing.T, text string) string {
	reader, writer, err := os.Pipe()
	check(t, err)
	t.Cleanup(func() { _ = reader.Close() })
	_, err = writer.WriteString(text)
	check(t, errors.Join(err, writer.Close()))
	return fmt.Sprint("/dev/fd/", reader.Fd())
}

func TestWhateverIsSavedReopensToTheSameData(t *testing.T) {
	piped := func(text string, o dataset.Options) func(*testing.T) engine.Source {
		return func(t *testing.T) engine.Source { return engine.Source{File: pipe(t, text), Options: o} }
	}
	named := func(name string) func(*testing.T) engine.Source {
		return func(t *testing.T) engine.Source { return engine.Source{File: file(t, name, votes)} }
	}
	for name, c := range map[string]struct {
		source func(*testing.T) engine.Source
		// meanwhile happens between opening and saving.
		meanwhile func(*testing.T)
		files     int
	}{
		"a file":            {source: named("v.csv"), files: 1},
		"standard input":    {source: func(*testing.T) engine.Source { return engine.Source{File: "-"} }, files: 2},
		"a name in Latin-1": {source: named("caf\xe9.csv"), files: 2},
		"a file called -":   {source: named("./-"), files: 2},
		"fish's psub":       {source: named(".psub.x"), files: 2},
		"a file since changed": {source: named("v.csv"), files: 2,
			meanwhile: func(t *testing.T) { file(t, "v.csv", strings.Replace(votes, "yes", "no", 1)) }},
		"a file since removed": {source: named("v.csv"), files: 2, meanwhile: func(t *testing.T) { check(t, os.Remove("v.csv")) }},
		"a truth from a pipe": {files: 3,
			source: func(t *testing.T) engine.Source {
				return engine.Source{File: file(t, "v.csv", votes), Truth: pipe(t, truth)}
			}},
		"a design": {files: 2, source: piped("id,w,age,site,subject,b\nu,1.5,20,\"p,q\",1,0\nv,2,31.5,r,0,0\nu,0.1,44,r,1,1\nv,7,20,s,0,1\nv,7,25,s,1,1\n",
			dataset.Options{Series: true, Subject: "id", Weights: "w", Adjust: []string{"age", "site"}})},
		"a weighted histogram": {files: 2, source: piped("n,w,a,b\n9,1.5,0,1\n1,2,1,NA\n3,4,NA,0\n2,4,1,0\n", dataset.Options{Counts: true, Weights: "w", KeepMissing: true})},
		"a pipe":               {source: piped(votes, dataset.Options{}), files: 2},
		"a histogram":          {source: piped("n,a,b\n900000000,0,1\n1,1,1\n2,1,0\n", dataset.Options{Counts: true}), files: 2},
		"imputed cells":        {source: piped(votes+"NA,yes,no\n", dataset.Options{KeepMissing: true}), files: 2},
		"constant columns":     {source: piped("a,b,c\n1,0,1\n1,0,0\n1,0,1\n1,0,0\n", dataset.Options{}), files: 2},
		"awkward names":        {source: piped("=x,1-3,count,\"p,q\"\n1,0,1,0\n0,1,0,0\n1,1,1,1\n0,0,1,0\n", dataset.Options{Header: "yes"}), files: 2},
		"a wide table":         {source: piped(strings.Repeat("1,0,", 20)+"1\n"+strings.Repeat("0,1,", 20)+"0\n", dataset.Options{Columns: []string{"1-41"}}), files: 2},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			e := presets.ForData(c.source(t))
			want, err := e.Source.Load(t.Context(), strings.NewReader(votes), e.Settings.Seed, fit.Options{})
			check(t, err)
			e.Settings.Data = want
			if c.meanwhile != nil {
				c.meanwhile(t)
			}
			before, _ := os.ReadDir(".")
			paths, err := Experiment(t.Context(), host.Disk("."), "saved", e)
			check(t, err)
			if after, _ := os.ReadDir("."); len(paths) != c.files || len(after) != len(before)+c.files {
				t.Errorf("saved %v, leaving %v", paths, after)
			}

			again, err := presets.Load("saved.toml")
			check(t, err)
			got, err := again.Source.Load(t.Context(), strings.NewReader(""), again.Settings.Seed, fit.Options{})
			check(t, err)
			describe := func(d *engine.Data) string {
				return fmt.Sprint(d.Table.Names, *d.Table.Samples.Distinct(), d.Truth, d.Table.Design)
			}
			if describe(got) != describe(want) {
				t.Errorf("reopens as %s, not %s", describe(got), describe(want))
			}
		})
	}
}

func TestADenseEstimateReopensExactly(t *testing.T) {
	t.Chdir(t.TempDir())
	e, err := presets.Load("lattice")
	check(t, err)
	e.Settings.Recipe.Side = 30
	dense, sparse := ising.NewModel(900), ising.NewModel(900)
	for k := range dense.Theta {
		dense.Theta[k] = math.Sin(float64(k))
	}
	sparse.Theta[7] = 0.5
	e.Resume = &engine.Resume{Step: 3, Estimates: [2]ising.Model{dense, sparse}}
	paths, err := Experiment(t.Context(), host.Disk("."), "dense", e)
	check(t, err)
	again, err := presets.Load(paths[0])
	check(t, err)
	if got := again.Resume.Estimates; !slices.Equal(got[0].Theta, dense.Theta) || !slices.Equal(got[1].Theta, sparse.Theta) {
		t.Error("the estimates differ")
	}
	// At this size a value, four lanes of the most spins stay far below the reader's limit.
	if text, _ := os.ReadFile(paths[0]); len(text) > 11*len(dense.Theta) || !strings.HasPrefix(string(text), "version = 2\n") {
		t.Errorf("%d bytes, starting %.20q", len(text), text)
	}
}

func TestWhatCannotReopenIsNotSaved(t *testing.T) {
	t.Chdir(t.TempDir())
	good, err := presets.Load("chain")
	check(t, err)
	bad := good
	bad.Resume = &engine.Resume{Estimates: [2]ising.Model{ising.NewModel(2), ising.NewModel(2)}}
	if _, err := Experiment(t.Context(), host.Disk("."), "bad", bad); err == nil || !strings.Contains(err.Error(), "would not open again") {
		t.Error(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Experiment(ctx, host.Disk("."), "late", good); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Error(left)
	}
}
