//go:build unix

package dataset

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestWriteFileKeepsLinksAndModes(t *testing.T) {
	folder := t.TempDir()
	link, target := filepath.Join(folder, "link"), filepath.Join(folder, "target")
	check(t, os.Symlink("target", link))
	check(t, WriteFile(link, says("first")))
	check(t, os.Chmod(target, 0o662))
	check(t, WriteFile(link, says("second")))
	wantFolder(t, folder, "link=second target=second")
	info, err := os.Stat(target)
	check(t, err)
	if info.Mode() != 0o662 {
		t.Errorf("the mode is %v", info.Mode())
	}
}

func TestWriteFileWritesThroughDescriptors(t *testing.T) {
	r, w, err := os.Pipe()
	check(t, err)
	check(t, WriteFile(fmt.Sprintf("/dev/fd/%d", w.Fd()), says("piped")))
	check(t, w.Close())
	if text, err := io.ReadAll(r); err != nil || string(text) != "piped" {
		t.Errorf("the pipe gave %q, error %v", text, err)
	}
	check(t, r.Close())

	// As when standard output is sent to a file.
	folder := t.TempDir()
	log, err := os.Create(filepath.Join(folder, "log"))
	check(t, err)
	check(t, says("one,")(log))
	check(t, WriteFile(fmt.Sprintf("/dev/fd/%d", log.Fd()), says("two")))
	check(t, log.Close())
	wantFolder(t, folder, "log=one,two")
}
