package dataset

import (
	"cmp"

	"isinglass/engine/dataset/internal/diagnose"
	"isinglass/engine/dataset/internal/slice"
	"isinglass/engine/dataset/reading"
)

// Diagnose warns of what makes a table hard to fit or its fit easy to misread.
// It returns at most one line for each kind of trouble.
func Diagnose(t *Table) []string { return slice.Map(t.Diagnosis(), reading.Note.Error) }

// Diagnosis is Diagnose with the remedies kept as data.
func (t *Table) Diagnosis() []reading.Note {
	if t == nil || t.Samples == nil {
		return nil
	}
	return diagnose.Notes(t.Samples, namesOrDefaults(t.Names, t.Samples.Spins()), cmp.Or(t.Report, &reading.Report{}))
}
