package export

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/ui/internal/files/figure"
	"isinglass/ui/internal/picture/charts"
)

// Path is a path of λ and what is known about it.
type Path struct {
	Points  charts.Path
	Method  fit.Method
	Names   []string
	Samples int
}

// Figure returns the couplings against λ.
func (p *Path) Figure() figure.Figure {
	return figure.Path(fmt.Sprintf("%s, D = %d", figure.MethodName(p.Method), p.Samples), p.Names, p.Points, 0)
}

// WriteCSV writes a row for each coefficient at each λ. A field has one name
// twice, and couplings that are zero throughout are left out.
func (p *Path) WriteCSV(w io.Writer) error {
	out := bufio.NewWriter(w) // which keeps its first error for Flush
	cells := dataset.NameCells(p.Names)
	pairs := p.Points.FirstToEnter(math.MaxInt, charts.AnyPair)
	for i := range p.Names {
		pairs = append(pairs, engine.Pair{I: i, J: i})
	}
	slices.SortFunc(pairs, func(a, b engine.Pair) int { return cmp.Or(a.I-b.I, a.J-b.J) })
	fmt.Fprintln(out, "lambda,source,target,weight")
	for k, point := range p.Points {
		for _, pair := range pairs {
			fmt.Fprintf(out, "%v,%s,%s,%v\n", point.Lambda, cells[pair.I], cells[pair.J], p.Points.Value(k, pair))
		}
	}
	return out.Flush()
}
