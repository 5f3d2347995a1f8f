package explorer

import (
	"context"
	"io"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/presets"
	"isinglass/ui/internal/terminal/host"
)

// user drives a model with a real engine, standing in for Bubble Tea's loop.
type user struct {
	*model
	t testing.TB
}

var trueColor = terminal{profile: colorprofile.TrueColor}

func must[T presets.Experiment | *engine.Data](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// quick returns a preset that does not wait between steps.
func quick(name string, changes presets.Changes) presets.Experiment {
	changes.Pace = new(0)
	return must(changes.Apply(must(presets.Load(name))))
}

// ownData returns an experiment on a chain's samples, under the given names.
func ownData(t testing.TB, names ...string) presets.Experiment {
	s := quick("chain", presets.Changes{Spins: new(len(names))}).Settings
	truth, _ := s.Recipe.Draw(1)
	return dataFrom(t, truth, 400, names)
}

// dataFrom returns an experiment on a model's samples, read as a user's file.
func dataFrom(t testing.TB, truth ising.Model, count int, names []string) presets.Experiment {
	draw, err := truth.Sample(t.Context(), ising.SampleOptions{Count: count})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := dataset.WriteSamples(&text, names, draw.Samples); err != nil {
		t.Fatal(err)
	}
	e := presets.ForData(engine.Source{File: "-"})
	e.Settings.Data, e.Screen.Pace = must(e.Source.Load(t.Context(), strings.NewReader(text.String()), 1, fit.Options{})), 0
	return e
}

var awkwardNames = []string{"東京の天気はどうですか", "\x1b[2Jwipe", "=cmd()", "é👩‍🔬❤️", "<b>&\"", "a rather long name for one variable"}

// testHost is a terminal of 80×24 that saves to the current folder.
func testHost(output io.Writer) host.Host {
	return host.Host{
		Output: host.Stream{Writer: output}, Size: func() (int, int) { return 80, 24 },
		Environ: []string{"TERM=xterm-256color", "LANG=C.UTF-8"}, Saves: host.Disk("."),
	}
}

func start(t testing.TB, e presets.Experiment, term terminal, width, height int) user {
	ctx, cancel := context.WithCancel(context.Background())
	u := user{newModel(ctx, Options{Experiment: e, Defaults: e}, term, testHost(io.Discard)), t}
	t.Cleanup(func() {
		cancel()
		for range u.engine.Snapshots() { //nolint:revive // drained until the engine has stopped
		}
	})
	u.Update(tea.WindowSizeMsg{Width: width, Height: height})
	return u
}

// until feeds the model snapshots until the condition holds.
func (u user) until(condition func() bool) user {
	u.t.Helper()
	for deadline := time.After(2 * time.Minute); !condition(); {
		select {
		case s := <-u.engine.Snapshots():
			if u.Update(snapshotMsg{s}); u.failure != nil {
				u.t.Fatal(u.failure)
			}
		case <-deadline:
			u.t.Fatalf("still waiting, with this on the screen:\n%s", u.text())
		}
	}
	return u
}

// settle waits for the engine, though not for all of a study.
func (u user) settle() user {
	u.t.Helper()
	defer func() {
		<-u.layouts.Done()
		u.Update(layoutMsg{})
	}()
	return u.until(func() bool {
		s := u.snapshot
		return u.settled() || s.Command == u.command() && s.Done() && s.Study != nil && s.Study.Done > 0
	})
}

var namedKeys = map[string]rune{
	"left": tea.KeyLeft, "right": tea.KeyRight, "up": tea.KeyUp, "down": tea.KeyDown, "enter": tea.KeyEnter, "esc": tea.KeyEscape,
	"tab": tea.KeyTab, "backspace": tea.KeyBackspace, "pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown,
}

func keyMsg(name string) tea.KeyPressMsg {
	if rest, shifted := strings.CutPrefix(name, "shift+"); shifted {
		return tea.KeyPressMsg{Code: namedKeys[rest], Mod: tea.ModShift}
	}
	if name == "space" {
		return tea.KeyPressMsg{Code: tea.KeySpace, Text: " "}
	}
	if code, named := namedKeys[name]; named {
		return tea.KeyPressMsg{Code: code}
	}
	return tea.KeyPressMsg{Code: []rune(name)[0], Text: name}
}

// keys presses keys, given by name and separated by spaces, with a frame after each.
func (u user) keys(names string) user {
	for name := range strings.FieldsSeq(names) {
		u.Update(keyMsg(name))
		u.render()
	}
	return u
}

// click clicks on the first place where the text is shown.
func (u user) click(text string, button tea.MouseButton) user {
	u.t.Helper()
	x, y := u.find(text)
	u.Update(tea.MouseClickMsg{X: x, Y: y, Button: button})
	return u
}

func (u user) text() string { return ansi.Strip(u.render()) }

func (u user) find(text string) (x, y int) {
	u.t.Helper()
	for y, line := range strings.Split(u.text(), "\n") {
		if before, _, found := strings.Cut(line, text); found {
			return ansi.StringWidthWc(before), y
		}
	}
	u.t.Fatalf("%q is not on the screen:\n%s", text, u.text())
	return 0, 0
}

func (u user) sees(texts ...string) user {
	u.t.Helper()
	for _, text := range texts {
		u.find(text)
	}
	return u
}

// checkFrame fails unless the frame fills the terminal exactly, with nothing but
// glyphs that it can show and colour codes.
func (u user) checkFrame() {
	u.t.Helper()
	frame := u.render()
	lines := strings.Split(frame, "\n")
	if len(lines) != u.height {
		u.t.Fatalf("%s at %d×%d has %d lines", u.screen.View, u.width, u.height, len(lines))
	}
	for y, line := range lines {
		if got := ansi.StringWidthWc(line); got != u.width {
			u.t.Fatalf("%s at %d×%d: line %d is %d wide: %q", u.screen.View, u.width, u.height, y, got, line)
		}
	}
	for k := 0; k < len(frame); k++ {
		if b := frame[k]; b == 0x1b && strings.HasPrefix(frame[k:], "\x1b[0") {
			k += strings.IndexByte(frame[k:], 'm')
		} else if b < ' ' && b != '\n' || b > '~' && u.terminal.ascii {
			u.t.Fatalf("%s at %d×%d has %q", u.screen.View, u.width, u.height, frame[max(0, k-20):min(len(frame), k+20)])
		}
	}
}
