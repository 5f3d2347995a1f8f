package explorer

import (
	"fmt"
	"testing"

	"isinglass/engine"
	"isinglass/presets"
)

// isWhole fails if a line of the frame was too long for its place, in Unicode or in ASCII.
func (u user) isWhole(when string) {
	u.t.Helper()
	defer func(was terminal) { u.theme = was.theme() }(u.terminal)
	for _, ascii := range []bool{false, true} {
		u.theme = terminal{profile: u.terminal.profile, ascii: ascii}.theme()
		u.render()
		if clipped := u.canvas.Clipped; len(clipped) > 0 {
			u.t.Errorf("%s, %d×%d, %s view: clipped %q", when, u.width, u.height, u.screen.View, clipped)
		}
	}
}

func TestNoFigureOrWordIsClipped(t *testing.T) {
	lanes := func(list string, side int, lambda float64) presets.Experiment {
		e := quick("lattice", presets.Changes{Side: &side, Lambda: &lambda, Samples: new(150), Solver: new("fast")})
		comparison, err := engine.ParseComparison(list)
		if err != nil {
			t.Fatal(err)
		}
		e.Settings.Compare = comparison
		return e
	}
	for name, e := range map[string]presets.Experiment{
		"many false edges": lanes("pl,mpf", 5, 0.0015),
		"three lanes":      lanes("pl,pl:ridge,mean-field", 3, 0.015),
		"four lanes":       lanes("pl:ista:0.25,pl:fista-restart:0.35,mpf-strict:0.15,isingfit", 3, 0.15),
		"names":            ownData(t, awkwardNames...),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			u := start(t, e, trueColor, minWidth, minHeight).settle()
			for place := range presets.Views() {
				u.keys(viewKey(place)).settle()
				for _, size := range [][2]int{{80, 24}, {104, 30}, {120, 36}} {
					u.width, u.height = size[0], size[1]
					for _, key := range []string{"v", "v", "c", "v", "b"} {
						u.Update(keyMsg(key))
						u.notice = notice{}
						u.isWhole(fmt.Sprint("after ", key))
					}
					u.pinned, u.steering, u.showCursor = nil, false, false
				}
				if clipped := u.slide().Clipped; len(clipped) > 0 {
					t.Errorf("the %s slide: clipped %q", u.screen.View, clipped)
				}
			}
		})
	}
}
