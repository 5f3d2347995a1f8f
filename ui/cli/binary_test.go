//go:build unix

package cli

import (
	"encoding/json"
	"image/color"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"

	"isinglass/ui/internal/dev/console"
)

var (
	scratch  string
	buildApp = sync.OnceValues(func() (string, error) { return console.Build(scratch) })
)

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "isinglass-test"); err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	// If the tests run under nohup, the binary must not inherit that a hang-up is ignored.
	if signal.Ignored(syscall.SIGHUP) {
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
	m.Run()
}

func binary(t testing.TB) string {
	t.Helper()
	path, err := buildApp()
	check(t, err)
	return path
}

// session is the real binary in a pseudo-terminal.
type session struct {
	*console.Console
	t testing.TB
}

func launch(t testing.TB, cmd *exec.Cmd, width, height int) session {
	t.Helper()
	c, err := console.Start(cmd, width, height)
	check(t, err)
	t.Cleanup(c.Close)
	return session{c, t}
}

// inShell runs a script in which "$0" is the binary. The shell stays afterwards,
// so that the terminal can be examined.
func inShell(t testing.TB, path, script string, env ...string) session {
	cmd := exec.Command("sh", "-c", script+`; echo "exit $?"; read _`, path)
	cmd.Env, cmd.Dir = env, t.TempDir()
	return launch(t, cmd, 80, 24)
}

func (s session) types(keys string) session {
	s.t.Helper()
	check(s.t, s.Type(keys))
	return s
}

func (s session) sees(texts ...string) session {
	s.t.Helper()
	check(s.t, s.Await(texts...))
	return s
}

// steady returns the screen once it has stopped changing: a frame arrives in pieces.
func (s session) steady() (text string) {
	for text != s.Text() {
		text = s.Text()
		time.Sleep(500 * time.Millisecond)
	}
	return text
}

func (s session) ends() *os.ProcessState {
	s.t.Helper()
	select {
	case <-s.Exited:
	case <-time.After(time.Minute):
		s.t.Fatalf("still running:\n%s", s.Text())
	}
	return s.Cmd.ProcessState
}

// isRestored compares the terminal with a fresh one.
func (s session) isRestored() {
	s.t.Helper()
	master, device, err := pty.Open()
	check(s.t, err)
	defer func() { _, _ = master.Close(), device.Close() }()
	fresh, err := term.GetState(device.Fd())
	check(s.t, err)
	if now, err := term.GetState(s.Device.Fd()); err != nil || *now != *fresh {
		s.t.Errorf("the terminal's modes are %+v (%v), not %+v", now, err, fresh)
	}
	s.Look(func(screen *vt.Emulator) {
		if screen.IsAltScreen() || screen.CursorHidden() {
			s.t.Errorf("alternate screen %v, cursor hidden %v", screen.IsAltScreen(), screen.CursorHidden())
		}
	})
	if out := s.Output(); strings.LastIndex(out, ansi.ResetModeMouseButtonEvent) < strings.LastIndex(out, ansi.SetModeMouseButtonEvent) {
		s.t.Error("the mouse is still captured")
	}
}

const rightArrow = "\x1b[C"

func TestALectureFromStartToQuit(t *testing.T) {
	t.Parallel()
	s := inShell(t, binary(t), `"$0" --paused --pace 0`).sees("truth |J|", "paused 0", "PL |J|  0 edges")
	s.types(".").sees("paused 1").types("..").sees("paused 3")
	s.types(" ").sees("FISTA ✓", "54 edges")
	s.types(rightArrow+rightArrow).sees("PL |J|  50 edges  λ 0.2", "FISTA ✓")
	check(t, s.Resize(50, 12))
	s.sees("Need 80×24", "50×12")
	check(t, s.Resize(140, 40))
	s.types("F").sees("Err_h", "rel_j").types("sxm"+rightArrow+"o"+rightArrow+"\r").sees("6×6", "FISTA-restart ✓")
	before := s.steady()
	s.types("q").sees("exit 0").isRestored()

	line := regexp.MustCompile(`isinglass --.*`).FindString(s.Text())
	if want := "isinglass --preset lattice --side 6 --seed 1 --samples 3000 --lambda 0.3 --lambda-mpf 0.2 --strict --solver fista-restart"; strings.TrimSpace(line) != want {
		t.Fatalf("the quit line is %q", line)
	}
	again := launch(t, exec.Command(binary(t), append(strings.Fields(line)[1:], "--pace", "0")...), 140, 40).sees("FISTA-restart ✓")
	again.types("F").sees(regexp.MustCompile(`\d+ edges  λ [\d.]+|cost +\d[\d.]+|Err +\d[\d.]+`).FindAllString(before, -1)...)
}

func TestTheTerminalIsRestoredAfterAnEnginePanic(t *testing.T) {
	t.Parallel()
	// The fault is built into a copy of one file, so the product has no back door.
	dir := t.TempDir()
	original, err := filepath.Abs("../../engine/session.go")
	check(t, err)
	source, err := os.ReadFile(original)
	check(t, err)
	const step = "func (s *session) step() {"
	faulty := write(t, dir, "session.go", strings.Replace(string(source), step, step+`if s.steps == 2 { panic("planted") };`, 1))
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": {original: faulty}})
	check(t, err)
	path, err := console.Build(dir, "-overlay", write(t, dir, "overlay.json", string(overlay)))
	check(t, err)
	inShell(t, path, `"$0"`).sees("internal error in the engine: planted", "exit 1").isRestored()
}

