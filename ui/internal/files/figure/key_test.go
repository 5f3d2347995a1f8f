package figure

import (
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
)

func TestACodeIsExplainedBelowTheFigure(t *testing.T) {
	names := []string{"sad", "Never uncharacteristically overenthusiastic"}
	var svg strings.Builder
	if err := New(10*vg.Centimeter, vg.Centimeter, func(vgdraw.Canvas) {}).withKey(codeKey(names, longestLabel)).Write(&svg, "svg"); err != nil {
		t.Fatal(err)
	}
	if labels := shortNames(names, longestLabel); labels[1] != "#2" || !strings.Contains(svg.String(), names[1]) || strings.Contains(svg.String(), "sad") {
		t.Errorf("the labels are %q, with the key\n%.2000s", labels, svg.String())
	}
}
