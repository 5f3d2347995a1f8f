package source

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"isinglass/engine/dataset/internal/advice"
)

var errTooManyLines = advice.Note(fmt.Sprintf("the file has more than the limit of %d lines", MaxLines),
	advice.Set("with each different row written once, after its count", "Counts", "true"))

// splitGrowth is how many bytes each byte of a line may take once it is split:
// two in the scanner, and one of text or four for the end of a cell, with room to grow.
const splitGrowth = 8

type line struct {
	number int
	text   []byte
}

// lines yields the lines of a text, first those that were read ahead.
type lines struct {
	ahead    []line
	scanner  *bufio.Scanner // nil when there is nothing beyond ahead
	room     *rowRoom
	number   int
	searched int // bytes of the current line known to hold no line end
}

func newLines(r io.Reader, room *rowRoom) *lines {
	l := &lines{scanner: bufio.NewScanner(r), room: room}
	l.scanner.Buffer(make([]byte, bufferSize), maxLineBytes)
	l.scanner.Split(l.split)
	return l
}

// next returns a line without its end, or io.EOF. The text is valid until the
// next call.
func (l *lines) next() (line, error) {
	if len(l.ahead) > 0 {
		first := l.ahead[0]
		l.ahead = l.ahead[1:]
		return first, l.room.fit(splitGrowth * len(first.text))
	}
	if l.scanner == nil {
		return line{}, io.EOF
	}
	l.number++
	more := l.scanner.Scan()
	// The error comes first: after a failed read the last line is cut short.
	switch err := l.scanner.Err(); {
	case err != nil && errors.Is(err, bufio.ErrTooLong):
		return line{}, fmt.Errorf("line %d is longer than the limit of %d MiB", l.number, maxLineBytes>>20)
	case err != nil:
		return line{}, err
	case !more:
		return line{}, io.EOF
	case l.number > MaxLines:
		return line{}, errTooManyLines
	}
	return line{l.number, l.scanner.Bytes()}, l.room.fit(splitGrowth * len(l.scanner.Bytes()))
}

// split ends a line at LF, CR LF or CR.
func (l *lines) split(data []byte, atEOF bool) (int, []byte, error) {
	// Short windows keep the search for one kind of line end from running
	// through a file that has only the other kind.
	for l.searched < len(data) {
		window := data[l.searched:min(l.searched+256, len(data))]
		end := bytes.IndexByte(window, '\n')
		if end >= 0 {
			window = window[:end]
		}
		if cr := bytes.IndexByte(window, '\r'); cr >= 0 {
			end = cr
		}
		if end < 0 {
			l.searched += len(window)
			continue
		}
		end += l.searched
		advance := end + 1
		if data[end] == '\r' {
			if advance == len(data) && !atEOF {
				return 0, nil, nil
			}
			if advance < len(data) && data[advance] == '\n' {
				advance++
			}
		}
		l.searched = 0
		return advance, data[:end], nil
	}
	if atEOF && len(data) > 0 {
		l.searched = 0
		return len(data), data, nil
	}
	return 0, nil, nil
}
