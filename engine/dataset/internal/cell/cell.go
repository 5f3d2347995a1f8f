// Package cell decodes text, and says what the text of one table cell means.
package cell

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// Kind is the broad class of a value.
type Kind uint8

// The kinds of value.
const (
	Missing Kind = iota
	Number
	Word
)

// Value is a parsed cell.
type Value struct {
	Kind Kind
	// Text is the cell as written, trimmed and in UTF-8.
	Text string
	// Key is equal for spellings of one value, such as 1 and 1.0 or Y and yes.
	Key string
	// Number is set when Kind is Number.
	Number float64
}

// longestLabel bounds the work on one cell. Longer text has no other spellings.
const longestLabel = 1 << 10

// Parse reads a cell.
func Parse(raw []byte) Value {
	text := Text(raw)
	if len(text) > longestLabel {
		return Value{Kind: Word, Text: text, Key: text}
	}
	key := Fold(text)
	if n := len(key); n > 2 && key[0] == '\'' && key[n-1] == '\'' {
		key = key[1 : n-1]
	}
	if x, ok := ParseNumber([]byte(key)); ok {
		return Value{Number, text, FormatNumber(x), x}
	}
	switch key {
	case "", "na", "n/a", "nan", "-nan", "?", ".", "null", "#n/a", "<na>", `\n`:
		return Value{Kind: Missing, Text: text}
	case "y":
		key = "yes"
	case "n":
		key = "no"
	}
	return Value{Kind: Word, Text: text, Key: key}
}

// Fold makes texts equal that differ only in letter case, or in how Unicode writes
// an accent, a wide letter, a minus or a space.
func Fold(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.ToLower(text) // much faster, and enough for ASCII
	}
	text = strings.ToLower(norm.NFC.String(width.Fold.String(text)))
	return strings.ReplaceAll(strings.ReplaceAll(text, "\u2212", "-"), "\u00a0", " ")
}

// Text trims a cell and reads any byte that is not UTF-8 as Windows-1252.
func Text(raw []byte) string {
	text := string(raw)
	if !utf8.Valid(raw) {
		var decoded strings.Builder
		for len(raw) > 0 {
			r, size := utf8.DecodeRune(raw)
			if r == utf8.RuneError && size == 1 {
				r = charmap.Windows1252.DecodeByte(raw[0])
			}
			decoded.WriteRune(r)
			raw = raw[size:]
		}
		text = decoded.String()
	}
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' })
}

// ParseNumber reads a finite decimal number, with a point or a comma.
func ParseNumber(raw []byte) (float64, bool) {
	// ParseFloat alone would also take inf, 0x1p4 and 1_000.
	for _, c := range raw {
		if c-'0' > 9 && c != '.' && c != '-' && c != '+' && c != ',' && c|0x20 != 'e' {
			return 0, false
		}
	}
	if comma := bytes.IndexByte(raw, ','); comma > 0 && comma < len(raw)-1 {
		raw = bytes.Clone(raw)
		raw[comma] = '.'
	}
	x, err := strconv.ParseFloat(string(raw), 64)
	if x == 0 {
		x = 0 // drops the sign of -0
	}
	return x, err == nil
}

// FormatNumber writes x in the shortest form that reads back exactly.
func FormatNumber(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Label is how reports name the value.
func (v Value) Label() string {
	if v.Kind == Number {
		return v.Key
	}
	return v.Text
}

// IsEmpty reports whether the cell holds nothing, not even NA.
func (v Value) IsEmpty() bool { return v.Kind == Missing && v.Text == "" }

// IsFraction reports whether the value is a number that is not whole.
func (v Value) IsFraction() bool { return v.Number != math.Trunc(v.Number) }
