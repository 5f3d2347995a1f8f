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
	p := d.emptyPatterns(columns)
	d.fillIndex(p, 0, d.rows)
	return p
}

// emptyPatterns splits the columns into groups, and leaves the index to be filled.
func (d *Data) emptyPatterns(columns []int32) *patterns {
	p := &patterns{columns: columns, panels: panelsFor(len(columns), d.rows)}
	p.panelSize = panelSize(len(columns), p.panels)
	p.index = make([]entries, p.panels*d.rows+lookAhead)
	first := 0
	for panel := range p.panels {
		table := panel * p.panelSize
		for k := range groupsPerPanel {
			width := share(share(len(columns), p.panels, panel), groupsPerPanel, k)
			p.groups = append(p.groups, group{first, width, table})
			first += width
			table += 1 << width
		}
	}
	return p
}

// fillIndex works out the entries of the rows from lo, a multiple of eight, to hi.
func (d *Data) fillIndex(p *patterns, lo, hi int) {
	const chunk = 512
	var values [groupsPerPanel][chunk]uint8
	for panel := range p.panels {
		groups := p.groups[panel*groupsPerPanel:][:groupsPerPanel]
		start := func(k int) uint16 { return uint16(groups[k].table - groups[0].table) }
		start1, start2, start3 := start(1), start(2), start(3)
		for from := lo; from < hi; from += chunk {
			rows := min(chunk, hi-from)
			for k, g := range groups {
				d.packColumns(values[k][:(rows+7)&^7], p.columns[g.first:][:g.width], from)
			}
			index := p.index[panel*d.rows+from:][:rows]
			for row := range index {
				e := &index[row]
				e[0] = lanes * uint16(values[0][row])
				e[1] = lanes * (start1 + uint16(values[1][row]))
				e[2] = lanes * (start2 + uint16(values[2][row]))
				e[3] = lanes * (start3 + uint16(values[3][row]))
			}
		}
	}
}

// packColumns sets bit k of each value to column k of its row, eight rows at a time.
func (d *Data) packColumns(values []uint8, columns []int32, firstRow int) {
	const lowBits = 0x0101010101010101
	clear(values)
	for bit, column := range columns {
		own := d.own[column/lanes][firstRow:][:len(values)]
		down, up := uint(column)%lanes, uint(bit)%8
		for at := 0; at+8 <= len(values); at += 8 {
			spins := binary.LittleEndian.Uint64(own[at:at+8]) >> down & lowBits
			binary.LittleEndian.PutUint64(values[at:at+8], binary.LittleEndian.Uint64(values[at:at+8])|spins<<up)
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
