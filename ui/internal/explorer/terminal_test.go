package explorer

import (
	"flag"
	"io"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"isinglass/engine"
	"isinglass/presets"
	"isinglass/ui/internal/terminal/graphics"
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(400) // the tests draw thousands of frames, and keep none
	m.Run()
}

var everySize = flag.Bool("every-size", false, "draw every view at every size up to 300×80, which takes minutes")

var thorough = flag.Bool("thorough", false, "try more sizes, keys and models, as .ci/run does")

var terminals = []terminal{
	trueColor, {profile: colorprofile.ANSI256, light: true}, {profile: colorprofile.ANSI},
	{profile: colorprofile.ASCII}, {profile: colorprofile.ANSI256, ascii: true}, {profile: colorprofile.ASCII, ascii: true},
}

func TestDetectingTheTerminal(t *testing.T) {
	const capable = "TTY_FORCE=1 TERM=xterm-256color COLORTERM=truecolor LANG=en_GB.UTF-8 "
	for environ, want := range map[string]terminal{
		"":                  trueColor,
		"NO_COLOR=":         trueColor,
		"NO_COLOR=yes":      {profile: colorprofile.ASCII},
		"NO_COLOR=0":        {profile: colorprofile.ASCII},
		"LC_ALL=C":          {profile: colorprofile.TrueColor, ascii: true},
		"LC_CTYPE=C.utf8":   trueColor,
		"LANG=ja_JP.eucJP":  {profile: colorprofile.TrueColor, ascii: true},
		"COLORFGBG=0;15":    {profile: colorprofile.TrueColor, light: true},
		"COLORFGBG=15;0;11": trueColor,
	} {
		if got := detectTerminal(Options{}, io.Discard, strings.Fields(capable+environ)); got != want {
			t.Errorf("%s: %+v, want %+v", environ, got, want)
		}
	}
}

func TestZellijStartsInTextUnlessAProtocolIsNamed(t *testing.T) {
	inside, outside := detectTerminal(Options{}, io.Discard, []string{"ZELLIJ=0"}), detectTerminal(Options{}, io.Discard, nil)
	got := []graphics.Protocol{inside.protocol("auto"), inside.protocol(""), inside.protocol("sixel"), outside.protocol("auto")}
	if want := []graphics.Protocol{graphics.Text, graphics.Text, graphics.Sixel, graphics.Auto}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// sizes returns every width and every height, each with several of the other.
func sizes() (all [][2]int) {
	for w := 1; w <= 300; w++ {
		for h := 1; h <= 80; h++ {
			if *everySize || h == 1+w%80 || w == minWidth && h >= minHeight-1 || h == minHeight && w < 125 && w%3 == 0 || w == 300 && h == 80 {
				all = append(all, [2]int{w, h})
			}
		}
	}
	return all
}

func TestEveryViewFitsEverySize(t *testing.T) {
	small := presets.Changes{Samples: new(200), Solver: new("fast")}
	for name, e := range map[string]presets.Experiment{"lattice": quick("lattice", small), "names": ownData(t, awkwardNames...)} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			u := start(t, e, trueColor, 1, 1)
			for view := range presets.Views() {
				u.keys(viewKey(view)).settle()
				for k, size := range sizes() {
					// Otherwise each size is drawn by a fifth of the views.
					if !*thorough && !*everySize && (k+view)%5 != 0 {
						continue
					}
					u.width, u.height, u.terminal = size[0], size[1], terminals[k%len(terminals)]
					u.theme = u.terminal.theme()
					u.checkFrame()
				}
			}
		})
	}
}

func TestOddModelsCanBeDrawn(t *testing.T) {
	for name, e := range map[string]presets.Experiment{
		"one sample":  quick("paper-lattice", presets.Changes{Samples: new(1), Lambda: new(0.0), Solver: new("fast")}),
		"huge λ":      quick("lattice", presets.Changes{Lambda: new(1e308), Ridge: new(true), Samples: new(50)}),
		"no flow":     quick("lattice", presets.Changes{Side: new(2), Strict: new(true)}),
		"two spins":   quick("chain", presets.Changes{Spins: new(2), Refine: new(true)}),
		"no edges":    quick("independent", presets.Changes{Lambda: new(5.0), Fields: &presets.Distribution{}}),
		"large":       quick("lattice", presets.Changes{Side: new(12), Samples: new(30), Lambda: new(1.0), Solver: new("fast")}),
		"two columns": ownData(t, "a", "b"),
	} {
		t.Run(name, func(t *testing.T) {
			if name == "large" && !*thorough {
				t.Skip("its resamples are slow; -thorough runs it")
			}
			t.Parallel()
			u := start(t, e, trueColor, minWidth, minHeight).settle().keys("b")
			for view, name := range presets.Views() {
				if name == "study" { // which does not depend on these
					continue
				}
				u.keys(viewKey(view)).settle()
				for key := range strings.FieldsSeq("v v u u z z z z esc esc") {
					if u.keys(key).checkFrame(); strings.Contains(u.text(), "NaN") {
						t.Fatal(u.text())
					}
				}
			}
		})
	}
}

