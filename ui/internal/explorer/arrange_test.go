package explorer

import (
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/presets"
)

// twoGroups returns an experiment on data whose even variables go together, as do the odd ones.
func twoGroups(t *testing.T, names []string) presets.Experiment {
	truth := ising.NewModel(len(names))
	for i := range names {
		for j := i % 2; j < i; j += 2 {
			truth.Theta[truth.Index(i, j)] = 2 / float64(len(names))
		}
	}
	e := dataFrom(t, truth, 1500, names)
	return must(presets.Changes{Lambda: new(0.1), Pace: new(0), Solver: new("fast")}.Apply(e))
}

var animalsAndFruit = strings.Fields("ant fig bee yam cow pea dog nut elk oat fox rye hen soy owl tea")

// topDown returns the spins in the order of the rows that name them.
func (u user) topDown(names []string) []int {
	spins, rows := make([]int, len(names)), make([]int, len(names))
	for i, name := range names {
		spins[i] = i
		_, rows[i] = u.find(name)
	}
	slices.SortFunc(spins, func(a, b int) int { return rows[a] - rows[b] })
	return spins
}

func TestMapsAreOrderedByClusterAndTheCursorFollows(t *testing.T) {
	// Eight spins get square pixels, and sixteen tall ones.
	for count, width := range map[int]int{8: 120, 16: 100} {
		names := animalsAndFruit[:count]
		u := start(t, twoGroups(t, names), trueColor, width, 36).settle()
		order := u.topDown(names)
		for rank, i := range order[:count/2] {
			if i%2 != order[0]%2 {
				t.Fatalf("row %d is of the other group:\n%s", rank, u.text())
			}
		}

		x, y := u.find(names[order[2]])
		u.Update(tea.MouseClickMsg{X: x + len("ant "), Y: y, Button: tea.MouseLeft})
		if want := (engine.Pair{I: order[2], J: order[0]}); u.screen.Cursor != want {
			t.Errorf("a click chose %v, not %v", u.screen.Cursor, want)
		}
		if want := (engine.Pair{I: order[3], J: order[1]}); u.keys("c down right").screen.Cursor != want {
			t.Errorf("the arrows led to %v, not %v", u.screen.Cursor, want)
		}
		u.sees(names[order[3]] + "▶")
		if order := u.keys("O").topDown(names); !slices.IsSorted(order) {
			t.Errorf("the file's order is %v", order)
		}
	}
}

func TestTheGraphHoldsStillAndIsSharedByTheLanes(t *testing.T) {
	names := animalsAndFruit[:10]
	u := start(t, twoGroups(t, names), trueColor, 120, 36).keys("3").settle()
	nodes := func() (cells [][2]int) {
		for y, line := range strings.Split(u.text(), "\n")[2:] {
			for x, glyph := range []rune(line) {
				if glyph == '●' {
					cells = append(cells, [2]int{x, y})
				}
			}
		}
		return cells
	}
	before := nodes()
	for _, cell := range before {
		if len(before) != 20 || cell[0] < 60 && !slices.Contains(before, [2]int{cell[0] + 61, cell[1]}) {
			t.Fatalf("the lanes differ:\n%s", u.text())
		}
	}
	u.sees(names...).sees("2 clusters")
	if u.keys("right right right down").settle(); !slices.Equal(nodes(), before) {
		t.Errorf("λ or D moved the spins:\n%s", u.text())
	}
	if u.keys("R").sees(names...); slices.Equal(nodes(), before) {
		t.Error("there is no ring")
	}
	if command := u.keys("O").reproduction(); !strings.Contains(command, "--layout ring --order file") {
		t.Errorf("the command is %s", command)
	}
}

func TestLongNamesKeepWhatDiffersInEveryView(t *testing.T) {
	var names []string
	for _, feeling := range []string{"tired", "sad", "tense", "calm"} {
		names = append(names, "In the past two weeks, did you feel - "+feeling)
	}
	u := start(t, twoGroups(t, names), trueColor, 80, 24)
	for _, keys := range []string{"1", "2", "3", "R", "7"} {
		if text := u.keys(keys).settle().sees("tired", "sad").text(); strings.Contains(text, "In the") {
			t.Errorf("the shared stem is shown:\n%s", text)
		}
	}
}
