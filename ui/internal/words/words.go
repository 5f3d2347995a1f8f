// Package words phrases counts for the screen, the commands and the figures.
package words

import "fmt"

// Count returns a number with a regular noun: "1 edge", "2 edges".
func Count(number int, noun string) string {
	if number != 1 {
		noun += "s"
	}
	return fmt.Sprint(number, " ", noun)
}
