package export

import (
	"fmt"
	"slices"
	"strings"

	"isinglass/engine/dataset"
	"isinglass/engine/ising"
	"isinglass/ui/internal/text/words"
)

// RowsAre says in a phrase what the design claims of the rows, leaving out covariates.
// It is empty for a simple sample.
func (r Result) RowsAre() string {
	var phrases []string
	if r.Design.Series {
		phrases = append(phrases, "in time order")
	}
	if subjects := r.Subjects(); subjects > 0 {
		phrases = append(phrases, "from "+words.Count(subjects, "subject"))
	}
	if r.Design.Weights != nil {
		phrases = append(phrases, "weighted")
	}
	return words.List(phrases)
}

// Subjects counts the design's subjects.
func (r Result) Subjects() int {
	return len(slices.Compact(slices.Sorted(slices.Values(r.Design.Subjects))))
}

// AdjustedFor lists the covariates' names, safe to print. It is empty if there are none.
func (r Result) AdjustedFor() string {
	var names []string
	for _, c := range r.Design.Covariates {
		names = append(names, dataset.Printable(c.Name))
	}
	return words.List(names)
}

// CovariateMeans says at which values of the covariates a model's fields hold.
func CovariateMeans(effects []ising.Effect) string {
	var values []string
	for _, e := range effects {
		if name := dataset.Printable(e.Name); e.Level == "" {
			values = append(values, fmt.Sprintf("%s = %.4g", name, e.Mean))
		} else {
			values = append(values, fmt.Sprintf("%s = %.3g%% %s", name, 100*e.Mean, dataset.Printable(e.Level)))
		}
	}
	return strings.Join(values, ", ")
}
