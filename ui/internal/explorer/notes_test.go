package explorer

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/presets"
)

func TestTheNotesShowHowTheFileWasRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "survey.csv")
	rows := strings.Repeat("ctl,yes,0,1\nlow,no,1,1\nhigh,no,0,0\nctl,yes,1,NA\nlow,yes,1,0\n", 8)
	if err := os.WriteFile(path, []byte("group,tired,sad,calm\n"+rows), 0o600); err != nil {
		t.Fatal(err)
	}
	e := presets.ForData(engine.Source{File: path})
	e.Settings.Data = must(e.Source.Load(t.Context(), nil, 1, fit.Options{}))
	u := start(t, e, trueColor, 120, 36).settle()
	u.sees("--where group=ctl")
	u.keys("!").sees("--missing impute", "yes (24), no (16)", "yes is +1", "left out: more than two values", "32, from 40 rows")
}
