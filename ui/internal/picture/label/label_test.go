package label

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func TestShortNamesKeepWhatDiffers(t *testing.T) {
	const stem = "In the past two weeks, did you feel - "
	for _, c := range []struct {
		width       int
		names, want []string
	}{
		{8, []string{"age", "sex"}, []string{"age", "sex"}},
		{22, []string{stem + "tired", stem + "sad", "age"}, []string{"…tired", "…sad", "age"}},
		{5, []string{stem + "tired", stem + "sad"}, []string{"tired", "…sad"}},
		{14, []string{"apples (tick all that apply)", "pears (tick all that apply)"}, []string{"apples…", "pears…"}},
		{14, []string{"before: how often were you tired", "after: how often were you tired", "before: how often were you sad", "after: how often were you sad"},
			[]string{"before…tired", "after…tired", "before…sad", "after…sad"}},
		{16, []string{stem + "tired of everything around you", stem + "afraid"}, []string{"…tired of…", "…afraid"}},
		{10, []string{"neuronInLayerFourLeft", "neuronInLayerFourRight"}, []string{"…Left", "…Right"}},
		{8, []string{"ENSG00000141510", "ENSG00000141511"}, []string{"…0141510", "…0141511"}},
		{7, []string{"过去两周你是否感到累", "过去两周你是否感到冷"}, []string{"…累", "…冷"}},
		{6, []string{"interrupt", "closeatt"}, []string{"inter…", "close…"}},
	} {
		if got := Shorten(c.names, c.width); !slices.Equal(got, c.want) {
			t.Errorf("in %d cells: %q, want %q", c.width, got, c.want)
		}
	}
}

func TestShortNamesFitAndDiffer(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	parts := []string{"a", "ab", "feel", " ", " - ", "_", "1", "10", "Week", "感", "é", "?", "aaaaaaaaaaaa"}
	for range 400 {
		var names []string
		for range 1 + rng.IntN(12) {
			var name strings.Builder
			for range 1 + rng.IntN(8) {
				name.WriteString(parts[rng.IntN(len(parts))])
			}
			names = append(names, name.String())
		}
		width := rng.IntN(20)
		labels := Shorten(names, width)
		for i, label := range labels {
			if widthOf(label) > width || widthOf(names[i]) <= width && label != names[i] {
				t.Fatalf("%q in %d cells is %q", names[i], width, label)
			}
			if twin := slices.Index(labels, label); width >= 3 && names[twin] != names[i] {
				t.Fatalf("%q and %q are both %q in %d cells", names[twin], names[i], label, width)
			}
		}
	}
}

func TestPlacedLabelsNeverCollide(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	board := Board{Bounds: r2.NewBox(0, 0, 100, 40)}
	var nodes []r2.Box
	for k := range 120 {
		nodes = append(nodes, Around(r2.Vec{X: float64(k%15*6) + 5*rng.Float64(), Y: float64(k/15*5) + 4*rng.Float64()}, r2.Vec{X: 1, Y: 1}))
		board.Reserve(nodes[k])
	}
	areas := slices.Clone(nodes)
	for k, node := range nodes {
		area, found := board.Place(node, r2.Vec{X: float64(len(fmt.Sprint("name ", k))), Y: 1})
		if !found {
			continue
		}
		for _, other := range areas {
			across := min(area.Max.X, other.Max.X) - max(area.Min.X, other.Min.X)
			up := min(area.Max.Y, other.Max.Y) - max(area.Min.Y, other.Min.Y)
			if min(across, up) > 1e-6 || area.Min.X < 0 || area.Max.X > 100 {
				t.Fatalf("label %d at %v meets %v or the edge", k, area, other)
			}
		}
		areas = append(areas, area)
	}
	if placed := len(areas) - len(nodes); placed < 100 {
		t.Errorf("only %d labels found room", placed)
	}
}

func TestShortNamesKeepTheirMeaning(t *testing.T) {
	// Each name, and what a label must have unless it is a code.
	cases := [][2]string{
		{"I am not satisfied with my relationships with friends", "not satisfied"},
		{"I do not feel safe walking alone in my neighbourhood at night", "not feel"},
		{"I feel safe walking alone in my neighbourhood during the day", ""},
		{"I don’t enjoy the things that I used to enjoy", "don’t enjoy"},
		{"Patient has never been prescribed an antidepressant", "never been"},
		{"Ich habe keine Freude an meiner Arbeit", "keine Freude"},
		{"Everything about the future seems hopeless", "hopeless"},
		{"<5 hours of sleep on a typical weekday night", "<5"},
		{">9 hours of sleep on a typical weekday night", ">9"},
		{"Drinks a day during the last year ≥ 3", "≥ 3"},
		{"-20% or worse change in household income", "-20%"},
		{"Household income below $25,000 last year", "below $25,000"},
		{"Tumour tested for the marker HER2-", "HER2-"},
		{"Respondent is aged 65+ at the interview", "65+"},
		{"1234.5678 grams", ""},
		{"questionnaireitem1050", ""},
	}
	var names []string
	for _, c := range cases {
		names = append(names, c[0])
	}
	numbers := regexp.MustCompile(`\d+([.,]\d+)*`)
	for width := 3; width < 60; width++ {
		labels := Shorten(names, width)
		for i, label := range labels {
			if label == Code(i) {
				if width >= 22 || !HasCode(names, labels, i) {
					t.Errorf("%q is a code in %d cells, or lacks its key", names[i], width)
				}
				continue
			}
			if !strings.Contains(label, cases[i][1]) || widthOf(label) > width {
				t.Errorf("%q in %d cells is %q", names[i], width, label)
			}
			for _, number := range numbers.FindAllString(strings.TrimSuffix(label, Code(i)), -1) {
				if !slices.Contains(numbers.FindAllString(names[i], -1), number) {
					t.Errorf("%q in %d cells is %q", names[i], width, label)
				}
			}
		}
	}
}

func TestNamesInTextAreWholeUnlessEndless(t *testing.T) {
	question := strings.Repeat("a long question ", 15)
	got := InText([]string{question, strings.Repeat("x", 20_000), "\x1b"})
	if got[0] != question || widthOf(got[1]) > 300 || got[2] != `\x1b` {
		t.Errorf("got %.400q", got)
	}
}
