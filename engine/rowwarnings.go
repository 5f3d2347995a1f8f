package engine

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"isinglass/engine/dataset"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/fit"
	"isinglass/engine/internal/message"
	"isinglass/engine/internal/timeline"
)

// orderWarning names both causes of rows that resemble their neighbours, since the data cannot tell which it is.
func orderWarning(table *dataset.Table) []reading.Note {
	samples, design := table.Samples, table.Design
	if len(table.Groups.Levels) > 1 {
		// A file is often sorted by the groups that are compared, and that is no cause for a warning.
		design.Covariates = append(slices.Clip(design.Covariates), table.Groups)
	}
	effective, alike := fit.RowsAlike(samples, design)
	if !alike {
		return nil
	}
	return []reading.Note{{
		Text: fmt.Sprintf("neighbouring rows are alike. That does no harm if the file is only sorted. "+
			"Otherwise its %d rows are worth about %.0f independent ones, and many edges may be false", samples.Total(), effective),
		Remedies: []reading.Remedy{
			{When: "if they are in time order", Settings: []reading.Setting{{Option: "Series", Values: []string{"true"}}}},
			{When: "if several come from each subject", Settings: []reading.Setting{{Option: "Subject", Values: []string{"COLUMN"}}}},
		},
	}}
}

// designWarnings says what the options for the rows leave wrong, and what would mend it.
func designWarnings(ctx context.Context, table *dataset.Table, o dataset.Options) (notes []reading.Note) {
	const leastKept = 0.1
	found, err := fit.CheckDesign(ctx, table.Samples, table.Design, table.Groups)
	if err != nil {
		return nil // the fit refuses such a design itself
	}
	warnOfCause := func(cause, when, entry string) {
		categories := reading.Setting{Option: "Categories", Values: append(slices.Clone(o.Categories), entry)}
		notes = append(notes, reading.Note{
			Text:     cause + ". That moves the variables together, so many edges may be false",
			Remedies: []reading.Remedy{{When: when, Settings: []reading.Setting{categories}}},
		})
	}
	if found.Subjects {
		warnOfCause("the subjects in "+message.Quote(o.Subject)+" differ in their overall level", "to adjust for each subject's level", o.Subject)
	}
	if found.Drift {
		warnOfCause("the overall level drifts over time", "to adjust for each tenth of the series", timeline.Name)
	}
	for _, name := range found.Curved {
		if name != timeline.Name || !found.Drift {
			warnOfCause("the covariate "+message.Quote(name)+" was fitted as a straight line, and its effect is not one", "to fit any shape", entryOf(name, table))
		}
	}
	for _, name := range found.Derived {
		notes = append(notes, reading.Note{Text: "the covariate " + message.Quote(name) + " is nearly a function of the variables, as their total is. " +
			"If it was computed from them, do not adjust for it: that gives negative edges that are false"})
	}
	if found.WeightsKeep < leastKept {
		notes = append(notes, reading.Note{Option: "Weights", Text: fmt.Sprintf("names %s, whose largest weights leave only %.2g%% of the rows' evidence, "+
			"so most edges will be missed; check those weights, and cap them if they are right", message.Quote(o.Weights), 100*found.WeightsKeep)})
	}
	return notes
}

// entryOf returns how an option names a covariate. The name of a column that has none in the file ends in its position.
func entryOf(name string, table *dataset.Table) string {
	for _, column := range table.Report.Columns {
		if position := strconv.Itoa(column.Position); column.Name == "" && strings.HasSuffix(name, " "+position) {
			return position
		}
	}
	return name
}
