package graphics

import (
	"testing"
	"time"

	"isinglass/ui/internal/picture/textgrid"
)

// lineAt is a chart of four tiles, all of which change with the line's height.
func lineAt(y float64) func(*textgrid.Canvas) {
	return func(c *textgrid.Canvas) {
		c.Sheet(textgrid.Rect{X: 5, Y: 2, W: 40, H: 10}).Curve([]textgrid.Point{{X: 0, Y: y}, {X: 40, Y: y}}, textgrid.Pen{})
	}
}

func TestOnlyASlowLinkBlanksTheTilesThatWouldStayBehind(t *testing.T) {
	for _, protocol := range []Protocol{Kitty, Sixel} {
		for allowance, wantBlank := range map[int]int{largestAllowance: 0, 1: 3} {
			b := newBench(protocol)
			b.describe(lineAt(2))
			b.writeText()
			b.sendTiles()
			b.link.allowance, b.link.roundTrip = allowance, time.Millisecond
			b.describe(lineAt(8))
			tiles := b.easels.tilesOf(b.latest())
			b.blankLate(tiles, b.latest().look)
			if got := b.blankTiles(); got != wantBlank || b.shown[tiles[0].area].blank {
				t.Errorf("%s, %d bytes a batch: %d tiles are blank, want the last %d", protocol, allowance, got, wantBlank)
			}
			if again := b.blankLate(tiles, b.latest().look); wantBlank > 0 && again > 0 {
				t.Errorf("%s: %d bytes are sent to blank them again", protocol, again)
			}
			if sent := b.sendTiles(); sent != 4 || b.blankTiles() != 0 {
				t.Errorf("%s, %d bytes a batch: %d tiles follow, and %d stay blank", protocol, allowance, sent, b.blankTiles())
			}
		}
	}
}

func (b *bench) blankTiles() (count int) {
	for _, p := range b.shown {
		if p.blank {
			count++
		}
	}
	return count
}
