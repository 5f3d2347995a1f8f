package dataset

import (
	"fmt"
	"strings"
	"testing"
)

func TestDoubtfulSpellingsInDesignColumns(t *testing.T) {
	subject, weights, adjust := Options{Subject: "z"}, Options{Weights: "z"}, Options{Adjust: []string{"z"}}
	for _, c := range []struct {
		cells   string
		options Options
		want    string // a warning or the error, or empty for neither
	}{
		{"AB01 ab01 cd02", subject, `read "AB01" and "ab01" in "z" as different`},
		{"Ann Ann. Bob", subject, `read "Ann" and "Ann." in "z" as different`},
		{"AB01 AB02 007 7", subject, ""},
		{"north North south", adjust, `read "north" and "North" in "z" as the same`},
		{"Ctl Ctl. Case", Options{By: "z"}, `read "Ctl" and "Ctl." in "z" as different`},
		{"524 1.046 833", weights, `read "1.046" in "z" with a decimal point`},
		{"524 1.046 833", adjust, `read "1.046" in "z" with a decimal point`},
		{`524 "1,046" 833`, adjust, `read "1,046" in "z" with a decimal comma`},
		{"1.046 2.310 1", weights, ""},
		{"1.046 0.524 12", weights, ""},
		{"1.046.000 2.310.000 524", adjust, `read "1.046.000" in "z" as a category; if it is a number with thousands marks`},
		{`524 "1,046.5" 833`, weights, "if it has thousands marks"},
		{"1 1e308 2", weights, `Weights takes numbers up to 1e+100 in size, not "1e308", in line 3`},
	} {
		cells := strings.Fields(c.cells)
		table, err := Read(t.Context(), strings.NewReader(besideSpins(24, func(row int) string { return cells[row%len(cells)] })), c.options)
		got := fmt.Sprint(err)
		if err == nil {
			got = strings.Join(table.Warnings, " | ")
		}
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s gives %q, want %q", c.cells, got, c.want)
		}
	}
}
