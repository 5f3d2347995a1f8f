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
