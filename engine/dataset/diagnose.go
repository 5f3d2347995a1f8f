package dataset

import (
	"isinglass/engine/dataset/internal/diagnose"
	"isinglass/engine/dataset/reading"
)

// Diagnose warns of what makes a table hard to fit or its fit easy to misread.
// It returns at most one line for each kind of trouble.
func Diagnose(t *Table) []string { return worded(t.Diagnosis()) }

// Diagnosis is Diagnose with the remedies kept as data.
func (t *Table) Diagnosis() []reading.Note {
	if t == nil || t.Samples == nil {
		return nil
	}
	report := t.Report
	if report == nil {
		report = &reading.Report{}
	}
	return diagnose.Notes(t.Samples, t.names(t.Samples.Spins()), report)
}

func worded(notes []reading.Note) []string {
	var lines []string
	for _, note := range notes {
		lines = append(lines, note.Error())
	}
	return lines
}
