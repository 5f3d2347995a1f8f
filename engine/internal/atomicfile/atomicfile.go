// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"isinglass/engine/internal/message"
)

const (
	maxLinks    = 40
	maxNewNames = 10_000
	writeBuffer = 64 << 10
)

// Write replaces the file at path with what write produces, or else leaves
// it as it was. It keeps the file's mode and follows symbolic links. A device
// or a pipe, such as /dev/stdout, is written directly.
func Write(path string, write func(io.Writer) error) error {
	if err := replaceFile(path, write); err != nil {
		return message.FileError(path, err)
	}
	return nil
}

func replaceFile(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	target, isStream, err := followLinks(path)
	if err != nil {
		return err
	}
	if old != nil {
		// Opening also refuses a folder, and a read-only file that a rename would replace.
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		if isStream || !old.Mode().IsRegular() {
			return closeAfter(file, writeBuffered(file, write))
		}
		_ = file.Close()
	}
	return writeBeside(target, old, write, func(temp string) error { return os.Rename(temp, target) })
}

// WriteNew is like Write but never overwrites: if path is taken, it
// tries name-2.ext, name-3.ext and so on. It returns the path it wrote.
func WriteNew(path string, write func(io.Writer) error) (written string, err error) {
	extension := filepath.Ext(path)
	err = writeBeside(path, nil, write, func(temp string) error {
		written = path
		for n := 2; n <= maxNewNames; n++ {
			if err := claim(temp, written); !errors.Is(err, fs.ErrExist) {
				return err
			}
			written = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, extension), n, extension)
		}
		return fmt.Errorf("the first %d names like it are taken", maxNewNames)
	})
	if err != nil {
		return "", message.FileError(path, err)
	}
	return written, nil
}

// Create is like Write but fails with fs.ErrExist if path is taken. Of several
// processes that create one path together, exactly one succeeds.
func Create(path string, write func(io.Writer) error) error {
	if err := writeBeside(path, nil, write, func(temp string) error { return claim(temp, path) }); err != nil {
		return message.FileError(path, err)
	}
	return nil
}

// claim gives the file at temp a name that nothing has yet.
func claim(temp, path string) error {
	if err := os.Link(temp, path); err == nil || errors.Is(err, fs.ErrExist) {
		return err
	}
	// Without hard links, as on FAT, an empty file holds the name until the rename.
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if err = file.Close(); err == nil {
		err = os.Rename(temp, path)
	}
	if err != nil {
		_ = os.Remove(path)
	}
	return err
}

// writeBeside writes a temporary file in the folder of target, with the mode of
// old if there is one, and lets publish move it into place.
func writeBeside(target string, old fs.FileInfo, write func(io.Writer) error, publish func(temp string) error) error {
	mode := fs.FileMode(0o666) // less the umask, which os.CreateTemp would not honour
	if old != nil {
		mode = old.Mode().Perm()
	}
	folder, _ := filepath.Split(target)
	file, err := os.OpenFile(folder+".isinglass-"+rand.Text()[:10]+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer func() {
		_ = file.Close()
		_ = os.Remove(file.Name())
	}()
	if old != nil {
		_ = file.Chmod(mode) // some file systems have no modes
	}
	if err := writeBuffered(file, write); err != nil {
		return err
	}
	if err := closeAfter(file, file.Sync()); err != nil {
		return err
	}
	return publish(file.Name())
}

// followLinks returns where path leads, even if nothing is there yet. isStream
// means that it names an open descriptor, whose file must not be replaced.
func followLinks(path string) (target string, isStream bool, err error) {
	for range maxLinks {
		if strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/") || strings.HasPrefix(path, "/dev/std") {
			return path, true, nil
		}
		if info, _ := os.Lstat(path); info == nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, false, nil
		}
		link, err := os.Readlink(path)
		if err != nil {
			return "", false, err
		}
		if !filepath.IsAbs(link) {
			// Not filepath.Join, which would resolve ".." without regard to links.
			folder, _ := filepath.Split(path)
			link = folder + link
		}
		path = link
	}
	return "", false, errors.New("too many levels of symbolic links")
}

func writeBuffered(w io.Writer, write func(io.Writer) error) error {
	if write == nil {
		return errors.New("there is no function to write it")
	}
	out := bufio.NewWriterSize(w, writeBuffer)
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}

// closeAfter closes a file and returns the first of err and the error of closing.
func closeAfter(file *os.File, err error) error {
	if closeErr := file.Close(); err == nil {
		return closeErr
	}
	return err
}
