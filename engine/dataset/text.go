package dataset

import (
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/internal/message"
)

// Printable makes text safe for a terminal. Control codes, line breaks,
// direction overrides and invalid UTF-8 become visible escapes such as \x1b.
// Applying it twice changes nothing more.
func Printable(text string) string { return message.Printable(text) }

// DefaultNames returns x1..xN.
func DefaultNames(n int) []string { return naming.Defaults(max(n, 0)) }

// namesOrDefaults supplies x1..xN to a table or network that was made without names.
func namesOrDefaults(names []string, spins int) []string {
	if len(names) < spins {
		return DefaultNames(spins)
	}
	return names
}
