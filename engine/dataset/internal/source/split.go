package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

// blanks as a separator stands for any run of spaces and tabs.
const blanks = ' '

// splitter cuts lines into cells. Unlike encoding/csv it takes runs of blanks
// as a separator and any line end, and it has a fast path for rows of spins.
type splitter struct {
	lines     *lines
	separator byte
}

// split fills r from a line, and from the following lines while a quote is open.
func (s splitter) split(r *Record, from line) error {
	r.reset(from.number)
	if splitPlain(r, from.text, s.separator) {
		return nil
	}
	r.hashed = bytes.HasPrefix(from.text, []byte("#"))
	if len(from.text) > bufferSize {
		// Growing step by step would leave several times the row as garbage.
		r.ends = slices.Grow(r.ends, bytes.Count(from.text, []byte{s.separator})+1)
	}
	rest := from.text
	for {
		rest = s.skipPadding(rest)
		if s.separator == blanks && len(rest) == 0 {
			return nil
		}
		quoted := len(rest) > 0 && rest[0] == '"'
		if quoted {
			var err error
			rest, err = s.unquote(r, rest[1:])
			if err != nil {
				return err
			}
		}
		end := 0
		for end < len(rest) && rest[end] != s.separator && (s.separator != blanks || rest[end] != '\t') {
			end++
		}
		text := rest[:end]
		for len(text) > 0 && text[len(text)-1] == ' ' {
			text = text[:len(text)-1]
		}
		r.add(text)
		r.bare = r.bare || !quoted && len(text) > 0
		if end == len(rest) {
			return nil
		}
		rest = rest[end+1:]
	}
}

func (s splitter) skipPadding(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t' && s.separator != '\t') {
		text = text[1:]
	}
	return text
}

// unquote adds quoted text to the current cell and returns what follows it.
func (s splitter) unquote(r *Record, rest []byte) ([]byte, error) {
	for {
		inside, after, closed := bytes.Cut(rest, []byte(`"`))
		r.text = append(r.text, inside...)
		switch {
		case closed && len(after) > 0 && after[0] == '"':
			r.text = append(r.text, '"')
			rest = after[1:]
		case closed, r.hashed:
			return after, nil
		default:
			next, err := s.lines.next()
			if errors.Is(err, io.EOF) || len(r.text)+len(r.ends) > maxLineBytes {
				return nil, fmt.Errorf("line %d opens a quote that is never closed", r.Line)
			}
			if err == nil {
				err = s.lines.room.fit(2*r.Size() + splitGrowth*len(next.text))
			}
			if err != nil {
				return nil, err
			}
			r.text = append(r.text, '\n')
			rest = next.text
		}
	}
}

// The kinds of byte in a plain line. Any other is 0.
const (
	separatorByte = 1 + iota
	minusByte
	zeroByte
	oneByte
)

// The flags of a step, whose lowest two bits are the code of the cell that it ends.
const (
	endsCell = 1 << (2 + iota)
	allowed
)

// plainSteps says what it means when one kind of byte follows another.
var plainSteps = [8][8]byte{
	separatorByte: {minusByte: allowed, zeroByte: allowed + endsCell + Zero, oneByte: allowed + endsCell + One},
	minusByte:     {oneByte: allowed + endsCell + MinusOne},
	zeroByte:      {separatorByte: allowed},
	oneByte:       {separatorByte: allowed},
}

// splitPlain fills r if the line holds only 0, 1 and -1 between single
// separators. Signs are random, so it looks up tables and does not branch on them.
func splitPlain(r *Record, text []byte, separator byte) bool {
	if len(text) == 0 || text[len(text)-1]-'0' > 1 {
		return false
	}
	codes := slices.Grow(r.text, len(text)/2+1)[:len(text)/2+1]
	kinds := [256]byte{'-': minusByte, '0': zeroByte, '1': oneByte}
	kinds[separator] = separatorByte
	n, last := 0, byte(separatorByte)
	for _, c := range text {
		kind := kinds[c]
		step := plainSteps[last&7][kind&7]
		if step < allowed {
			return false
		}
		codes[n] = step & 3
		n += int(step&endsCell) / endsCell
		last = kind
	}
	r.text, r.plain, r.bare = codes[:n], true, true
	return true
}
