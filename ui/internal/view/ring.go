package view

import (
	"math"

	"isinglass/engine"
	"isinglass/ui/internal/draw"
)

// Layouts remembers the order of the spins around the ring. It depends on the
// truth, or on the whole of a user's data, and never on the estimate, so nodes
// stay put while λ and D change.
type Layouts struct {
	of   engine.Settings
	seat []int
}

func (l *Layouts) seats(s *engine.Snapshot) []int {
	if l.seat == nil || !l.of.SameTruth(s.Command.Settings) {
		l.of, l.seat = s.Command.Settings, seatByAffinity(s.Instance)
	}
	return l.seat
}

// seatByAffinity starts with the least connected spin, and then always seats the
// one most strongly tied to those just seated, which keeps edges short.
func seatByAffinity(in *engine.Instance) []int {
	const memory = 0.6
	ties := in.Correlations
	if in.HasTruth() {
		ties = in.Truth
	}
	seat, pull := make([]int, ties.N), make([]float64, ties.N)
	for i := range ties.N {
		seat[i] = -1
		for j := range ties.N {
			pull[i] -= 1e-9 * math.Abs(ties.J(i, j))
		}
	}
	for turn := range ties.N {
		next := -1
		for i := range ties.N {
			if seat[i] < 0 && (next < 0 || pull[i] > pull[next]) {
				next = i
			}
		}
		seat[next] = turn
		for i := range ties.N {
			pull[i] = memory*pull[i] + ties.J(next, i)*ties.J(next, i)
		}
	}
	return seat
}

// drawRing seats the spins down the right of an ellipse and up its left, evenly
// in height so that each name has a row.
func (s *Scene) drawRing(r draw.Rect, links []link) {
	n, seat := s.spins(), s.Layouts.seats(s.Snapshot)
	perSide := (n + 1) / 2
	nameWidth := 0
	for i := range min(n, 256) {
		nameWidth = max(nameWidth, s.Width(draw.Line{plain(s.name(i))}))
	}
	nameWidth = min(nameWidth, r.W/4)
	if perSide > r.H {
		s.Print(r.CutBottom(1), draw.Line{s.muted("spins share rows, so not all are named")})
	}
	ring := r.Centred(min(r.W-2*nameWidth-2, 3*r.H), r.H)
	if ring.W < 2 || ring.H < 1 {
		return
	}
	onRight := func(i int) bool { return seat[i] < perSide }
	cells := make([][2]float64, n) // within the ring; whole cells while every spin has a row
	for i := range cells {
		rank, direction := n-1-seat[i], -1.0
		if onRight(i) {
			rank, direction = seat[i], 1
		}
		height := (float64(rank) + 0.5) / float64(perSide)
		across := direction * math.Sqrt(1-(2*height-1)*(2*height-1))
		cells[i] = [2]float64{float64(ring.W-1) * (1 + across) / 2, height*float64(ring.H) - 0.5}
		if perSide <= ring.H {
			cells[i] = [2]float64{math.Round(cells[i][0]), math.Floor(cells[i][1] + 0.5)}
		}
	}
	s.wires(ring, links, 0, func(i int) (x, y float64) { return 2*cells[i][0] + 0.5, 4*cells[i][1] + 1.5 })

	cellOf := func(i int) (x, y int) {
		return ring.X + int(math.Round(cells[i][0])), ring.Y + max(0, min(int(math.Round(cells[i][1])), ring.H-1))
	}
	for i := range cells {
		x, y := cellOf(i)
		s.Set(x, y, '●', s.nodeStyle(i))
	}
	// Where spins share a row, the first is named; the cursor's go first.
	named := make([][2]bool, ring.H)
	for turn := -2; turn < n; turn++ {
		i := turn
		if turn < 0 {
			if i = []int{s.Cursor.I, s.Cursor.J}[turn+2]; !s.ShowCursor {
				continue
			}
		}
		x, y := cellOf(i)
		taken := &named[y-ring.Y][seat[i]/perSide]
		if *taken {
			continue
		}
		*taken = true
		name := draw.Plain(s.name(i), s.nodeStyle(i))
		if onRight(i) {
			s.Print(draw.Rect{X: x + 2, Y: y, W: r.X + r.W - x - 2, H: 1}, name)
		} else {
			s.PrintRight(draw.Rect{X: r.X, Y: y, W: x - 1 - r.X, H: 1}, name)
		}
	}
}
