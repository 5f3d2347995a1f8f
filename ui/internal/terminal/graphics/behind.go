package graphics

import (
	"image"
	imagedraw "image/draw"
	"time"
)

// longestBehind is how long a tile may show an older frame than the rest of its chart.
const longestBehind = 200 * time.Millisecond

// blankLate is given the tiles of a frame that are still to be sent. Of the first one's
// chart, it blanks those that would stay behind for too long. So on a slow link a chart
// fills in, where it would otherwise join the halves of two frames. It returns the bytes sent.
func (s *Screen) blankLate(waiting []tile, l look) (sent int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	now, bytesAhead := time.Now(), 0
	for _, t := range waiting {
		old, isShown := s.shown[t.area]
		if t.chart != waiting[0].chart || old.hash == t.hash {
			continue
		}
		arrival := now.Add(s.link.timeFor(bytesAhead))
		bytesAhead += len(t.data)
		if !isShown || old.blank {
			continue
		}
		if old.behindSince.IsZero() {
			old.behindSince = now
			s.shown[t.area] = old
		}
		if arrival.Sub(old.behindSince) > longestBehind {
			sent += s.send(s.blankTile(t, l))
		}
	}
	return sent
}

// blankTile returns a tile of plain ground for those of t's cells that the terminal now keeps for pictures.
func (s *Screen) blankTile(t tile, l look) tile {
	area := t.area
	pixels := image.NewRGBA(image.Rect(0, 0, area.W*l.cell.X, area.H*l.cell.Y))
	blank := tile{area: area, protocol: t.protocol, blank: true}
	for k := range area.W * area.H {
		column, row := k%area.W, k/area.W
		isKept := s.cells.isKept(area.X+column, area.Y+row)
		blank.open = append(blank.open, isKept)
		if isKept {
			cell := image.Rectangle{Max: l.cell}.Add(image.Pt(column*l.cell.X, row*l.cell.Y))
			imagedraw.Draw(pixels, cell, image.NewUniform(l.ground), image.Point{}, imagedraw.Src)
		}
	}
	blank.hash, blank.data = hashOf(pixels), l.encode(pixels)
	return blank
}
