package explorer

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"isinglass/presets"
	"isinglass/ui/internal/terminal/host"
)

func TestTheExplorerRunsOnGivenStreamsAndSavesInAGivenFolder(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	keys, keyboard := io.Pipe()
	h := testHost(io.Discard)
	h.Input, h.Saves = keys, host.Disk(folder)
	saved := filepath.Join(folder, "chain.toml")
	go func() {
		// Nothing is saved until the first samples are drawn.
		_, _ = io.WriteString(keyboard, "\x1b[C")
		for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(20 * time.Millisecond) {
			if _, err := os.Stat(saved); err == nil {
				break
			}
			_, _ = io.WriteString(keyboard, "d")
		}
		_, _ = io.WriteString(keyboard, "q")
	}()
	e := quick("chain", presets.Changes{Lambda: new(0.1)})
	command, err := Run(t.Context(), Options{Experiment: e, Defaults: e}, h)
	if err != nil || !strings.HasPrefix(command, "isinglass --preset chain") || strings.Contains(command, "--lambda 0.1 ") || strings.HasSuffix(command, "--lambda 0.1") {
		t.Errorf("%q, %v", command, err)
	}
	if _, err := presets.Load(saved); err != nil {
		t.Error(err)
	}
}
