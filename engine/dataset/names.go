package dataset

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"isinglass/engine/dataset/internal/cell"
)

// DefaultNames returns x1..xN.
func DefaultNames(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = defaultName(i)
	}
	return names
}

func defaultName(i int) string { return "x" + strconv.Itoa(i+1) }

// uniqueNames fills in empty names and numbers repeated ones, as in a, a_2. A
// name that was unique is never changed. It also returns the repeated names.
func uniqueNames(given []string) (names, repeated []string) {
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
			repeated = append(repeated, quote(name))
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

// guardName keeps a name from acting as a formula in a spreadsheet or as a
// command in a terminal. Such a name gets a leading apostrophe, and escapes
// for its control codes and backslashes. readName undoes this.
func guardName(name string) string {
	start := strings.TrimLeft(name, "'")
	formula := start != "" && strings.ContainsRune("=+-@", rune(start[0]))
	looksGuarded := start != name && (strings.Contains(name, `\`) || strings.TrimSpace(start) != start)
	if !formula && !looksGuarded && Printable(name) == name && strings.TrimSpace(name) == name {
		return name
	}
	text := Printable(strings.ReplaceAll(name, `\`, `\\`))
	if last, size := utf8.DecodeLastRuneInString(text); unicode.IsSpace(last) {
		text = text[:len(text)-size] + escape(string(last))
	}
	return "'" + text
}

// readName returns the name in a header cell.
func readName(raw []byte) string {
	text := cell.Text(raw)
	if escaped, ok := strings.CutPrefix(text, "'"); ok {
		name, err := strconv.Unquote(`"` + strings.ReplaceAll(escaped, `"`, `\"`) + `"`)
		if err == nil && utf8.ValidString(name) && guardName(name) == text {
			return name
		}
	}
	return text
}
