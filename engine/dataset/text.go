package dataset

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
			out.WriteString(escape(text[:size]))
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

// escape writes one character as Go would in a string.
func escape(character string) string {
	if character == " " {
		return `\x20`
	}
	quoted := strconv.QuoteToASCII(character)
	return quoted[1 : len(quoted)-1]
}

// shorten makes users' text fit into a message.
func shorten(text string) string {
	const longest = 40
	if utf8.RuneCountInString(text) > longest {
		text = fmt.Sprintf("%.*s...", longest, text)
	}
	return Printable(text)
}

func quote(text string) string { return `"` + shorten(text) + `"` }

// list joins the first few items and counts the rest.
func list(items []string) string {
	const shown = 6
	if len(items) > shown+1 {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
	}
	return strings.Join(items, ", ")
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// printableError is an error whose text may come from a file or its name.
type printableError struct{ error }

func (e printableError) Error() string { return Printable(e.error.Error()) }
func (e printableError) Unwrap() error { return e.error }

// fileError puts the user's path in place of the one that the system names.
func fileError(path string, err error) error {
	var pathErr *fs.PathError
	var linkErr *os.LinkError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	} else if errors.As(err, &linkErr) {
		err = linkErr.Err
	}
	return printableError{fmt.Errorf("%s: %w", path, err)}
}
