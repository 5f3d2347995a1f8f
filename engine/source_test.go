package engine

import (
	"slices"
	"strings"
	"testing"

	"isinglass/engine/dataset"
	"isinglass/engine/ising"
)

func TestTheTruthIsMatchedByName(t *testing.T) {
	truth := dataset.Network{Names: []string{"a", "b", "c"}, Model: ising.Model{N: 3, Theta: []float64{1, 2, 3, 4, 5, 6}}}
	if got := alignByName(truth, []string{"c", "a", "b"}).Theta; !slices.Equal(got, []float64{2, 3, 1, 6, 4, 5}) {
		t.Errorf("got %v", got)
	}
}

func TestTimeIsEachRowsPlaceInItsSubjectsSeries(t *testing.T) {
	const file = "id,a,b\nx,1,0\ny,0,1\nx,1,1\nx,0,0\ny,1,0\nx,0,1\n"
	for _, c := range []struct {
		options dataset.Options
		want    []float64
	}{
		{dataset.Options{Subject: "id", Adjust: []string{"@time"}}, []float64{0, 0, 0.25, 0.5, 0.5, 0.75}},
		{dataset.Options{Columns: []string{"a", "b"}, Categories: []string{"@time"}}, []float64{0, 1, 3, 5, 6, 8}},
	} {
		table, err := Source{File: "-", Options: c.options}.Read(t.Context(), strings.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		if got := table.Design.Covariates; len(got) != 1 || !slices.Equal(got[0].Values, c.want) {
			t.Errorf("%+v gives %v", c.options, got)
		}
	}
}
