package kernel

import (
	"encoding/binary"
	"unsafe"
)

// groupsPerPanel groups of columns make a panel, the unit of the inner loops.
const groupsPerPanel = 4

// group is up to eight columns whose bits index one table.
type group struct {
	first, width int // a range of patterns.columns
	table        int // the table's first entry
}

// entries holds one row's table entry for each group of a panel, counted in
// float64s from the panel's start so that assembly can use it as an index.
type entries = [groupsPerPanel]uint16

// patterns is a list of columns, split into groups, with every row's table
// entries worked out ahead.
type patterns struct {
	columns   []int32
	groups    []group
	panels    int
	panelSize int       // table entries a panel
	index     []entries // panel by panel, then row by row
}

// panelsFor balances look-ups, which grow with the panels, against the tables,
// which must be filled, folded and kept in the cache.
func panelsFor(columns, rows int) int {
	const maxWidth, cachedEntries = 8, 400
	best, bestCost := 0, 0
	for width := maxWidth; width >= 2; width-- {
		panels := max(1, (columns+groupsPerPanel*width-1)/(groupsPerPanel*width))
		size := panels * panelSize(columns, panels)
		cost := panels*rows*groupsPerPanel*2 + 4*size
		if size > panels*cachedEntries {
			cost += cost / 3
		}
		if best == 0 || cost < bestCost {
			best, bestCost = panels, cost
		}
	}
	return best
}

// panelSize returns the entries of the largest panel. Columns are dealt out
// evenly, the first groups taking one more.
func panelSize(columns, panels int) int {
	inPanel := (columns + panels - 1) / panels
	return (groupsPerPanel + inPanel%groupsPerPanel) << (inPanel / groupsPerPanel)
}

// share returns the size of part k when total is dealt into parts.
func share(total, parts, k int) int { return (total + parts - 1 - k) / parts }

func (d *Data) newPatterns(columns []int32) *patterns {
	p := &patterns{columns: columns, panels: panelsFor(len(columns), d.rows)}
	p.panelSize = panelSize(len(columns), p.panels)
	p.index = make([]entries, p.panels*d.rows+lookAhead)
	first := 0
	for panel := range p.panels {
		table := 0
		for k := range groupsPerPanel {
			width := share(share(len(columns), p.panels, panel), groupsPerPanel, k)
			p.groups = append(p.groups, group{first, width, panel*p.panelSize + table})
			d.indexGroup(p.index[panel*d.rows:][:d.rows], k, columns[first:first+width], table)
			first += width
			table += 1 << width
		}
	}
	return p
}

// indexGroup gathers the columns' bits for eight rows at a time.
func (d *Data) indexGroup(index []entries, k int, columns []int32, table int) {
	for lo := 0; lo < len(index); lo += 8 {
		var packed uint64
		for bit, column := range columns {
			packed |= (binary.LittleEndian.Uint64(d.own[column/lanes][lo:]) >> (column % lanes) & 0x0101010101010101) << bit
		}
		rows := index[lo:min(lo+8, len(index))]
		for row := range rows {
			rows[row][k] = uint16((table + int(uint8(packed))) * lanes)
			packed >>= 8
		}
	}
}

// tableSize returns the entries of all the tables together.
func (p *patterns) tableSize() int { return p.panels * p.panelSize }

func (g group) in(tables []vec) []vec { return tables[g.table:][:1<<g.width] }

// resized returns n vectors that each fill one cache line, reusing buffer if it
// is large enough. New vectors are zero.
func resized(buffer []vec, n int) []vec {
	if cap(buffer) >= n {
		return buffer[:n]
	}
	floats := make([]float64, (n+1)*lanes)
	skip := -uintptr(unsafe.Pointer(&floats[0])) % unsafe.Sizeof(vec{}) / 8
	return unsafe.Slice((*vec)(floats[skip:]), n)
}
