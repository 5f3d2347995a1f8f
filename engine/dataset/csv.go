package dataset

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/ising"
)

// The writers in this package leave errors to Flush, since a bufio.Writer keeps
// its first one.
const writeBuffer = 64 << 10

// WriteSamples writes CSV of 1 and -1 under a header. A row with a count is
// written that many times. If names is empty, the names are x1..xN.
func WriteSamples(w io.Writer, names []string, s *ising.Samples) error {
	if len(names) == 0 {
		names = DefaultNames(s.Spins())
	}
	if len(names) != s.Spins() {
		return fmt.Errorf("the samples have %s for %s", plural(len(names), "name"), plural(s.Spins(), "spin"))
	}
	out := bufio.NewWriterSize(w, writeBuffer)
	fmt.Fprintln(out, strings.Join(csvNames(names), ","))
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

// WriteEdges writes CSV with one row for each non-zero coupling.
func (n Network) WriteEdges(w io.Writer) error {
	return n.write(w, func(out io.Writer, m ising.Model) {
		names := csvNames(n.names())
		fmt.Fprintln(out, "source,target,weight")
		for _, e := range m.Edges() {
			fmt.Fprintf(out, "%s,%s,%s\n", names[e.I], names[e.J], cell.FormatNumber(e.Weight))
		}
	})
}

// WriteMatrix writes the couplings as CSV, with the fields on the diagonal and
// the names above and to the left.
func (n Network) WriteMatrix(w io.Writer) error {
	return n.write(w, func(out io.Writer, m ising.Model) {
		names, corner := csvNames(n.names()), `""`
		if n.ZeroOne {
			corner = `"` + zeroOneCorner + `"`
		}
		fmt.Fprintf(out, "%s,%s\n", corner, strings.Join(names, ","))
		var line []byte
		for i, name := range names {
			line = append(line[:0], name...)
			for j := range m.N {
				line = append(append(line, ','), cell.FormatNumber(m.Theta[m.Index(i, j)])...)
			}
			fmt.Fprintf(out, "%s\n", line)
		}
	})
}

// write checks the network and hands its parameters and a buffer to a format.
func (n Network) write(w io.Writer, format func(io.Writer, ising.Model)) error {
	if err := n.check(); err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, writeBuffer)
	format(out, n.Parameters())
	return out.Flush()
}

// csvNames returns the names as cells. Unless all are simple words, all are
// quoted, which also marks a row of names that look like data as a header.
func csvNames(names []string) []string {
	if !slices.ContainsFunc(names, needsQuotes) {
		return names
	}
	cells := make([]string, len(names))
	for i, name := range names {
		cells[i] = `"` + strings.ReplaceAll(guardName(name), `"`, `""`) + `"`
	}
	return cells
}

func needsQuotes(name string) bool {
	v := cell.Parse([]byte(name))
	return v.Kind != cell.Word || v.IsCode() ||
		strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.' })
}
