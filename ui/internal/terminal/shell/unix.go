package shell

import (
	"fmt"
	"regexp"
	"strings"

	"isinglass/engine/dataset"
)

var plainOnUnix = regexp.MustCompile(`^[\w./:,+-][\w./:,+=-]*$`)

// quoteUnix keeps to what sh, bash, zsh and fish read alike.
func quoteUnix(word string) string {
	if plainOnUnix.MatchString(word) {
		return word
	}
	// A shell drops the line breaks at the end of what printf prints, so those stay as they are.
	body := strings.TrimRight(word, "\n")
	if dataset.Printable(body) == body {
		return singleQuoted(word)
	}
	if body == word {
		return throughPrintf(body)
	}
	return throughPrintf(body) + singleQuoted(word[len(body):])
}

// A backslash goes outside the quotes, like a quote, since fish reads it as an escape inside them.
var outsideQuotes = strings.NewReplacer(`'`, `'\''`, `\`, `'\\'`)

func singleQuoted(text string) string { return "'" + outsideQuotes.Replace(text) + "'" }

// throughPrintf spells bytes in octal. The shorter $'…' is unknown to dash and fish.
func throughPrintf(text string) string {
	var format strings.Builder
	for k, b := range []byte(text) {
		isOption := k == 0 && b == '-'
		if b < ' ' || b > '~' || isOption || strings.IndexByte(`'"\%!`, b) >= 0 {
			fmt.Fprintf(&format, `\%03o`, b)
		} else {
			format.WriteByte(b)
		}
	}
	return `"$(printf '` + format.String() + `')"`
}
