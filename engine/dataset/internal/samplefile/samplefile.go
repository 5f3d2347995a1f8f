// Package samplefile writes samples as a table.
package samplefile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

const writeBuffer = 64 << 10

// Write writes CSV of 1 and -1 under a header. A row with a count is
// written that many times. If names is empty, the names are x1..xN.
func Write(w io.Writer, names []string, s *ising.Samples) error {
	if s == nil || s.Spins() == 0 {
		return errors.New("there are no samples to write")
	}
	if len(names) == 0 {
		names = naming.Defaults(s.Spins())
	}
	if len(names) != s.Spins() {
		return fmt.Errorf("the samples have %s for %s", message.Plural(len(names), "name"), message.Plural(s.Spins(), "spin"))
	}
	out := bufio.NewWriterSize(w, writeBuffer)
	fmt.Fprintln(out, strings.Join(naming.Cells(names), ","))
	line := make([]byte, 3*s.Spins())
	for d := range s.Rows() {
		row, end := s.Row(d), 0
		for i := range s.Spins() {
			// The digit overwrites the sign of a +1, which saves a random branch.
			line[end] = '-'
			end += int(^row[i/64] >> (i % 64) & 1)
			line[end], line[end+1] = '1', ','
			end += 2
		}
		line[end-1] = '\n'
		for range s.Count(d) {
			if _, err := out.Write(line[:end]); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}
