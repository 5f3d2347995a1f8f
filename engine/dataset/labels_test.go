package dataset

import (
	"slices"
	"strings"
	"testing"
)

func TestCodesWithLabelsUnderEverySeparator(t *testing.T) {
	for _, labels := range [][2]string{
		{"1 = Yes", "0 = No"}, {"1. Yes", "2. No"}, {"(1) Yes", "(0) No"}, {"1 - present", "0 - absent"},
		{"1_yes", "0_no"}, {"1 Yes", "0 No"}, {"1, Yes", "0, No"}, {"1: employed", "2: unemployed"}, {"1 = Yes, often", "2 = No, never"},
	} {
		for _, separator := range []string{",", ";", "\t", "|"} {
			if strings.Contains(labels[0], separator) {
				continue
			}
			rows := with(longBody, ",", separator, "1", labels[0], "0", labels[1])
			header := with("a,b,c\n", ",", separator)
			wants := map[string]string{header + rows: longNamed, "A study of three signs\n" + header + rows: longNamed}
			if !strings.Contains(labels[0], ",") {
				wants[rows] = "x1,x2,x3" + longSpins
			}
			for input, want := range wants {
				table := mustRead(t, input, Options{})
				if got := picture(table); got != want || strings.Contains(strings.Join(table.Warnings, " "), "guessed") {
					t.Errorf("%.70q gives %.40q and %q", input, got, table.Warnings)
				}
			}
		}
	}
}

// inColumns writes longBody with a +1 and a -1 of its own for each column.
func inColumns(labels [3][2]string) string {
	table := "a,b,c\n"
	for _, line := range strings.Fields(longBody) {
		cells := strings.Split(line, ",")
		for i := range cells {
			cells[i] = with(cells[i], "1", labels[i][0], "0", labels[i][1])
		}
		table += strings.Join(cells, ",") + "\n"
	}
	return table
}

func TestSignsFollowTheOtherColumns(t *testing.T) {
	for _, c := range []struct {
		labels  [3][2]string
		guessed []string
	}{
		{[3][2]string{{"Bus", "Not selected"}, {"None of the above", "Not selected"}, {"No car", "Not selected"}}, nil},
		{[3][2]string{{"Bus", "0"}, {"None of the above", "0"}, {"No car", "0"}}, nil},
		{[3][2]string{{"Bus", "Left blank"}, {"Train", "Left blank"}, {"Bike", "Left blank"}}, []string{"a", "b", "c"}},
		{[3][2]string{{"Severe", "None"}, {"Severe", "Mild"}, {"Mild", "None"}}, []string{"b"}},
		{[3][2]string{{"b", "n"}, {"S", "N"}, {"y", "n"}}, []string{"a", "b"}},
		{[3][2]string{{"w", "c"}, {"w", "e"}, {"yes", "N"}}, []string{"a", "b"}},
	} {
		table := mustRead(t, inColumns(c.labels), Options{})
		var guessed []string
		for _, column := range table.Report.Columns {
			if column.Guessed {
				guessed = append(guessed, column.Name)
			}
		}
		if picture(table) != longNamed || !slices.Equal(guessed, c.guessed) {
			t.Errorf("%q gives %q, and guesses %q", c.labels, table.Codings, guessed)
		}
	}
}
