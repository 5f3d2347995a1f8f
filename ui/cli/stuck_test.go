//go:build unix

package cli

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func TestCtrlZNeverHangs(t *testing.T) {
	t.Parallel()
	// Without set -m the shell has no job control, as under ssh -t.
	s := inShell(t, binary(t), `"$0" --paused`).sees("paused 0")
	s.types("\x1a").sees("ctrl+z does nothing").types(".").sees("paused 1").types("q").sees("exit 0").isRestored()

	// Here it has, but the signal to stop is ignored.
	s = inShell(t, binary(t), `set -m; (trap '' TSTP; exec "$0" --paused)`).sees("paused 0")
	s.types("\x1a")
	s.steady()
	s.sees("paused 0").types(".").sees("paused 1").types("q").sees("exit 0").isRestored()
}

func TestAnExperimentOnPipedDataReopens(t *testing.T) {
	t.Parallel()
	const script = `"$0" sample --preset chain --spins 5 | "$0" /dev/fd/3 --lambda 0.1 --pace 0 3<&0 </dev/tty && echo again && read _ && "$0" 3.toml`
	s := inShell(t, binary(t), script).sees("✓")
	edges := regexp.MustCompile(`\d+ edges`).FindAllString(s.steady(), -1)
	s.types("d").sees("saved 3.csv and 3.toml").types("q").sees("again")
	s.types("\n").sees(append(edges, "✓")...).types("q").sees("exit 0")
}

func TestTheQuitLineRunsInEveryShell(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	name := "it's a \\\\ \x1b $file.csv"
	write(t, dir, name, chainSamples(t))
	cmd := exec.Command(binary(t), name, "--lambda", "0.25", "--paused")
	cmd.Dir = dir
	s := launch(t, cmd, 200, 24).sees("paused 0").types("q").sees("--lambda 0.25")
	line := strings.TrimSpace(regexp.MustCompile(`isinglass .*`).FindString(s.Text()))
	for _, shell := range []string{"dash", "bash", "zsh", "fish"} {
		if _, err := exec.LookPath(shell); err != nil {
			t.Log("not tried: ", err)
			continue
		}
		again := exec.Command(shell, "-c", strings.Replace(line, "isinglass", binary(t)+" fit", 1))
		again.Dir = dir
		if out, err := again.CombinedOutput(); err != nil {
			t.Errorf("%s: %s: %v\n%s", shell, line, err, out)
		}
	}
}
