package dataset

import (
	"io"

	"isinglass/engine/dataset/internal/samplefile"
	"isinglass/engine/internal/atomicfile"
	"isinglass/engine/ising"
)

// WriteFile replaces the file at path with what write produces, or else leaves
// it as it was. It keeps the file's mode and follows symbolic links. A device
// or a pipe, such as /dev/stdout, is written directly.
func WriteFile(path string, write func(io.Writer) error) error {
	return atomicfile.Write(path, write)
}

// WriteNewFile is like WriteFile but never overwrites: if path is taken, it
// tries name-2.ext, name-3.ext and so on. It returns the path it wrote.
func WriteNewFile(path string, write func(io.Writer) error) (written string, err error) {
	return atomicfile.WriteNew(path, write)
}

// WriteSamples writes CSV of 1 and -1 under a header. A row with a count is
// written that many times. If names is empty, the names are x1..xN.
func WriteSamples(w io.Writer, names []string, s *ising.Samples) error {
	return samplefile.Write(w, names, s)
}
