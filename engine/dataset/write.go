package dataset

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"isinglass/engine/dataset/internal/infer"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/internal/atomicfile"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// The writers leave errors to Flush, since a bufio.Writer keeps
// its first one.
const writeBuffer = 64 << 10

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
	return writeSamples(w, names, s, nil, nil, false)
}

// writeSamples writes NA for the cells that are set in missing, which may be nil.
// A histogram has each row once, after its count.
func writeSamples(w io.Writer, names []string, s, missing *ising.Samples, design []infer.DesignCells, asHistogram bool) error {
	if s == nil || s.Spins() == 0 {
		return errors.New("there are no samples to write")
	}
	if err := checkLength("the samples have", len(names), "name", s.Spins()); err != nil {
		return err
	}
	names = namesOrDefaults(names, s.Spins())
	if len(design) > 0 {
		// If a design column has the name of a variable, the variable keeps it.
		all, _ := naming.Unique(slices.Concat(names, sliceops.Map(design, func(d infer.DesignCells) string { return d.Name })))
		names = slices.Concat(all[len(names):], names)
	}
	if asHistogram {
		names = append([]string{"count"}, names...)
	}
	out := bufio.NewWriterSize(w, writeBuffer)
	fmt.Fprintln(out, strings.Join(naming.Cells(names), ","))
	var line []byte
	for d := range s.Rows() {
		row, repeats := s.Row(d), s.Count(d)
		line = line[:0]
		if asHistogram {
			line, repeats = append(line, strconv.Itoa(repeats)+","...), 1
		}
		for _, column := range design {
			line = append(line, column.CSV(d)+","...)
		}
		end := len(line)
		line = slices.Grow(line, 3*s.Spins())[:end+3*s.Spins()]
		for i := range s.Spins() {
			if missing != nil && missing.Spin(d, i) > 0 {
				end += copy(line[end:], "NA,")
				continue
			}
			// The digit overwrites the sign of a +1, which saves a random branch.
			line[end] = '-'
			end += int(^row[i/64] >> (i % 64) & 1)
			line[end], line[end+1] = '1', ','
			end += 2
		}
		line[end-1] = '\n'
		for range repeats {
			if _, err := out.Write(line[:end]); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

// checkLength refuses a list that is neither empty nor has one entry a spin.
func checkLength(owner string, length int, noun string, spins int) error {
	if length != 0 && length != spins {
		return fmt.Errorf("%s %s for %s", owner, message.Plural(length, noun), message.Plural(spins, "spin"))
	}
	return nil
}
