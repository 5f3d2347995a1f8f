package view

import (
	"fmt"
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/netlayout"
	"isinglass/ui/internal/picture/textgrid"
)

// matrix is a symmetric table of values to show as a map.
type matrix struct {
	values ising.Model
	// below, if it has spins, is shown under the diagonal instead.
	below ising.Model
	// truth, if it has spins, makes the map one of found, false and missed.
	truth  ising.Model
	signed bool
	// from, if it has spins, makes it one of differences, whose sizes are shown as gapKind.
	from    ising.Model
	gapKind textgrid.Kind
	// top is the size at the end of the ramp.
	top float64
}

// pixel returns how parameter k of the model looks.
func (m *matrix) pixel(values ising.Model, k int) textgrid.Pixel {
	v := values.Theta[k]
	if m.from.N > 0 {
		return m.differencePixel(v, m.from.Theta[k])
	}
	p := textgrid.Pixel{Kind: textgrid.Size, Level: float32(math.Abs(v) / m.top)}
	switch isEdge := m.truth.N > 0 && m.truth.Theta[k] != 0; {
	case v == 0 && isEdge:
		p.Kind = textgrid.Missed
	case v == 0:
		p.Kind = textgrid.Zero
	case isEdge:
		p.Kind = textgrid.Found
	case m.truth.N > 0:
		p.Kind = textgrid.False
	case m.signed && v > 0:
		p.Kind = textgrid.Positive
	case m.signed:
		p.Kind = textgrid.Negative
	}
	return p
}

// window is the part of a matrix that a map shows.
type window struct {
	// row and column are the ranks of the first spins shown, and pixels the size of the square.
	row, column, pixels int
	// A pixel stands for pool × pool pairs, and is scale cells wide.
	pool, scale int
	// tall makes pixels a whole cell high, though one wide, so that each row can be named.
	tall  bool
	order netlayout.Order
}

// fitWindow shows all n spins in a square of at most side half cells, and then
// magnifies around the cursor.
func fitWindow(n, side, magnify int, order netlayout.Order, cursor engine.Pair) window {
	side = max(side, 1)
	w := window{pool: (n + side - 1) / side, scale: max(1, side/n), order: order}
	for range magnify {
		if w.pool > 1 {
			w.pool = (w.pool + 3) / 4
		} else if 4*w.scale <= side {
			w.scale *= 2
		}
	}
	all := (n + w.pool - 1) / w.pool
	w.pixels = min(all, side/w.scale)
	start := func(spin int) int { return max(0, min(order.Rank(spin)/w.pool-w.pixels/2, all-w.pixels)) * w.pool }
	w.row, w.column = start(cursor.I), start(cursor.J)
	return w
}

// size returns the cells that the window covers.
func (w window) size() (width, height int) {
	if w.tall {
		return w.pixels, w.pixels
	}
	return textgrid.Grid{W: w.pixels, H: w.pixels, Scale: w.scale}.Size()
}

// cellRow returns the row of cells through the middle of a row of pixels.
func (w window) cellRow(row int) int {
	if w.tall {
		return row
	}
	return textgrid.Grid{Scale: w.scale}.MiddleRow(row)
}

// stretched returns a grid with each row twice if the window is tall.
func (w window) stretched(g textgrid.Grid) textgrid.Grid {
	if !w.tall {
		return g
	}
	twice := textgrid.Grid{W: g.W, H: 2 * g.H, Scale: g.Scale}
	for row := range slices.Chunk(g.Pixels, g.W) {
		twice.Pixels = append(append(twice.Pixels, row...), row...)
	}
	return twice
}

// describe says how the window differs from the whole matrix at full detail.
func (w window) describe(n int) string {
	switch shown := w.pixels * w.pool; {
	case shown < n:
		return fmt.Sprintf("at %d, %d", w.row+1, w.column+1)
	case w.pool > 1:
		return fmt.Sprintf("max of %d×%d", w.pool, w.pool)
	}
	return ""
}

