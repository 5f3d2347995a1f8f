package shell

import (
	"slices"

	"isinglass/presets"
)

// Reproduce returns the arguments that give an experiment. The subject is the words
// that by themselves give base, such as "--preset chain" or "report votes.csv".
func Reproduce(subject []string, e, base presets.Experiment, zeroOne bool) []string {
	arguments := slices.Concat(subject, e.ArgumentsFrom(base))
	if zeroOne {
		arguments = append(arguments, "--coding", "01")
	}
	return arguments
}

// Command returns the program's command line with the arguments.
func Command(arguments []string) string { return Join(append([]string{"isinglass"}, arguments...)...) }
