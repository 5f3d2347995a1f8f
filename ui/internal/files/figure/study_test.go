package figure

import (
	"testing"

	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/textgrid"
)

func TestTheScatterHasTheEstimateAcrossAndTheTruthUp(t *testing.T) {
	truth, estimate := ising.NewModel(2), ising.NewModel(2)
	truth.Theta[0], estimate.Theta[0] = 1, -0.5
	p := scatterRow("J", ising.Model.Couplings, truth, []Panel{{Model: estimate}})[0]
	if p.across != "estimated J" || p.up != "true J" {
		t.Errorf("the axes are named %q and %q", p.across, p.up)
	}
	cells := &textgrid.Canvas{Pictured: true}
	cells.Reset(60, 30, paper)
	ch := p.chart(cells, cells.Bounds())
	dot := ch.Shapes[len(ch.Shapes)-1].Points[0]
	column, row, _ := ch.Cell(-0.5, 1)
	if ch.Area.X+int(dot.X) != column || ch.Area.Y+int(dot.Y) != row {
		t.Errorf("the dot is at %v in %v, not in cell %d, %d", dot, ch.Area, column, row)
	}
}
