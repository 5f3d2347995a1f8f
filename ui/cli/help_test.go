package cli

import (
	"strings"
	"testing"

	"isinglass/presets"
)

func TestHelpGroupsEveryFlagAndLeadsWithTheCommonOnes(t *testing.T) {
	help := run("", "--help").ok(t).stdout
	rest := help
	for _, next := range []string{"Common flags:", "--preset NAME", "--lambda X", "The model", "--side L", "Fitting", "--ridge", "The screen", "--theme", "Reading a FILE", "--transpose", "Other flags:", "--threads"} {
		var found bool
		if _, rest, found = strings.Cut(rest, next); !found {
			t.Fatalf("%q is missing or out of order:\n%s", next, help)
		}
	}
	for _, flag := range presets.Flags("explorer") {
		if count := strings.Count(help, "\n      --"+flag.Name+" "); count != 1 {
			t.Errorf("--%s is listed %d times", flag.Name, count)
		}
	}
}
