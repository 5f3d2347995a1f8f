package textgrid

// Rect is an area of cells. Cutting more than there is leaves it empty.
type Rect struct{ X, Y, W, H int }

// Contains reports whether the cell is inside.
func (r Rect) Contains(x, y int) bool { return x >= r.X && x < r.X+r.W && y >= r.Y && y < r.Y+r.H }

// CutTop removes rows from the top and returns them.
func (r *Rect) CutTop(rows int) Rect {
	rows = max(0, min(rows, r.H))
	r.Y, r.H = r.Y+rows, r.H-rows
	return Rect{r.X, r.Y - rows, r.W, rows}
}

// CutBottom removes rows from the bottom and returns them.
func (r *Rect) CutBottom(rows int) Rect {
	rows = max(0, min(rows, r.H))
	r.H -= rows
	return Rect{r.X, r.Y + r.H, r.W, rows}
}

// CutLeft removes columns from the left and returns them.
func (r *Rect) CutLeft(columns int) Rect {
	columns = max(0, min(columns, r.W))
	r.X, r.W = r.X+columns, r.W-columns
	return Rect{r.X - columns, r.Y, columns, r.H}
}

// CutRight removes columns from the right and returns them.
func (r *Rect) CutRight(columns int) Rect {
	columns = max(0, min(columns, r.W))
	r.W -= columns
	return Rect{r.X + r.W, r.Y, columns, r.H}
}

// Row returns row k alone, or nothing if there is no such row.
func (r Rect) Row(k int) Rect {
	if k < 0 {
		return Rect{}
	}
	r.CutTop(k)
	return r.CutTop(1)
}

// Columns splits the area into equal parts, gap columns apart.
func (r Rect) Columns(count, gap int) []Rect {
	parts := make([]Rect, count)
	width := max(0, (r.W-gap*(count-1))/count)
	for k := range parts {
		parts[k] = r.CutLeft(width)
		r.CutLeft(gap)
	}
	return parts
}

// Centred returns an area of at most the given size in the middle of r.
func (r Rect) Centred(w, h int) Rect {
	w, h = min(w, r.W), min(h, r.H)
	return Rect{r.X + (r.W-w)/2, r.Y + (r.H-h)/2, w, h}
}

// Empty reports that the area has no cells.
func (r Rect) Empty() bool { return r.W < 1 || r.H < 1 }

// Intersect returns the cells that are in both areas.
func (r Rect) Intersect(other Rect) Rect {
	x, y := max(r.X, other.X), max(r.Y, other.Y)
	return Rect{x, y, max(0, min(r.X+r.W, other.X+other.W)-x), max(0, min(r.Y+r.H, other.Y+other.H)-y)}
}

// without returns what is left of r around a hole, in parts that may be empty.
func (r Rect) without(hole Rect) []Rect {
	hole = hole.Intersect(r)
	if hole.Empty() {
		return []Rect{r}
	}
	left := r.CutLeft(hole.X - r.X)
	middle := r.CutLeft(hole.W)
	above := middle.CutTop(hole.Y - middle.Y)
	middle.CutTop(hole.H)
	return []Rect{left, above, middle, r}
}
