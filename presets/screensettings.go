package presets

import (
	"fmt"
	"slices"
	"strings"

	"isinglass/engine"
)

// screenSettings say how the explorer shows the run.
var screenSettings = []setting{
	declare[string]{
		about: about{key: "view", on: onExplorer, placeholder: "V", help: "first view: " + strings.Join(Views(), ", "), choices: Views()},
		at:    func(e *Experiment) *string { return &e.Screen.View },
	},
	declare[string]{
		about: about{key: "map", choices: Maps()},
		at:    func(e *Experiment) *string { return &e.Screen.Map },
	},
	declare[string]{
		about: about{
			key: "layout", on: onChoosing, placeholder: "force|ring", choices: []string{"force", "ring"}, optional: true,
			help: "where graphs put the variables (default force)",
		},
		at: func(e *Experiment) *string { return &e.Arrangement.Layout },
	},
	declare[string]{
		about: about{
			key: "order", on: onChoosing, placeholder: "cluster|file", choices: []string{"cluster", "file"}, optional: true,
			help: "the order of a matrix's rows (default: cluster for a FILE)",
		},
		at: func(e *Experiment) *string { return &e.Arrangement.Order },
	},
	declare[[]int]{
		about: about{key: "cursor"},
		get:   func(e Experiment) []int { return []int{e.Screen.Cursor.I + 1, e.Screen.Cursor.J + 1} },
		set:   setCursor,
	},
	declare[[]int]{
		about: about{key: "partner", optional: true},
		get:   partnerOf,
		set:   setPartner,
	},
	declare[bool]{
		about: about{key: "paused", on: onExplorer, help: "start paused", passing: true},
		at:    func(e *Experiment) *bool { return &e.Screen.Paused },
	},
	declare[int]{
		about: about{key: "pace", on: onExplorer, placeholder: "N", help: "steps a second; 0 does not wait", passing: true},
		at:    func(e *Experiment) *int { return &e.Screen.Pace },
		check: checkPace,
	},
}

func setCursor(d *draft, spins []int) error {
	if len(spins) != 2 || slices.Min(spins) < 1 {
		return refuse("cursor", "must be two spins counted from 1, such as [1, 2]")
	}
	d.Screen.Cursor = engine.Pair{I: spins[0] - 1, J: spins[1] - 1}
	return nil
}

func partnerOf(e Experiment) []int {
	if pair := e.Arrangement.Partner; pair.I != pair.J {
		return []int{pair.I + 1, pair.J + 1}
	}
	return nil
}

func setPartner(d *draft, spins []int) error {
	if len(spins) != 2 || slices.Min(spins) < 1 || spins[0] == spins[1] {
		return refuse("partner", "must be two different spins counted from 1, such as [1, 3]")
	}
	d.Arrangement.Partner = engine.Pair{I: spins[0] - 1, J: spins[1] - 1}
	return nil
}

func checkPace(pace int) string {
	if pace < 0 {
		return fmt.Sprintf("must be steps a second, or 0 for no waiting, not %d", pace)
	}
	return ""
}
