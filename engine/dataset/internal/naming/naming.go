// Package naming gives variables their names, and carries names through CSV unharmed.
package naming

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/internal/message"
)

// Defaults returns x1..xN.
func Defaults(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = defaultName(i)
	}
	return names
}

func defaultName(i int) string { return "x" + strconv.Itoa(i+1) }

// Unique fills in empty names and numbers repeated ones, as in a, a_2. A
// name that was unique is never changed. It also returns the repeated names.
func Unique(given []string) (names, repeated []string) {
	taken := make(map[string]bool, len(given))
	for _, name := range given {
		taken[name] = true
	}
	uses, suffixes := make(map[string]int, len(given)), map[string]int{}
	for i, name := range given {
		uses[name]++
		clash := uses[name] > 1
		if name == "" {
			name = defaultName(i)
			clash = taken[name]
		} else if uses[name] == 2 {
			repeated = append(repeated, message.Quote(name))
		}
		for base := name; clash; clash = taken[name] {
			suffixes[base]++
			name = base + "_" + strconv.Itoa(suffixes[base]+1)
		}
		taken[name] = true
		names = append(names, name)
	}
	return names, repeated
}

// Guard keeps a name from acting as a formula in a spreadsheet or as a
// command in a terminal. Such a name gets a leading apostrophe, and escapes
// for its control codes and backslashes. Read undoes this.
func Guard(name string) string {
	start := strings.TrimLeft(name, "'")
	formula := start != "" && strings.ContainsRune("=+-@", rune(start[0]))
	looksGuarded := start != name && (strings.Contains(name, `\`) || strings.TrimSpace(start) != start)
	if !formula && !looksGuarded && message.Printable(name) == name && strings.TrimSpace(name) == name {
		return name
	}
	text := message.Printable(strings.ReplaceAll(name, `\`, `\\`))
	if last, size := utf8.DecodeLastRuneInString(text); unicode.IsSpace(last) {
		text = text[:len(text)-size] + message.Escape(string(last))
	}
	return "'" + text
}

// Read returns the name in a header cell.
func Read(raw []byte) string {
	text := cell.Text(raw)
	if escaped, ok := strings.CutPrefix(text, "'"); ok {
		name, err := strconv.Unquote(`"` + strings.ReplaceAll(escaped, `"`, `\"`) + `"`)
		if err == nil && utf8.ValidString(name) && Guard(name) == text {
			return name
		}
	}
	return text
}

// Cells returns the names as cells. Unless all are simple words, all are
// quoted, which also marks a row of names that look like data as a header.
func Cells(names []string) []string {
	if !slices.ContainsFunc(names, needsQuotes) {
		return names
	}
	return sliceops.Map(names, func(name string) string { return `"` + strings.ReplaceAll(Guard(name), `"`, `""`) + `"` })
}

func needsQuotes(name string) bool {
	v := cell.Parse([]byte(name))
	return v.Kind != cell.Word || v.IsCode() ||
		strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.' })
}

// LegacyWarning is for a text that had bytes which are not UTF-8.
func LegacyWarning(example string) string {
	return "text that is not UTF-8 was read as Windows-1252, as in " + message.Quote(example) + "; if that is wrong, save the file as UTF-8"
}