func TestTooSmallSaysTheSizeAndRecovers(t *testing.T) {
	u := lattice(t, 60, 20).sees("Need 80×24", "60×20")
	u.Update(tea.WindowSizeMsg{Width: 80, Height: 24})
	u.sees("truth |J|")
}

func TestAHeldKeySharesFramesAndLeavesNoBacklog(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		u := start(t, quick("lattice", presets.Changes{Paused: new(true), Samples: new(100)}), trueColor, 120, 36).settle()
		time.Sleep(time.Second)
		u.Update(frameMsg{})
		shown := u.frame
		for k := range 5000 {
			u.Update(keyMsg([]string{"right", "left", "n"}[k%3]))
			u.Update(tea.WindowSizeMsg{Width: 100 + k%50, Height: 40})
		}
		if u.frame != shown || !u.wakeAt.After(time.Now()) {
			t.Error("frames were drawn with no time between them")
		}
		synctest.Wait()
		if latest := <-u.engine.Snapshots(); latest.Command != u.command() || len(u.engine.Snapshots()) != 0 {
			t.Errorf("the one waiting snapshot answers %+v", latest.Command)
		}
	})
}

func TestHoursOfStepsDoNotGrowMemory(t *testing.T) {
	const stepsAnHour = 3600 * 8
	u := start(t, quick("chain", presets.Changes{Spins: new(6), Samples: new(100), Solver: new("ista")}), trueColor, 80, 24)
	heapAfter := func(steps int) uint64 {
		for k := 0; u.snapshot.Step < steps; k++ {
			u.keys([]string{"left", "right"}[k%2]).settle()
		}
		runtime.GC()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	// Keeping every point would add 1.8 MB an hour.
	if early, late := heapAfter(stepsAnHour/4), heapAfter(2*stepsAnHour); late > early+500_000 {
		t.Errorf("the heap grew from %d to %d bytes", early, late)
	}
}

func TestThousandsOfRandomKeysClicksAndResizes(t *testing.T) {
	t.Chdir(t.TempDir())
	keys := []string{"0", "5", "e", "é"}
	for _, a := range keyTable() {
		keys = append(keys, slices.DeleteFunc(a.Keys(), func(k string) bool { return strings.HasPrefix(k, "ctrl+") })...)
	}
	events := 1000
	if *thorough {
		events = 4000
	}
	for seed, e := range []presets.Experiment{quick("lattice", presets.Changes{Side: new(3), Samples: new(100)}), ownData(t, awkwardNames...)} {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		u := start(t, e, terminals[seed*5], 100, 30)
		for k := range events {
			at := tea.Mouse{X: rng.IntN(u.width+2) - 1, Y: rng.IntN(u.height+2) - 1, Button: tea.MouseButton(1 + rng.IntN(7))}
			switch rng.IntN(20) {
			case 0:
				u.Update(tea.WindowSizeMsg{Width: 70 + rng.IntN(70), Height: 22 + rng.IntN(20)})
			case 1, 2, 3:
				u.Update(tea.MouseClickMsg(at))
			case 4:
				u.Update([]tea.Msg{tea.MouseMotionMsg(at), tea.MouseReleaseMsg(at), tea.MouseWheelMsg(at), tea.PasteMsg{Content: "1e-3\x1b[\n"}}[rng.IntN(4)])
			default:
				// Saving figures is slow, and tested elsewhere.
				if key := keys[rng.IntN(len(keys))]; key != "w" || k%8 == 0 {
					u.Update(keyMsg(key))
				}
			}
			select {
			case s := <-u.engine.Snapshots():
				if u.Update(snapshotMsg{s}); u.failure != nil {
					t.Fatalf("seed %d, event %d: %v", seed, k, u.failure)
				}
			default:
			}
			u.checkFrame()
		}
		u.saving.Wait()
	}
}

// BenchmarkFrame times one frame of each view at 120×36, from a converged run.
func BenchmarkFrame(b *testing.B) {
	for _, preset := range []string{"lattice", "paper-random"} {
		for _, name := range presets.Views() {
			b.Run(preset+"/"+name, func(b *testing.B) {
				u := start(b, quick(preset, presets.Changes{View: &name}), trueColor, 120, 36).settle()
				u.engine.Send(engine.Command{}) // stops the study
				for b.Loop() {
					u.render()
				}
			})
		}
	}
}