// locate returns the pixel of a spin along a side that starts at the rank first.
func (w window) locate(spin, first int) (pixel int, inside bool) {
	rank := w.order.Rank(spin)
	pixel = (rank - first) / w.pool
	return pixel, rank >= first && pixel < w.pixels
}

// couplings pools by maximum, so that no edge disappears.
func (m *matrix) couplings(w window) textgrid.Grid {
	g := textgrid.NewGrid(w.pixels, w.pixels, w.scale, textgrid.Zero)
	paint := func(i, j int, values ising.Model, k int) {
		row, inRows := w.locate(i, w.row)
		if column, inColumns := w.locate(j, w.column); inRows && inColumns {
			at := &g.Pixels[row*g.W+column]
			*at = textgrid.Stronger(*at, m.pixel(values, k))
		}
	}
	below := m.values
	if m.below.N > 0 {
		below = m.below
	}
	other := m.truth
	if m.from.N > 0 {
		other = m.from
	}
	k := 0
	for i := range m.values.N {
		for j := i + 1; j < m.values.N; j, k = j+1, k+1 {
			if m.values.Theta[k] != 0 || below.Theta[k] != 0 || other.N > 0 && other.Theta[k] != 0 {
				earlier, later := i, j
				if w.order.Rank(i) > w.order.Rank(j) {
					earlier, later = j, i
				}
				paint(earlier, later, m.values, k)
				paint(later, earlier, below, k)
			}
		}
	}
	return g
}

// fields returns the strip of h under the window's columns, one cell high.
func (m *matrix) fields(w window) textgrid.Grid {
	g := textgrid.NewGrid(w.pixels*w.scale, 2, 1, textgrid.Zero)
	for i := range m.values.N {
		if column, inside := w.locate(i, w.column); inside {
			for k := range 2 * w.scale {
				at := &g.Pixels[k%2*g.W+column*w.scale+k/2]
				*at = textgrid.Stronger(*at, m.pixel(m.values, m.values.Pairs()+i))
			}
		}
	}
	return g
}

func largest(values []float64) (top float64) {
	for _, v := range values {
		if v > top || -v > top {
			top = math.Abs(v)
		}
	}
	return top
}

// colouring returns the one scale of all maps of J: the truth's where there is
// one, so that it holds still, or else a round number above the estimates.
func (s *Scene) colouring() matrix {
	top := largest(s.Instance.Truth.Couplings())
	if top == 0 {
		top = 0.1
		for lane := range s.Lanes {
			top = max(top, largest(s.Lanes[lane].Model.Couplings()))
			if s.Pinned != nil {
				top = max(top, largest(s.Pinned.Lanes[lane].Model.Couplings()))
			}
		}
		top = roundUp(top)
	}
	return matrix{signed: s.Map == "sign", top: top}
}

// roundUp returns a round number no smaller than v, so that a scale holds still.
func roundUp(v float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(v))) / 2
	return math.Ceil(v/unit) * unit
}

func (s *Scene) judging() bool { return s.Map == "outcome" && s.Instance.HasTruth() }

func (s *Scene) truthMatrix(m matrix) matrix {
	m.values = s.Instance.Truth
	if s.judging() {
		m.truth = m.values
	}
	return m
}

func (s *Scene) estimateMatrix(m matrix, lane int) matrix {
	m = s.truthMatrix(m)
	m.values = s.Lanes[lane].Model
	if s.Pinned != nil {
		m.below = s.Pinned.Lanes[lane].Model
	}
	return m
}

func (s *Scene) correlationMatrix() matrix {
	return matrix{values: s.Instance.Correlations, signed: s.Map == "sign", top: 1}
}

// quantity names what a map shows of a symbol such as J.
func (m *matrix) quantity(symbol string) string {
	switch {
	case m.truth.N > 0:
		return "graph"
	case m.signed:
		return symbol
	}
	return "|" + symbol + "|"
}
