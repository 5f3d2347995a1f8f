package dataset

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"isinglass/engine/ising"
)

// besideSpins returns a table of two variables after a column z with the given cells.
func besideSpins(rows int, z func(row int) string) string {
	var table strings.Builder
	table.WriteString("z,a,b\n")
	for row := range rows {
		fmt.Fprintf(&table, "%s,%d,%d\n", z(row), row%2, row/3%2)
	}
	return table.String()
}

func TestFewNumbersAreCategoriesAsTheyAre(t *testing.T) {
	input := besideSpins(6, func(row int) string { return []string{"10", "2", "1"}[row%3] })
	want := []ising.Covariate{{Name: "z", Values: []float64{2, 1, 0, 2, 1, 0}, Levels: []string{"1", "2", "10"}}}
	for _, o := range []Options{{Categories: []string{"z"}}, {Adjust: []string{"1"}, Categories: []string{"z", "z"}}} {
		table := mustRead(t, input, o)
		if z := table.Report.Columns[0]; !reflect.DeepEqual(table.Design.Covariates, want) || z.Role != "covariate" || z.Covariate != "category" || z.Bins != 0 {
			t.Errorf("%+v gives %+v and %+v", o, table.Design.Covariates, z)
		}
	}
	if z := mustRead(t, input, Options{Adjust: []string{"z"}}).Report.Columns[0]; z.Covariate != "number" {
		t.Errorf("without Categories, z is a %q", z.Covariate)
	}
}

func TestManyNumbersAreCutAtQuantiles(t *testing.T) {
	for name, c := range map[string]struct {
		number    func(row int) int
		wantSizes []int
	}{
		"skewed":          {func(row int) int { return row * row }, slices.Repeat([]int{20}, 10)},
		"mostly least":    {func(row int) int { return max(row, 109) }, append([]int{110}, slices.Repeat([]int{10}, 9)...)},
		"mostly greatest": {func(row int) int { return min(row, 30) }, []int{20, 10, 170}},
	} {
		const rows = 200
		shuffled := func(row int) int { return c.number(row * 77 % rows) }
		table := mustRead(t, besideSpins(rows, func(row int) string { return fmt.Sprint(shuffled(row)) }), Options{Categories: []string{"z"}})
		z := table.Design.Covariates[0]
		sizes := make([]int, len(z.Levels))
		for row, bin := range z.Values {
			sizes[int(bin)]++
			var place, least, greatest int
			_, err := fmt.Sscanf(z.Levels[int(bin)], "bin %d (%d to %d)", &place, &least, &greatest)
			if err != nil || shuffled(row) < least || shuffled(row) > greatest {
				t.Fatalf("%s: %d is in %q", name, shuffled(row), z.Levels[int(bin)])
			}
		}
		if !slices.Equal(sizes, c.wantSizes) || table.Report.Columns[0].Bins != len(sizes) || !slices.IsSorted(z.Levels) {
			t.Errorf("%s: the bins %q hold %v rows, and the report has %d", name, z.Levels, sizes, table.Report.Columns[0].Bins)
		}
	}
}

func TestEachSubjectIsACategory(t *testing.T) {
	const subjects = 500
	id := func(row int) string { return strings.Replace(fmt.Sprint(row/2), "499", "007", 1) }
	long := "row,z,item,x\n"
	for row := range 2 * subjects {
		long += fmt.Sprintf("%d,%s,a,%d\n%[1]d,%[2]s,b,%[4]d\n", row, id(row), row%2, row/3%2)
	}
	for input, shape := range map[string][]string{besideSpins(2*subjects, id): nil, long: {"row", "item", "x"}} {
		table := mustRead(t, input, Options{Long: shape, Subject: "z", Categories: []string{"z"}, NA: []string{"9"}})
		z := table.Design.Covariates[0]
		if len(z.Levels) != subjects || len(z.Values) != 2*subjects || len(table.Report.Columns) != 3 {
			t.Fatalf("%d levels in %d rows, and %d columns", len(z.Levels), len(z.Values), len(table.Report.Columns))
		}
		for row, level := range z.Values {
			if z.Levels[int(level)] != id(row) {
				t.Fatalf("subject %s is in the category %s", id(row), z.Levels[int(level)])
			}
		}
	}
}
