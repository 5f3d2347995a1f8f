//go:build unix

package cli

import (
	"image"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/vt"

	"isinglass/ui/internal/dev/console"
)

// onTerminal is inShell on a terminal of a kind.
func onTerminal(t testing.TB, terminal console.Terminal, script string, env ...string) session {
	t.Helper()
	cmd := exec.Command("sh", "-c", script+`; echo "exit $?"; read _`, binary(t))
	cmd.Env, cmd.Dir = env, t.TempDir()
	c, err := terminal.Start(cmd, 80, 24)
	check(t, err)
	t.Cleanup(c.Close)
	return session{c, t}
}

const smallPath = `"$0" --side 3 --samples 200 --pace 0 --view path`

func (s session) until(what string, holds func() bool) session {
	s.t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.t.Fatalf("never %s:\n%s", what, s.Text())
		}
	}
	return s
}

// rests waits for the output to stop, and returns when it did.
func (s session) rests() (last time.Time) {
	s.t.Helper()
	written := -1
	s.until("did the output stop", func() bool {
		if now := len(s.Output()); now != written {
			written, last = now, time.Now()
		}
		return time.Since(last) > 400*time.Millisecond
	})
	return last
}

// chartCells returns the cells that the screen keeps for pictures.
func (s session) chartCells() (cells []image.Point) {
	s.Look(func(screen *vt.Emulator) {
		for k := range screen.Width() * screen.Height() {
			at := image.Pt(k%screen.Width(), k/screen.Width())
			if cell := screen.CellAt(at.X, at.Y); cell != nil && cell.Style.Attrs&uv.AttrConceal != 0 {
				cells = append(cells, at)
			}
		}
	})
	return cells
}

// showsOnlyItsCharts waits until there are charts, each of their cells has one image, and no image is elsewhere.
func (s session) showsOnlyItsCharts() session {
	s.t.Helper()
	return s.until("were the images those of the charts", func() bool {
		cells, images := s.chartCells(), s.Images()
		for _, cell := range cells {
			if len(slices.DeleteFunc(slices.Clone(images), func(i console.Image) bool { return !cell.In(i.Cells) })) != 1 {
				return false
			}
		}
		isStray := func(i console.Image) bool {
			return !slices.ContainsFunc(cells, func(cell image.Point) bool { return cell.In(i.Cells) })
		}
		return len(cells) > 0 && !slices.ContainsFunc(images, isStray)
	})
}

func (s session) hasNoImage() session {
	s.t.Helper()
	if images, faults := s.Images(), s.Faults(); len(images)+len(faults) > 0 {
		s.t.Fatalf("%d images are left; faults: %v\n%s", len(images), faults, s.Text())
	}
	return s
}

func TestNoImageOutlivesItsPane(t *testing.T) {
	t.Parallel()
	s := onTerminal(t, console.Terminal{Kitty: true}, `set -m; `+smallPath+`; echo stopped; read _; fg`).sees("least error", "✓").showsOnlyItsCharts()

	s.types("p").sees("paper-lattice", "esc closes")
	for y, line := range strings.Split(s.Text(), "\n") {
		if before, _, found := strings.Cut(line, "paper-lattice"); found {
			word := image.Pt(len([]rune(before)), y)
			if slices.ContainsFunc(s.Images(), func(i console.Image) bool { return word.In(i.Cells) }) {
				t.Error("an image covers the menu")
			}
		}
	}
	s.showsOnlyItsCharts().types("\x1b").until("closed the menu", func() bool { return !strings.Contains(s.Text(), "esc closes") })
	s.showsOnlyItsCharts().types("z").until("zoomed", func() bool { return !strings.Contains(s.Text(), "EBIC") }).showsOnlyItsCharts()

	check(t, s.Resize(50, 12))
	s.sees("Need 80×24").hasNoImage()
	check(t, s.Resize(100, 30))
	s.sees("least error").showsOnlyItsCharts()
	s.types("G").sees("charts in text", "╮").hasNoImage().types("G").showsOnlyItsCharts()
	s.types("\x1a").sees("stopped").hasNoImage().isRestored()
	s.types("\n").sees("least error").showsOnlyItsCharts()
	s.types("lq").sees("exit 0").hasNoImage().isRestored()
	if text := s.steady(); strings.Contains(text, "^[") {
		t.Errorf("an answer of the terminal's reached the shell:\n%s", text)
	}
}

func TestSixelsCoverTheChartsAndThenRest(t *testing.T) {
	t.Parallel()
	s := onTerminal(t, console.Terminal{Sixel: true}, smallPath).sees("least error", "✓")
	s.until("were the charts covered", func() bool {
		cells, sixels := s.chartCells(), s.Sixels()
		return len(cells) > 0 && !slices.ContainsFunc(cells, func(cell image.Point) bool {
			return !slices.ContainsFunc(sixels, func(i console.Image) bool { return cell.In(i.Cells) })
		})
	})
	s.rests()
	s.types("q").sees("exit 0").hasNoImage().isRestored()
}

func TestSomeTerminalsGetNoImageData(t *testing.T) {
	able := console.Terminal{Kitty: true, Sixel: true}
	imageData := regexp.MustCompile("\x1b_G[^;]*a=T|\x1bP[0-9;]*q")
	for name, c := range map[string]struct {
		terminal   console.Terminal
		flags, env string
	}{
		"no answer": {console.Terminal{}, "", "A=1"},
		"tmux":      {able, "", "TMUX=/tmp/tmux-0/default,1,0"},
		"over ssh":  {able, "", "TERM=tmux-256color"},
		"NO_COLOR":  {able, "--graphics kitty", "NO_COLOR=1"},
		"ASCII":     {able, "--ascii", "A=1"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := onTerminal(t, c.terminal, smallPath+" "+c.flags, c.env).sees("least error", "the rest")
			s.types("G").until("answered the key", func() bool { return regexp.MustCompile("stay in text|no pixels").MatchString(s.Text()) })
			s.types("q").sees("exit 0")
			if imageData.MatchString(s.Output()) {
				t.Error("image data was sent")
			}
		})
	}
}
