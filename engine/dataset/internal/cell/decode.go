package cell

import (
	"bufio"
	"bytes"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode drops a byte-order mark and turns UTF-16 and UTF-32 into UTF-8. Other
// bytes pass unchanged.
func Decode(r *bufio.Reader) *bufio.Reader {
	head, _ := r.Peek(1024) // the next read meets the same error
	var wide encoding.Encoding
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		_, _ = r.Discard(3)
		return r
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		wide = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")), zerosOnlyAt(head, 1):
		wide = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zerosOnlyAt(head, 0):
		wide = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return r
	}
	return bufio.NewReader(wide.NewDecoder().Reader(r))
}

// zerosOnlyAt reports whether zero bytes fill most odd (1) or even (0) offsets
// and few others, as in UTF-16 text without a byte-order mark.
func zerosOnlyAt(head []byte, parity int) bool {
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	return zeros[parity]*4 > len(head) && zeros[1-parity]*20 < len(head)
}
