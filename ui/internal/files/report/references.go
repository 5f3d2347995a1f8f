package report

import (
	_ "embed"
	"strings"
)

// bibliography has a line for each work, in the order of the authors: how a text cites it, a bar, and the reference.
//
//go:embed references.txt
var bibliography string

// referencesOf lists the works that a text cites.
func referencesOf(text string) (references []string) {
	for line := range strings.Lines(bibliography) {
		if citation, reference, _ := strings.Cut(strings.TrimSpace(line), " | "); strings.Contains(text, citation) {
			references = append(references, reference)
		}
	}
	return references
}
