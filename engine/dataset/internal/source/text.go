package source

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"isinglass/engine/dataset/internal/cell"
)

// The start of a file is read ahead to find its separator and its table.
const (
	sampleRows    = 100
	sampleMinRows = 6
	sampleBytes   = 1 << 20
	sampleColumns = 200
)

// text yields the records of delimited text, without its comments.
type text struct {
	splitter
	table   *Table
	started bool
}

func openText(r *bufio.Reader) (*Table, error) {
	head, err := r.Peek(sniffSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if err := refuseForeign(head); err != nil {
		return nil, err
	}
	t := &text{splitter: splitter{lines: newLines(r)}, table: &Table{Unit: "line"}}
	if err := t.readAhead(); err != nil {
		return nil, err
	}
	t.table.read, t.table.spaced = t.next, t.separator == blanks
	return t.table, t.table.locate()
}

// readAhead keeps the first lines of content and sets the separator from them.
func (t *text) readAhead() error {
	var ahead, content []line
	for size := 0; len(content) < sampleRows && (size < sampleBytes || len(content) < sampleMinRows); {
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
			if !comment {
				continue
			}
			ahead, size = ahead[:0], 0 // only the last comment can hold names
		}
		next.text = bytes.Clone(next.text)
		ahead = append(ahead, next)
		size += len(next.text) + 32
		if !empty {
			content = append(content, next)
		} else if size > 4*sampleBytes {
			break
		}
	}
	t.lines.ahead = ahead
	if t.separator == 0 {
		t.separator = findSeparator(content)
	}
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
		alone := splitter{&lines{}, t.separator}
		if alone.split(r, line{next.number, body}) == nil {
			t.table.sawComment(r, t.started)
		}
	}
}

// cutComment returns the text of a line that is surely a comment or a code
// fence. A # with no space after it may start a cell, as in #N/A or #12.
func cutComment(text []byte) ([]byte, bool) {
	for len(text) > 0 && text[0] == ' ' {
		text = text[1:]
	}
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

// findSeparator picks the separator that gives rows of one width and cells
// that look whole. Earlier ones win ties, which keeps decimal commas together.
func findSeparator(sample []line) byte {
	best, bestScore := byte(','), 0.0
	var r Record
	for _, separator := range []byte{'\t', ';', ',', '|', blanks} {
		s := splitter{&lines{ahead: sample}, separator}
		scores := map[int]float64{}
		var split, titles, loneValues int
		for {
			next, err := s.lines.next()
			if err != nil || s.split(&r, next) != nil {
				break
			}
			switch {
			case r.Len() > 1:
				split++
				scores[r.Len()] += wholeShare(&r)
			case r.hashed:
			case isProse(r.Value(0)):
				titles++
			default:
				loneValues++
			}
		}
		for _, score := range scores {
			// A single column may have spaces or commas in its title.
			if score > bestScore && split > loneValues && split*2 >= titles {
				best, bestScore = separator, score
			}
		}
	}
	return best
}

// wholeShare returns the share of cells that hide no other separator.
func wholeShare(r *Record) float64 {
	if r.plain {
		return 1
	}
	cells, whole := min(r.Len(), sampleColumns), 0
	for i := range cells {
		text := r.Cell(i)
		_, number := cell.ParseNumber(text)
		first, _, spaced := bytes.Cut(text, []byte(" "))
		_, startsWithNumber := cell.ParseNumber(first)
		if number || !r.bare || !bytes.ContainsAny(text, ",;\t|\"") && (!spaced || !startsWithNumber) {
			whole++
		}
	}
	return float64(whole) / float64(max(cells, 1))
}
