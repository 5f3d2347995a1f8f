package graphics

import (
	"encoding/xml"
	"slices"
	"testing"

	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/terminal/host"
)

func TestAPageGetsWholeChartsOnlyWhenOneChanges(t *testing.T) {
	var shown [][]host.Chart
	b := newBench(Auto)
	b.UsePage(func(charts []host.Chart) { shown = append(shown, charts) })
	for _, frame := range []func(*textgrid.Canvas){chartWithTip(1), chartWithTip(1), chartWithTip(9), func(*textgrid.Canvas) {}} {
		b.describe(frame)
		b.page.draw(b.latest().pictures)
	}
	if len(shown) != 3 || len(shown[0]) != 1 || slices.Equal(shown[0], shown[1]) || len(shown[2]) != 0 {
		t.Fatalf("the page is shown %v", shown)
	}
	chart := shown[0][0]
	var svg struct {
		Paths []string `xml:"g>path"`
	}
	if err := xml.Unmarshal([]byte(chart.SVG), &svg); err != nil || len(svg.Paths) == 0 {
		t.Errorf("%v in %s", err, chart.SVG)
	}
	if chart.Column != 5 || chart.Row != 2 || chart.Columns != 40 || chart.Rows != 10 {
		t.Errorf("the chart is placed as %+v", chart)
	}
	if b.Ask() != nil || b.Protocol() != SVG {
		t.Errorf("a page is asked what it can show, or draws by %s", b.Protocol())
	}
}
