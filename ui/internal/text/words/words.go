// Package words phrases counts and keys for the screen, the commands and the figures.
package words

import (
	"cmp"
	"fmt"
	"strings"
)

// Count returns a number with a regular noun: "1 edge", "2 edges".
func Count(number int, noun string) string {
	if number != 1 {
		noun += "s"
	}
	return fmt.Sprint(number, " ", noun)
}

var arrows = map[string]string{"left": "←", "right": "→", "up": "↑", "down": "↓"}

// Key returns a key's name as the screen shows it: "←" for "left".
func Key(name string) string { return cmp.Or(arrows[name], name) }

// List joins items as in "a, b and c".
func List(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}
