// Package label shortens variables' names, and places them so that none collide.
package label

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"isinglass/engine/dataset"
)

const ellipsis = "…"

func widthOf(text string) int { return ansi.StringWidthWc(text) }

// Shorten returns the names in at most width terminal cells each. A name that
// fits is kept whole. Any other keeps its negations, its signs and the words that
// tell it from the rest, and never part of a number. Where they do not fit, its
// label is its Code. Names that differ get labels that differ, if the width can
// hold their codes.
func Shorten(names []string, width int) []string {
	labels := slices.Clone(names)
	if !slices.ContainsFunc(names, func(name string) bool { return widthOf(name) > width }) {
		return labels
	}
	index := indexWords(names)
	for i, name := range names {
		if widthOf(name) > width {
			labels[i] = index.shorten(i, width)
		}
	}
	// Words do not help where ids differ late within their digits.
	for _, group := range clashes(names, labels) {
		shared := sharedStart(names, group)
		for _, i := range group {
			if widthOf(names[i]) > width && identifier.MatchString(names[i]) {
				labels[i] = cmp.Or(from(names[i], shared, width), labels[i])
			}
		}
	}
	for _, group := range clashes(names, labels) {
		for _, i := range group {
			if widthOf(names[i]) <= width {
				continue
			}
			room := width - len(Code(i))
			if labels[i] = index.shorten(i, room) + Code(i); room < 2 {
				labels[i] = ""
			}
		}
	}
	for i, label := range labels {
		if strings.Trim(label, ellipsis) == "" && widthOf(names[i]) > width {
			labels[i] = cut(Code(i), width)
		}
	}
	return labels
}

// identifier matches a name such as ENSG00000141510. Its digits are part of a code, and not a number that the
// reader needs to see whole.
var identifier = regexp.MustCompile(`^\pL+\pN{6,}$`)

// Code stands for name i where no label can keep its meaning.
func Code(i int) string { return "#" + strconv.Itoa(i+1) }

// HasCode reports whether label i stands for its name by a code, and so needs a key.
func HasCode(names, labels []string, i int) bool {
	return labels[i] != names[i] && strings.HasSuffix(labels[i], Code(i))
}

// InText returns the names for sentences and tables: safe to print, and whole
// unless they are longer than any question.
func InText(names []string) []string {
	const longest = 300
	printable := make([]string, len(names))
	for i, name := range names {
		printable[i] = dataset.Printable(name)
	}
	return Shorten(printable, longest)
}

// cut drops the end of a text that is too wide.
func cut(text string, width int) string {
	if width < 1 {
		return ""
	}
	return ansi.TruncateWc(text, width, ellipsis)
}

// clashes returns the groups of different names that have one label.
func clashes(names, labels []string) (groups [][]int) {
	holders := map[string][]int{}
	for i, label := range labels {
		holders[label] = append(holders[label], i)
	}
	for _, group := range holders {
		if slices.ContainsFunc(group, func(i int) bool { return names[i] != names[group[0]] }) {
			groups = append(groups, group)
		}
	}
	return groups
}

// sharedStart returns how many letters the group's names begin with in common.
func sharedStart(names []string, group []int) int {
	shared := []rune(names[group[0]])
	for _, i := range group {
		for !strings.HasPrefix(names[i], string(shared)) {
			shared = shared[:len(shared)-1]
		}
	}
	return len(shared)
}

// from shows a name from a letter on, and as much before it as has room.
func from(name string, start, width int) string {
	letters := []rune(name)
	for start > 0 && widthOf(string(letters[start-1:])) < width {
		start--
	}
	if start == 0 {
		return ""
	}
	return cutBetweenNumbers(ellipsis+string(letters[start:]), width)
}
