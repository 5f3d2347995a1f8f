package source

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"iter"
	"strconv"

	"isinglass/engine/dataset/internal/cell"
)

// The start of a file is read ahead to find its separator and its table.
const (
	sampleRows    = 100
	sampleMinRows = 6
	sampleBytes   = 1 << 20
	sampleColumns = 200
)

// wantsMore reports whether a sample of so many rows and bytes is too small.
// Long rows make for fewer of them.
func wantsMore(rows, size int) bool {
	return rows < 2 || rows < sampleMinRows && size < maxLineBytes || rows < sampleRows && size < sampleBytes
}

// text yields the records of delimited text, without its comments.
type text struct {
	splitter
	table   *Table
	started bool
}

func (op *opener) openText(r *bufio.Reader) (*Table, error) {
	head, err := r.Peek(sniffSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if err := refuseForeign(head, op.Path); err != nil {
		return nil, err
	}
	table := op.newTable("text", "line")
	t := &text{splitter: splitter{lines: newLines(r, table.room)}, table: table}
	if err := t.readAhead(); err != nil {
		return nil, err
	}
	table.read, table.spaced = t.next, t.separator == blanks
	table.Format += " separated by " + cmp.Or(separatorNames[t.separator], strconv.QuoteRune(rune(t.separator)))
	return table, nil
}

var separatorNames = map[byte]string{',': "commas", ';': "semicolons", '\t': "tabs", '|': "bars", blanks: "spaces"}

// readAhead keeps the first lines of content and sets the separator from them.
func (t *text) readAhead() error {
	var ahead, content []line
	for size := 0; wantsMore(len(content), size); {
		next, err := t.lines.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		_, comment := cutComment(next.text)
		empty := comment || len(bytes.TrimSpace(next.text)) == 0
		if hint, ok := bytes.CutPrefix(next.text, []byte("sep=")); ok && len(hint) == 1 && len(content) == 0 {
			t.separator = hint[0]
			continue
		}
		if empty && len(content) == 0 {
			if !comment && !t.table.lists {
				continue
			}
			if comment {
				t.lines.room.memory.Release(size, 1)
				ahead, size = nil, 0 // only the last comment can hold names
			}
		}
		const lineSize = 32
		if err := t.lines.room.memory.Take(len(next.text)+lineSize, 1); err != nil {
			return err
		}
		next.text = bytes.Clone(next.text)
		ahead = append(ahead, next)
		size += len(next.text) + lineSize
		if !empty {
			content = append(content, next)
		} else if size > 4*sampleBytes {
			break
		}
	}
	t.lines.ahead = ahead
	if t.separator != 0 {
		return nil
	}
	var r Record
	rows := func(separator byte) iter.Seq[*Record] { return records(&r, content, separator, t.lines.room) }
	if !t.table.lists {
		t.separator = findSeparator(rows)
	}
	// In lists of items, spaces may be part of the names, and few rows may have a separator.
	if other := findListSeparator(content); t.table.lists || (t.separator == blanks || t.separator == 0) && looksLikeLists(rows(other)) {
		t.separator = other
	}
	t.separator = cmp.Or(t.separator, ',')
	return nil
}

func (t *text) next(r *Record) error {
	for {
		next, err := t.lines.next()
		if err != nil {
			return err
		}
		body, comment := cutComment(next.text)
		if !comment {
			t.started = true
			return t.split(r, next)
		}
		// A quote in a comment must not run on into the data.
		alone := splitter{&lines{room: t.lines.room}, t.separator}
		if alone.split(r, line{next.number, body}) == nil {
			t.table.sawComment(r, t.started)
		}
	}
}

// cutComment returns the text of a line that is surely a comment or a code
// fence. A # with no space after it may start a cell, as in #N/A or #12.
func cutComment(text []byte) ([]byte, bool) {
	text = bytes.TrimLeft(text, " ")
	if len(text) == 0 || text[0] != '#' && text[0] != '%' && text[0] != '/' && text[0] != '`' {
		return nil, false
	}
	for _, marker := range [...]string{"# ", "##", "% ", "%%", "//"} {
		if body, ok := bytes.CutPrefix(text, []byte(marker)); ok {
			return body, true
		}
	}
	return nil, string(text) == "#" || string(text) == "%" || bytes.HasPrefix(text, []byte("```"))
}

// records yields the rows that a separator makes of some lines, all in r.
func records(r *Record, sample []line, separator byte, room *rowRoom) iter.Seq[*Record] {
	return func(yield func(*Record) bool) {
		s := splitter{&lines{ahead: sample, room: room}, separator}
		for {
			next, err := s.lines.next()
			if err != nil || s.split(r, next) != nil || !yield(r) {
				return
			}
		}
	}
}

// findSeparator picks the separator under which the lines are most like a table:
// they have one width, and their cells hide no other separator. Earlier separators
// win ties, which keeps decimal commas together. It returns 0 for a single column.
func findSeparator(rows func(separator byte) iter.Seq[*Record]) byte {
	best, bestScore := byte(0), 0.0
	for _, separator := range []byte{'\t', ';', ',', '|', blanks} {
		scores, hasNames := map[int]float64{}, map[int]bool{} // by width
		var split, titles, loneValues int
		for r := range rows(separator) {
			switch {
			case r.Len() > 1:
				split++
				share := wholeShare(r)
				if _, seen := scores[r.Len()]; !seen {
					hasNames[r.Len()] = separator != blanks && share == 1 && looksLikeNames(r)
				}
				// Below a row of names, every line of its width is a row, whatever its cells hold.
				if hasNames[r.Len()] {
					share = 1
				}
				scores[r.Len()] += share
			case r.hashed:
			case isProse(r.Value(0)):
				titles++
			default:
				loneValues++
			}
		}
		for _, score := range scores {
			// A separator that fits every line outweighs one that occurs within cells.
			if len(scores) == 1 && titles+loneValues == 0 {
				score *= 2
			}
			// A single column may have spaces or commas in its title.
			if score > bestScore && split > loneValues && split*2 >= titles {
				best, bestScore = separator, score
			}
		}
	}
	return best
}

// wholeShare returns the share of cells that hide no other separator. A space
// counts as one between two numbers, as in "0 1", but not in a label such as "0 = No".
func wholeShare(r *Record) float64 {
	if r.plain {
		return 1
	}
	isNumber := func(text []byte) bool {
		_, ok := cell.ParseNumber(text)
		return ok
	}
	cells, whole := min(r.Len(), sampleColumns), 0
	for i := range cells {
		text := r.Cell(i)
		first, _, spaced := bytes.Cut(text, []byte(" "))
		last := text[bytes.LastIndexByte(text, ' ')+1:]
		if isNumber(text) || !r.bare || !bytes.ContainsAny(text, ",;\t|\"") && (!spaced || !isNumber(first) || !isNumber(last)) {
			whole++
		}
	}
	return float64(whole) / float64(max(cells, 1))
}
