// Package reading describes how package dataset read a file: what became of
// each column, what was left out or guessed, and which options would mend it.
package reading

import (
	"strings"

	"isinglass/engine/internal/message"
)

// Note is a warning, or the reason for a refusal. It keeps its remedies as
// data, so that each program can word them in its own terms.
type Note struct {
	// Option is the field of dataset.Options that the note finds fault with, if
	// any. Text then continues a sentence that starts with the option's name.
	Option string
	// Text is one line that is safe to print on a terminal.
	Text string
	// Remedies are alternatives, each of which has read the start of the file. For a
	// refusal, the one that loses least is first.
	Remedies []Remedy
}

// Remedy is a change of options that answers a note.
type Remedy struct {
	// When says in which case it is right, as in "if 99 means missing".
	When string
	// Settings go together.
	Settings []Setting
}

// Setting is a new value for one field of dataset.Options.
type Setting struct {
	// Option is the name of the field.
	Option string
	// Values are the entries of a list, or else one value, such as "median",
	// "5" or "true". They are the file's own text; see dataset.Printable.
	Values []string
}

// Error words the note for a Go programmer.
func (n Note) Error() string {
	text := strings.TrimSpace(n.Option + " " + n.Text)
	for _, remedy := range n.Remedies {
		var settings []string
		for _, s := range remedy.Settings {
			value := message.List(message.QuoteAll(s.Values))
			if value == `"true"` || value == `"false"` {
				value = s.Values[0]
			}
			settings = append(settings, s.Option+" to "+value)
		}
		text += "; " + remedy.When + ", set " + strings.Join(settings, " and ")
	}
	return text
}
