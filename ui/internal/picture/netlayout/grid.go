package netlayout

import "gonum.org/v1/gonum/spatial/r2"

// Grid is a lattice whose sites are numbered row by row. The zero value is none.
type Grid struct{ Rows, Columns int }

// Exists reports that there is a lattice.
func (g Grid) Exists() bool { return g.Rows > 0 }

// Bond joins a site to the next one to its right, or below it.
type Bond struct {
	From int
	Down bool
	// Wraps is set if it leaves by one edge of the lattice and comes back by the other.
	Wraps bool
}

// Bond returns the bond between two sites, if they are neighbours.
func (g Grid) Bond(i, j int) (bond Bond, found bool) {
	if !g.Exists() {
		return Bond{}, false
	}
	for _, ends := range [2][2]int{{i, j}, {j, i}} {
		from, to := ends[0], ends[1]
		row, column := from/g.Columns, from%g.Columns
		if to == row*g.Columns+(column+1)%g.Columns {
			return Bond{From: from, Wraps: column == g.Columns-1}, true
		}
		if to == (row+1)%g.Rows*g.Columns+column {
			return Bond{From: from, Down: true, Wraps: row == g.Rows-1}, true
		}
	}
	return Bond{}, false
}

// Spread returns the sites' places in a box whose y runs upwards. Bonds are all
// of one length, and half of one is left at the edges for those that wrap.
func (g Grid) Spread(box r2.Box) []r2.Vec {
	spacing := min(box.Size().X/float64(g.Columns), box.Size().Y/float64(g.Rows))
	places := make([]r2.Vec, g.Rows*g.Columns)
	for site := range places {
		right := float64(site%g.Columns) - float64(g.Columns-1)/2
		down := float64(site/g.Columns) - float64(g.Rows-1)/2
		places[site] = r2.Add(box.Center(), r2.Vec{X: right * spacing, Y: -down * spacing})
	}
	return places
}

// findGrid tries every shape of lattice that has the right number of sites.
func findGrid(direct ties) Grid {
	const narrowest = 3
	n := len(direct)
	for columns := narrowest; columns <= n/narrowest; columns++ {
		g := Grid{Rows: n / columns, Columns: columns}
		if n%columns == 0 && g.explains(direct) {
			return g
		}
	}
	return Grid{}
}

// explains reports that many bonds are there, across and down, and that other
// pairs have a small part of the weight that an even spread would give them.
func (g Grid) explains(direct ties) bool {
	const leastPresent, mostElsewhere = 0.4, 0.3
	var across, down, onBonds, total float64
	for i := range direct {
		for _, t := range direct[i] {
			if t.to < i {
				continue
			}
			total += t.weight * t.weight
			bond, found := g.Bond(i, t.to)
			if !found {
				continue
			}
			onBonds += t.weight * t.weight
			switch {
			case bond.Wraps:
			case bond.Down:
				down++
			default:
				across++
			}
		}
	}
	others := 1 - 4/float64(len(direct)-1) // the share of pairs that are no bond
	return across >= leastPresent*float64(g.Rows*(g.Columns-1)) &&
		down >= leastPresent*float64((g.Rows-1)*g.Columns) &&
		total-onBonds <= mostElsewhere*others*total
}
