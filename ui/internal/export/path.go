package export

import (
	"bufio"
	"fmt"
	"io"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/ui/internal/figure"
	"isinglass/ui/internal/trace"
)

// Path is a path of λ and what is known about it.
type Path struct {
	trace.Path
	Method  fit.Method
	Names   []string
	Samples int
}

// Figure returns the couplings against λ.
func (p *Path) Figure() figure.Figure {
	return figure.Path(fmt.Sprintf("%s, D = %d", figure.MethodName(p.Method), p.Samples), p.Names, &p.Path, 0)
}

// WriteCSV writes a row for each coefficient at each λ. A field has one name
// twice, and couplings that are zero throughout are left out.
func (p *Path) WriteCSV(w io.Writer) error {
	out := bufio.NewWriter(w) // which keeps its first error for Flush
	cells, curves := dataset.NameCells(p.Names), p.Curves()
	fmt.Fprintln(out, "lambda,source,target,weight")
	for k, lambda := range p.Lambdas {
		for _, c := range curves {
			fmt.Fprintf(out, "%v,%s,%s,%v\n", lambda, cells[c.I], cells[c.J], c.Values[k])
		}
	}
	return out.Flush()
}
