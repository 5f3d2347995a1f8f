package shell

import (
	"fmt"
	"regexp"
	"strings"

	"isinglass/engine/dataset"
)

// Most words come out the same for PowerShell and cmd.exe, bare or in double
// quotes, so that a wrong guess between the two seldom matters.

// plainOnWindows leaves out what PowerShell splits: lists, and words like -a.b.
var plainOnWindows = regexp.MustCompile(`^(-|--[\w-]+(=\w+)?|[\w./\\][\w./\\:+=-]*)$`)

// quotePowerShell follows PowerShell's about_Quoting_Rules, where curly quotes count as quotes.
func quotePowerShell(word string) string {
	if plainOnWindows.MatchString(word) {
		return word
	}
	var out strings.Builder
	for _, r := range word {
		switch character := string(r); {
		case strings.ContainsRune("`$\"“”„", r):
			out.WriteString("`" + character)
		case dataset.Printable(character) != character:
			fmt.Fprintf(&out, "$([char]%d)", r)
		default:
			out.WriteString(character)
		}
	}
	return `"` + out.String() + `"`
}

var (
	backslashesBeforeQuote = regexp.MustCompile(`(\\*)"`)
	backslashesAtEnd       = regexp.MustCompile(`(\\+)$`)
	specialToCmd           = regexp.MustCompile(`["%!^&|<>()]`)
)

// quoteCmd quotes twice: for the program, which splits its own command line,
// and then for cmd.exe. Control codes cannot be typed there, and are only made visible.
func quoteCmd(word string) string {
	if plainOnWindows.MatchString(word) {
		return word
	}
	escaped := backslashesBeforeQuote.ReplaceAllString(dataset.Printable(word), `$1$1\"`)
	quoted := `"` + backslashesAtEnd.ReplaceAllString(escaped, `$1$1`) + `"`
	if !strings.ContainsAny(word, `"%`) {
		return quoted
	}
	// Quotes do not protect these two, and a caret protects only outside quotes.
	return specialToCmd.ReplaceAllString(quoted, `^$0`)
}
