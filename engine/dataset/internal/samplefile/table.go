package samplefile

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/ising"
)

// maxRepeatedCells is how large a table may grow from writing out its counts.
const maxRepeatedCells = 100_000_000

// WriteTable is Write for samples with missing cells, which may be nil. Where
// repeating rows would make a huge file, it writes a histogram.
func WriteTable(w io.Writer, names []string, s, missing *ising.Samples) error {
	const fewestSpins = 4 // a shorter line costs as much to read
	asHistogram := s.Total() > s.Rows() && s.Total() > maxRepeatedCells/max(s.Spins(), fewestSpins)
	if missing == nil && !asHistogram {
		return Write(w, names, s)
	}
	if asHistogram {
		names = append([]string{"count"}, names...)
	}
	out := bufio.NewWriterSize(w, writeBuffer)
	fmt.Fprintln(out, strings.Join(naming.Cells(names), ","))
	var line []byte
	for d := range s.Rows() {
		line = line[:0]
		repeats := s.Count(d)
		if asHistogram {
			line = append(strconv.AppendInt(line, int64(repeats), 10), ',')
			repeats = 1
		}
		line = appendCells(line, s, missing, d)
		for range repeats {
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

func appendCells(line []byte, s, missing *ising.Samples, d int) []byte {
	for i := range s.Spins() {
		switch {
		case missing != nil && missing.Spin(d, i) > 0:
			line = append(line, "NA,"...)
		case s.Spin(d, i) > 0:
			line = append(line, "1,"...)
		default:
			line = append(line, "-1,"...)
		}
	}
	line[len(line)-1] = '\n'
	return line
}
