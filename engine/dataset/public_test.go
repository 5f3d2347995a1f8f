package dataset

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// publicFile returns the path of a data set that is kept outside the repository.
func publicFile(t *testing.T, name string) string {
	const folder = "../../../shared/data"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the public data sets are absent")
	}
	return filepath.Join(folder, name)
}

func TestPublicData(t *testing.T) {
	for _, c := range []struct {
		file           string
		options        Options
		spins, samples int
		first, message string
	}{
		{"SCOTUS_n9_N895_Data.dat", Options{}, 9, 895, "x1", ""},
		{"house-votes-84.data", Options{}, 17, 232, "Class", "dropped 203 of 435"},
		{"Rehnquist.csv", Options{KeepMissing: true}, 9, 485, "Rehnquist", "kept 21 rows with 22 missing cells"},
		{"Senate106.csv", Options{Transpose: true, KeepMissing: true}, 102, 673, "SESSIONS", `"id", "statecode", "state", "member"`},
		{"Senate106.csv", Options{Transpose: true}, 0, 0, "", "KeepMissing to true"},
		{"ADHD.csv", Options{}, 19, 355, "group", ""},
		{"elat_testdata_1.dat", Options{Transpose: true}, 7, 2390, "x1", ""},
		{"elat_testdata_1.dat", Options{}, 0, 0, "", "Transpose to true"},
		{"lanl-histogram.csv", Options{Counts: true}, 9, 1_000_000, "x1", ""},
		{"lanl-histogram.csv", Options{}, 9, 503, "x1", "Counts"},
		{"libra-grid.csv", Options{}, 100, 5000, "x1", ""},
	} {
		t.Run(c.file, func(t *testing.T) {
			table, err := ReadFile(t.Context(), publicFile(t, c.file), c.options)
			if c.spins == 0 {
				wantError(t, err, c.message)
				return
			}
			check(t, err)
			if s := table.Samples; s.Spins() != c.spins || s.Total() != c.samples || table.Names[0] != c.first {
				t.Errorf("%d samples of %d spins, the first named %q", s.Total(), s.Spins(), table.Names[0])
			}
			if c.message == "" && len(table.Warnings) > 0 {
				t.Errorf("unexpected warnings: %q", table.Warnings)
			}
			wantText(t, strings.Join(table.Warnings, " "), c.message)
		})
	}
}

func TestPublicMatrix(t *testing.T) {
	network, err := ReadModel(publicFile(t, "lanl-truth.csv"))
	check(t, err)
	if m := network.Model; m.N != 9 || m.J(0, 1) != -0.2 || m.Fields()[1] != -0.4 {
		t.Errorf("got %v", m)
	}
}
