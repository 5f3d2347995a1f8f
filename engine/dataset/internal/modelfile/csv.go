package modelfile

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/ising"
)

// The writers in this package leave errors to Flush, since a bufio.Writer keeps
// its first one.
const writeBuffer = 64 << 10

// WriteEdges writes CSV with one row for each non-zero coupling.
func (n Network) WriteEdges(w io.Writer) error {
	return n.write(w, func(out io.Writer, m ising.Model) {
		names := naming.Cells(n.names())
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
		names, corner := naming.Cells(n.names()), `""`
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
