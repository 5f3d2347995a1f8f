// Package message puts users' text into errors and warnings, so that it stays
// short and cannot act on a terminal.
package message

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Printable makes text safe for a terminal. Control codes, line breaks,
// direction overrides and invalid UTF-8 become visible escapes such as \x1b.
// Applying it twice changes nothing more.
func Printable(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if isUnsafe(r) || r == utf8.RuneError && size == 1 {
			out.WriteString(Escape(text[:size]))
		} else {
			out.WriteString(text[:size])
		}
		text = text[size:]
	}
	return out.String()
}

func isUnsafe(r rune) bool {
	switch r {
	case '\u2028', '\u2029', '\ufeff', '\ufffe', '\uffff':
		return true
	}
	return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)
}

// Escape writes one character as Go would in a string.
func Escape(character string) string {
	if character == " " {
		return `\x20`
	}
	quoted := strconv.QuoteToASCII(character)
	return quoted[1 : len(quoted)-1]
}

// Shorten makes users' text fit into a message.
func Shorten(text string) string {
	const longest = 40
	if start := fmt.Sprintf("%.*s", longest, text); len(start) < len(text) {
		text = start + "..."
	}
	return Printable(text)
}

// Quote is Shorten between double quotes.
func Quote(text string) string { return `"` + Shorten(text) + `"` }

// QuoteAll quotes each of the texts.
func QuoteAll(texts []string) []string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = Quote(text)
	}
	return quoted
}

// List joins the first few items and counts the rest.
func List(items []string) string {
	const shown = 6
	if len(items) > shown+1 {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
	}
	return strings.Join(items, ", ")
}

// Plural counts a noun, as in "1 row" and "2 rows".
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// PrintableError wraps an error whose text may come from a file or its name.
func PrintableError(err error) error { return printableError{err} }

type printableError struct{ error }

func (e printableError) Error() string { return Printable(e.error.Error()) }
func (e printableError) Unwrap() error { return e.error }

// FileError puts the user's path in place of the one that the system names.
func FileError(path string, err error) error {
	var pathErr *fs.PathError
	var linkErr *os.LinkError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	} else if errors.As(err, &linkErr) {
		err = linkErr.Err
	}
	return printableError{fmt.Errorf("%s: %w", path, err)}
}
