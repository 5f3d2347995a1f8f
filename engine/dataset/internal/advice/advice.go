// Package advice builds the notes that reading a file leaves.
package advice

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// Note returns a note with the remedies that have settings, so that a caller
// can pass the zero Remedy for one that does not apply.
func Note(text string, remedies ...reading.Remedy) reading.Note {
	applies := func(r reading.Remedy) bool { return len(r.Settings) > 0 }
	return reading.Note{Text: message.Printable(text), Remedies: sliceops.Filter(remedies, applies)}
}

// About returns a note that finds fault with an option.
func About(option, text string, remedies ...reading.Remedy) reading.Note {
	note := Note(text, remedies...)
	note.Option = option
	return note
}

// Set returns the remedy of giving an option these values, or the zero Remedy
// if there are none.
func Set(when, option string, values ...string) reading.Remedy {
	if len(values) == 0 {
		return reading.Remedy{}
	}
	return reading.Remedy{When: message.Printable(when), Settings: []reading.Setting{{Option: option, Values: values}}}
}

// Both joins two remedies into one. Either may be the zero Remedy. Where both set
// an option, the second wins.
func Both(a, b reading.Remedy) reading.Remedy {
	switch {
	case len(a.Settings) == 0:
		return b
	case len(b.Settings) == 0:
		return a
	}
	settings := slices.DeleteFunc(slices.Clone(a.Settings), func(s reading.Setting) bool { return Sets(b, s.Option) })
	return reading.Remedy{When: a.When + " and " + strings.TrimPrefix(b.When, "if "), Settings: append(settings, b.Settings...)}
}

// Sets reports whether a remedy sets any of the options.
func Sets(remedy reading.Remedy, options ...string) bool {
	return slices.ContainsFunc(remedy.Settings, func(s reading.Setting) bool { return slices.Contains(options, s.Option) })
}

// KeepRows is the remedy for rows that were taken for something other than samples.
func KeepRows() reading.Remedy { return Set("to read every row as a sample", "KeepRows", "true") }

// Turn is the remedy for a table that lies on its side.
func Turn(transposed bool) reading.Remedy {
	if transposed {
		return Set("if the variables are in columns", "Transpose", "false")
	}
	return Set("if the variables are in rows", "Transpose", "true")
}

// Choose returns the entries of Options.Columns that select the columns for
// which keep is true, as ranges where it can.
func Choose(columns []reading.Column, keep func(i int) bool) []string {
	names, sharing := map[string]bool{}, map[int]int{}
	for _, c := range columns {
		names[c.Name] = true
		sharing[c.Position]++
	}
	hasOwnPosition := func(i int) bool { return sharing[columns[i].Position] == 1 }

	var entries []string
	for i := 0; i < len(columns); i++ {
		if !keep(i) {
			continue
		}
		if !hasOwnPosition(i) {
			entries = append(entries, columns[i].Name)
			continue
		}
		from := columns[i].Position
		for i+1 < len(columns) && keep(i+1) && hasOwnPosition(i+1) {
			i++
		}
		entry := strconv.Itoa(from)
		// A name would win over a lone position.
		if to := columns[i].Position; to > from || names[entry] {
			entry = fmt.Sprintf("%d-%d", from, to)
		}
		entries = append(entries, entry)
	}
	return entries
}