func TestSignalsLeaveNothingBrokenOrRunning(t *testing.T) {
	t.Parallel()
	// The engine is deep in sampling throughout.
	busy := []string{"--side", "40", "--samples", "1000000"}
	s := launch(t, exec.Command(binary(t), busy...), 80, 24).sees("sampling")
	check(t, s.HangUp())
	s.ends()

	s = inShell(t, binary(t), `sh -c 'echo $$ >pid; exec "$0" `+strings.Join(busy, " ")+`' "$0"`).sees("sampling")
	kill := exec.Command("sh", "-c", "kill -TERM $(cat pid)")
	kill.Dir = s.Cmd.Dir
	check(t, kill.Run())
	s.sees("exit 0").isRestored()

	inShell(t, binary(t), `"$0"`).sees("truth").types("\x03").sees("exit 0").isRestored()
}

func TestSuspendAndResume(t *testing.T) {
	t.Parallel()
	s := inShell(t, binary(t), `set -m; "$0" --paused; echo stopped; read _; fg`).sees("paused 0")
	s.types("\x1a").sees("stopped").isRestored()
	s.types("\n").sees("truth |J|").types(".").sees("paused 1").types("q").sees("exit 0").isRestored()
}

func TestAStormOfKeysAndResizes(t *testing.T) {
	t.Parallel()
	s := launch(t, exec.Command(binary(t), "--pace", "0"), 80, 24).sees("truth")
	for k := range 300 {
		check(t, s.Resize(1+k*7%300, 1+k*13%80))
		s.types(strings.Repeat("l", 10))
	}
	check(t, s.Resize(100, 30))
	s.sees("PL |J|  0 edges  λ 10", "q quit").types("q")
	if state := s.ends(); !state.Success() {
		t.Error(state)
	}
}

func TestWhatIsSentToEachKindOfTerminal(t *testing.T) {
	t.Parallel()
	kinds := map[string]*regexp.Regexp{
		"true": regexp.MustCompile(`[\[;]38;2;`), "256": regexp.MustCompile(`[\[;]38;5;`),
		"16": regexp.MustCompile(`\x1b\[(\d;)?(3[0-7]|9[0-7])(;\d)?m`), "unicode": regexp.MustCompile(`[^\x00-\x7f]`),
	}
	for env, want := range map[string]string{
		"":                      "true unicode",
		"COLORTERM=":            "256 unicode",
		"COLORTERM= TERM=xterm": "16 unicode",
		"NO_COLOR=yes":          "unicode",
		"LANG=C":                "true",
	} {
		output := inShell(t, binary(t), `"$0" --pace 0`, strings.Fields(env)...).sees("54 edges", "help").Output()
		for kind, pattern := range kinds {
			if got := pattern.MatchString(output); got != strings.Contains(want, kind) {
				t.Errorf("with %q, %s is sent: %v", env, kind, got)
			}
		}
	}
}

func TestALightBackgroundIsNoticed(t *testing.T) {
	t.Parallel()
	const lightGround = "2;238;238;238"
	for background, want := range map[color.Color]bool{color.White: true, color.Black: false} {
		s := inShell(t, binary(t), `read _; "$0" --paused`)
		s.Look(func(screen *vt.Emulator) { screen.SetBackgroundColor(background) })
		s.types("\n").sees("paused 0").steady() // by now the terminal has answered
		if got := strings.Contains(s.types(".").sees("paused 1").Output(), lightGround); got != want {
			t.Errorf("on %v the light theme is used: %v", background, got)
		}
	}
}

func TestTheDefaultPaceSuitsSSH(t *testing.T) {
	t.Parallel()
	// The first seconds of the paper's lattice are the busiest. A slow machine
	// can only send less.
	s := launch(t, exec.Command(binary(t), "--preset", "paper-lattice"), 300, 80).sees("Err  by step", "quit")
	start, before := time.Now(), len(s.Output())
	time.Sleep(3 * time.Second)
	if rate := float64(len(s.Output())-before) / time.Since(start).Seconds(); rate > 100_000 || rate == 0 {
		t.Errorf("%.0f bytes a second", rate)
	}
}

func TestPipedDataOpensInTheExplorer(t *testing.T) {
	t.Parallel()
	inShell(t, binary(t), `"$0" sample --preset chain --spins 6 | "$0" - --pace 0`).sees("standard input", "held-out", "✓").types("q").sees("isinglass - --lambda auto", "exit 0")
}

func TestASweepShowsProgressAndResumesAfterAKill(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	args := []string{"sweep", "--preset", "lattice", "--side", "4", "--instances", "60", "--lambdas", "0.2,0.02", "--paper-budget", "--json"}
	command := func(more ...string) *exec.Cmd {
		cmd := exec.Command(binary(t), slices.Concat(args, more)...)
		cmd.Env = []string{"HOME=" + dir}
		return cmd
	}
	want, err := command().Output()
	check(t, err)

	// With many cores the sweep would be over before it showed any progress.
	s := launch(t, command("--threads", "1"), 80, 24).sees("instances,", "left")
	check(t, s.Cmd.Process.Signal(syscall.SIGKILL))
	s.ends()
	shown := firstNumber(t, `(\d+)/60`, s.Text())
	var stderr strings.Builder
	resumed := command()
	resumed.Stderr = &stderr
	got, err := resumed.Output()
	check(t, err)
	if kept := firstNumber(t, `resuming: (\d+) of 60`, stderr.String()); kept < shown {
		t.Errorf("%d instances were shown as done, and %d kept", shown, kept)
	}
	if string(got) != string(want) {
		t.Errorf("resumed, the result is\n%s\nand not\n%s", got, want)
	}
}

// firstNumber returns what the pattern's group first matches in the text.
func firstNumber(t *testing.T, pattern, text string) int {
	t.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if match == nil {
		t.Fatalf("%s is not in %q", pattern, text)
	}
	number, err := strconv.Atoi(match[1])
	check(t, err)
	return number
}
