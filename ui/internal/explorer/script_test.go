package explorer

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"isinglass/presets"
)

// scriptKeys returns the keys of each minute of the script in docs/teaching.md.
func scriptKeys(t *testing.T) (minutes [][]string) {
	page, err := os.ReadFile("../../../docs/teaching.md")
	if err != nil {
		t.Fatal(err)
	}
	arrows := strings.NewReplacer("←", "left", "→", "right")
	times := map[string]int{"": 1, " five times": 5, " seven times": 7}
	for _, row := range regexp.MustCompile(`(?m)^\| \d \| (.*?) \|`).FindAllStringSubmatch(string(page), -1) {
		var keys []string
		for press := range strings.SplitSeq(row[1], ", ") {
			key, often, _ := strings.Cut(strings.TrimPrefix(press, "`"), "`")
			if times[often] == 0 {
				t.Fatalf("cannot play %q", press)
			}
			for range times[often] {
				keys = append(keys, arrows.Replace(key))
			}
		}
		minutes = append(minutes, keys)
	}
	return minutes
}

func TestTheTenMinuteScriptShowsWhatItSays(t *testing.T) {
	t.Parallel()
	// passing is what a minute shows on the way, and ending what it shows after its last key.
	wanted := []struct{ passing, ending string }{
		{ending: "objective = cost"},
		{ending: "The correlation is 0.1 or more in"},
		{ending: "False edges: PL 138"},
		{ending: "50 found 0 false 0 missed"},
		{ending: "keeps 300 of the 300 pairs"},
		{ending: "holds this parameter at exactly zero"},
		{passing: "touches a side of the diamond", ending: "touches a corner of the diamond"},
		{passing: "55% of their true size", ending: "99% of their true size"},
		{ending: "E least error"},
		{ending: "Look for where the count of edges levels off"},
	}
	minutes := scriptKeys(t)
	if len(minutes) != len(wanted) {
		t.Fatalf("the script has %d minutes", len(minutes))
	}
	u := start(t, quick("lattice", presets.Changes{}), trueColor, 120, 36).settle()
	for minute, keys := range minutes {
		var shown strings.Builder
		for _, key := range keys {
			shown.WriteString(u.keys(key).settle().text())
		}
		if !strings.Contains(shown.String(), wanted[minute].passing) {
			t.Errorf("minute %d never shows %q", minute, wanted[minute].passing)
		}
		u.sees(wanted[minute].ending)
	}
	u.keys("enter").settle().sees("You score", "EBIC")
}
