package shell

import (
	"slices"

	"isinglass/presets"
)

// Reproduce returns the command line that gives an experiment. The subject is the
// words that by themselves give base, such as "--preset chain" or "report votes.csv".
// The last words are flags that are not settings of the experiment.
func Reproduce(subject []string, e, base presets.Experiment, zeroOne bool, last ...string) string {
	words := slices.Concat([]string{"isinglass"}, subject, e.ArgumentsFrom(base))
	if zeroOne {
		words = append(words, "--coding", "01")
	}
	return Join(append(words, last...)...)
}
