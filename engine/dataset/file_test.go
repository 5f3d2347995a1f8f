package dataset

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func says(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

// wantFolder compares a folder with a list such as "a.csv=text b.csv=text".
func wantFolder(t *testing.T, folder, want string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	check(t, err)
	var files []string
	for _, entry := range entries {
		text, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		check(t, err)
		files = append(files, entry.Name()+"="+string(text))
	}
	if got := strings.Join(files, " "); got != want {
		t.Errorf("the folder has %q, want %q", got, want)
	}
}

func TestFailedWriteLeavesNoTrace(t *testing.T) {
	folder := t.TempDir()
	path, failure := filepath.Join(folder, "a.csv"), errors.New("gave up")
	fails := func(w io.Writer) error { return errors.Join(says(strings.Repeat("x", 1<<17))(w), failure) }
	check(t, WriteFile(path, says("old")))
	if err := WriteFile(path, fails); !errors.Is(err, failure) {
		t.Errorf("WriteFile: %v", err)
	}
	if _, err := WriteNewFile(path, fails); !errors.Is(err, failure) {
		t.Errorf("WriteNewFile: %v", err)
	}
	wantFolder(t, folder, "a.csv=old")
	check(t, WriteFile(path, says("new")))
	wantFolder(t, folder, "a.csv=new")
}

func TestWriteErrorsNameTheUsersPath(t *testing.T) {
	folder := t.TempDir()
	for _, path := range []string{folder, filepath.Join(folder, "absent", "a.csv")} {
		err := WriteFile(path, says("text"))
		wantError(t, err, path+": ")
		if strings.Contains(err.Error(), ".isinglass-") {
			t.Errorf("the error names the temporary file: %v", err)
		}
	}
}

func TestWriteNewFileNeverOverwrites(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"a.csv", "a-2.csv", "a-3.csv"} {
		path, err := WriteNewFile(filepath.Join(folder, "a.csv"), says(name))
		if err != nil || path != filepath.Join(folder, name) {
			t.Errorf("wrote %s, want %s; error %v", path, name, err)
		}
	}
	wantFolder(t, folder, "a-2.csv=a-2.csv a-3.csv=a-3.csv a.csv=a.csv")
}
