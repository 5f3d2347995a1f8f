package dataset

import (
	"fmt"
	"html"
	"io"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/modelfile"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

const graphMLStart = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="coding" for="graph" attr.name="coding" attr.type="string"/>
  <key id="label" for="node" attr.name="label" attr.type="string"/>
  <key id="field" for="node" attr.name="field" attr.type="double"/>
  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>
`

const graphMLPlaceKeys = `  <key id="x" for="node" attr.name="x" attr.type="double"/>
  <key id="y" for="node" attr.name="y" attr.type="double"/>
`

// WriteGraphML writes an undirected graph whose nodes have a label and a field,
// and whose edges have a weight.
func (n Network) WriteGraphML(w io.Writer) error { return n.WriteGraphMLAt(w, nil) }

// WriteGraphMLAt is WriteGraphML with a place for each node, as its x and y,
// and any further figures on the edges.
func (n Network) WriteGraphMLAt(w io.Writer, places []r2.Vec, figures ...EdgeFigure) error {
	return n.write(w, figures, places, func(out io.Writer, m ising.Model) {
		fmt.Fprint(out, graphMLStart)
		if len(places) > 0 {
			fmt.Fprint(out, graphMLPlaceKeys)
		}
		for _, f := range figures {
			fmt.Fprintf(out, `  <key id="%[1]s" for="edge" attr.name="%[1]s" attr.type="double"/>`+"\n", f.Name)
		}
		fmt.Fprintf(out, "  <graph id=\"ising\" edgedefault=\"undirected\">\n    <data key=\"coding\">%s</data>\n", n.codingName())
		for i, name := range namesOrDefaults(n.Names, m.N) {
			// XML has no way to hold most control codes, so they stay visible escapes.
			fmt.Fprintf(out, `    <node id="n%d"><data key="label">%s</data><data key="field">%s</data>`,
				i+1, html.EscapeString(message.Printable(name)), cell.FormatNumber(m.Fields()[i]))
			if len(places) > 0 {
				fmt.Fprintf(out, `<data key="x">%.2f</data><data key="y">%.2f</data>`, places[i].X, places[i].Y)
			}
			fmt.Fprintln(out, "</node>")
		}
		for _, e := range m.Edges() {
			fmt.Fprintf(out, `    <edge source="n%d" target="n%d"><data key="weight">%s</data>`, e.I+1, e.J+1, cell.FormatNumber(e.Weight))
			for _, f := range figures {
				fmt.Fprintf(out, `<data key="%s">%s</data>`, f.Name, cell.FormatNumber(f.Values.J(e.I, e.J)))
			}
			fmt.Fprintln(out, "</edge>")
		}
		fmt.Fprint(out, "  </graph>\n</graphml>\n")
	})
}

// WriteDOT writes a graph for Graphviz. Stronger couplings are drawn thicker,
// and negative ones dashed and in another colour.
func (n Network) WriteDOT(w io.Writer) error {
	// Graphviz rejects a string of over 16,384 bytes, and a letter may take seven.
	const longestLabel = 1000
	// In a label, Graphviz gives meaning to backslashes and to HTML entities.
	label := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	return n.write(w, nil, nil, func(out io.Writer, m ising.Model) {
		fmt.Fprintf(out, "graph ising {\n  graph [coding=%q, layout=neato, overlap=false];\n", n.codingName())
		for i, name := range namesOrDefaults(n.Names, m.N) {
			if start := fmt.Sprintf("%.*s", longestLabel, name); start != name {
				name = start + "…"
			}
			fmt.Fprintf(out, "  n%d [label=\"%s\", field=%q];\n", i+1, label.Replace(message.Printable(name)), cell.FormatNumber(m.Fields()[i]))
		}
		strongest := floats.Norm(m.Couplings(), math.Inf(1))
		for _, e := range m.Edges() {
			look := `color="#d55e00"`
			if e.Weight < 0 {
				look = `color="#0072b2", style=dashed`
			}
			// Not "weight", which Graphviz uses for layout and wants positive.
			fmt.Fprintf(out, "  n%d -- n%d [coupling=%q, penwidth=%.2f, %s];\n",
				e.I+1, e.J+1, cell.FormatNumber(e.Weight), 0.5+3.5*math.Abs(e.Weight)/strongest, look)
		}
		fmt.Fprintln(out, "}")
	})
}

func (n Network) codingName() string {
	if n.ZeroOne {
		return modelfile.ZeroOneName
	}
	return "pm1"
}
