package dataset

import (
	"fmt"
	"io"
	"strings"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/modelfile"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/ising"
)

// WriteEdges writes CSV with one row for each non-zero coupling.
func (n Network) WriteEdges(w io.Writer) error { return n.WriteEdgesWith(w, nil) }

// WriteEdgesWith is WriteEdges with one more column for each figure.
func (n Network) WriteEdgesWith(w io.Writer, figures []EdgeFigure) error {
	return n.write(w, figures, nil, func(out io.Writer, m ising.Model) {
		names := naming.Cells(namesOrDefaults(n.Names, m.N))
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
	return n.write(w, nil, nil, func(out io.Writer, m ising.Model) {
		names, corner := naming.Cells(namesOrDefaults(n.Names, m.N)), `""`
		if n.ZeroOne {
			corner = `"` + modelfile.ZeroOneCorner + `"`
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

// NameCells returns names as the CSV writers spell them: quoted where need be,
// and guarded so that no spreadsheet takes one for a formula.
func NameCells(names []string) []string { return naming.Cells(names) }
