// Package dataset reads users' tables of binary data, and reads and writes
// fitted networks.
//
// Errors and warnings are single lines that are safe to print on a terminal.
// Where an option would help they name it, and package reading has that advice
// as data.
package dataset

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/infer"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// Table is a file read as spins.
type Table struct {
	// Names are unique, not empty and valid UTF-8, and x1..xN if the file has
	// none. They may hold escape codes; see Printable.
	Names []string
	// Codings has one entry a variable.
	Codings []Coding
	// Samples are in the order of the file. A missing cell is stored as -1.
	Samples *ising.Samples
	// Missing has the same rows as Samples, with a bit set for each missing
	// cell. It is nil unless Options.KeepMissing is set and a cell is missing.
	Missing *ising.Samples
	// Design says how the rows were collected, with an entry for each row of Samples.
	Design ising.Design
	// Groups is the column Options.By, always as categories. Its levels are sorted.
	Groups ising.Covariate
	// Warnings say what was left out or guessed.
	Warnings []string
	// Report says what became of each column, and has the warnings as data. It is
	// nil in a table that was not read from a file.
	Report *reading.Report

	designCells []infer.DesignCells
}

// Coding gives the values in the file that became -1 and +1. One of them is
// empty for a constant variable whose other value is unknown.
type Coding struct{ Minus, Plus string }

// CodingSummary says in one line which values became +1.
func (t *Table) CodingSummary() string {
	const shown = 3
	var codings []Coding
	users := map[Coding][]string{}
	variables := namesOrDefaults(t.Names, len(t.Codings))
	for i, c := range t.Codings {
		key := c.folded()
		if users[key] == nil {
			codings = append(codings, c)
		}
		users[key] = append(users[key], message.Quote(variables[i]))
	}
	slices.SortStableFunc(codings, func(a, b Coding) int { return cmp.Compare(len(users[b.folded()]), len(users[a.folded()])) })
	var parts []string
	for _, c := range codings[:min(len(codings), shown)] {
		var sides []string
		if c.Plus != "" {
			sides = append(sides, message.Shorten(c.Plus)+" is +1")
		}
		if c.Minus != "" {
			sides = append(sides, message.Shorten(c.Minus)+" is -1")
		}
		part := strings.Join(sides, ", ")
		if names := users[c.folded()]; len(names) > 2 && len(codings) > 1 {
			part += " in " + message.Plural(len(names), "variable")
		} else if len(codings) > 1 {
			part += " in " + message.List(names)
		}
		parts = append(parts, part)
	}
	if len(codings) > shown {
		parts = append(parts, "and "+message.Plural(len(codings)-shown, "other coding"))
	}
	return strings.Join(parts, "; ")
}

func (c Coding) folded() Coding { return Coding{strings.ToLower(c.Minus), strings.ToLower(c.Plus)} }

// WriteCSV writes the table as it was read: 1, -1 and NA under the names, after
// the file's columns of subjects, weights, groups and covariates. A row with a count
// is written that many times, unless that would pass 100 million cells; then the
// counts are a first column.
func (t *Table) WriteCSV(w io.Writer) error {
	if t.Samples == nil {
		return errors.New("the table has no samples to write")
	}
	if m := t.Missing; m != nil && (m.Rows() != t.Samples.Rows() || m.Spins() != t.Samples.Spins()) {
		return errors.New("the table's mask of missing cells has another size than its samples")
	}
	s := t.Samples
	if err := checkLength("the table has", len(t.Names), "name", s.Spins()); err != nil {
		return err
	}
	if len(t.designCells) > 0 && t.designCells[0].Rows() != s.Rows() {
		return errors.New("the table's samples are no longer the rows that its design columns describe")
	}
	const mostCells, fewestSpins = 100_000_000, 4 // a shorter line costs as much to read
	asHistogram := s.Total() > s.Rows() && s.Total() > mostCells/max(s.Spins(), fewestSpins)
	return writeSamples(w, t.Names, s, t.Missing, t.designCells, asHistogram)
}

// Diagnose warns of what makes a table hard to fit or its fit easy to misread.
// It returns at most one line for each kind of trouble.
func Diagnose(t *Table) []string { return sliceops.Map(t.Diagnosis(), reading.Note.Error) }

// Diagnosis is Diagnose with the remedies kept as data.
func (t *Table) Diagnosis() []reading.Note {
	if t == nil || t.Samples == nil {
		return nil
	}
	return diagnose(t.Samples, namesOrDefaults(t.Names, t.Samples.Spins()), cmp.Or(t.Report, &reading.Report{}))
}
