package export

import (
	"io"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/ui/internal/files/figure"
)

// Picture returns the network as figures draw it.
func (r Result) Picture() (figure.Network, error) {
	layout, err := r.Layout()
	return figure.Network{Names: r.Names, Model: r.Network().Parameters(), Layout: layout, Style: r.Style}, err
}

func (r Result) writeFigure(w io.Writer, kind string) error {
	picture, err := r.Picture()
	if err != nil {
		return err
	}
	title := figure.FitTitle(figure.MethodName(r.Method), r.Method, r.Penalty.J, r.Samples)
	if r.Refined {
		title += ", refined"
	}
	if r.ZeroOne {
		title += ", 0/1 coding"
	}
	return picture.GraphAndMatrix(title).Write(w, kind)
}

// places returns the figure's layout in the units of Gephi and Cytoscape, which
// draw a node about 20 wide.
func (r Result) places() ([]r2.Vec, error) {
	const spacing = 100
	layout, err := r.Layout()
	if err != nil {
		return nil, err
	}
	var places []r2.Vec
	for _, place := range layout.PlacesIn(r.Style) {
		places = append(places, r2.Scale(spacing*math.Sqrt(float64(r.Model.N)), place))
	}
	return places, nil
}

func (r Result) writeGraphML(w io.Writer) error {
	places, err := r.places()
	if err != nil {
		return err
	}
	return r.Network().WriteGraphMLAt(w, places, r.edgeFigures()...)
}
