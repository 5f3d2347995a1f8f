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

// EdgeFigure is a further number for every edge, in place of J.
type EdgeFigure struct {
	Name   string
	Values ising.Model
}

// checkFigures reports a figure of another size, or whose name would need escaping.
func (n Network) checkFigures(figures []EdgeFigure) error {
	for _, f := range figures {
		if f.Name == "" || strings.Trim(f.Name, "abcdefghijklmnopqrstuvwxyz_") != "" {
			return fmt.Errorf("an edge figure's name must be of small letters and _, not %q", f.Name)
		}
		if f.Values.N != n.Model.N || len(f.Values.Theta) != len(n.Model.Theta) {
			return fmt.Errorf("the edge figure %s is for %d spins, but the network has %d", f.Name, f.Values.N, n.Model.N)
		}
	}
	return nil
}

// WriteEdges writes CSV with one row for each non-zero coupling.
func (n Network) WriteEdges(w io.Writer, figures ...EdgeFigure) error {
	if err := n.checkFigures(figures); err != nil {
		return err
	}
	return n.write(w, func(out io.Writer, m ising.Model) {
		names := naming.Cells(n.names())
		fmt.Fprint(out, "source,target,weight")
		for _, f := range figures {
			fmt.Fprint(out, ",", f.Name)
		}
		for _, e := range m.Edges() {
			fmt.Fprintf(out, "\n%s,%s,%s", names[e.I], names[e.J], cell.FormatNumber(e.Weight))
			for _, f := range figures {
				fmt.Fprint(out, ",", cell.FormatNumber(f.Values.J(e.I, e.J)))
			}
		}
		fmt.Fprintln(out)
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
