// Package label shortens variables' names, and places them so that none collide.
package label

import (
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"
)

const ellipsis = "…"

func widthOf(text string) int { return ansi.StringWidthWc(text) }

// Shorten returns the names in at most width terminal cells each. A name that
// fits is kept whole. Any other keeps the words that tell it from the rest, and
// names that differ get labels that differ, if the width can hold their number.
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
	// Words do not help where names differ late within one long word.
	for _, group := range clashes(names, labels) {
		shared := sharedStart(names, group)
		for _, i := range group {
			if widthOf(names[i]) > width {
				labels[i] = from(names[i], shared, width)
			}
		}
	}
	for _, group := range clashes(names, labels) {
		for _, i := range group {
			if widthOf(names[i]) > width {
				number := "#" + strconv.Itoa(i+1)
				labels[i] = cut(cut(labels[i], width-len(number))+number, width)
			}
		}
	}
	return labels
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
		return cut(name, width)
	}
	return cut(ellipsis+string(letters[start:]), width)
}
