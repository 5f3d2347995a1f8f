package explorer

import (
	"fmt"
	"slices"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine/dataset"
	"isinglass/engine/ising"
	"isinglass/presets"
	"isinglass/ui/internal/explorer/overlay"
	"isinglass/ui/internal/picture/textgrid"
)

// presetOrPanic is for built-in experiments, which the tests have all loaded.
func presetOrPanic(e presets.Experiment, err error) presets.Experiment {
	if err != nil {
		panic(err)
	}
	return e
}

// experimentItems offers built-in experiments, numbered from the first number.
func experimentItems(names []string, first int, load func(string) (presets.Experiment, error), start func(presets.Experiment)) (items []overlay.Item) {
	for k, name := range names {
		e := presetOrPanic(load(name))
		items = append(items, overlay.Item{Name: fmt.Sprint(first+k, " ", name), About: e.About, Choose: func() tea.Cmd { start(e); return nil }})
	}
	return items
}

func (m *model) presetMenu() overlay.Model {
	// The view, the pace and the lanes are the user's choice, not the preset's.
	start := func(e presets.Experiment) {
		kept, lanes, match := m.screen, m.settings.Compare.SharingLambda(), m.settings.Match
		m.open(e)
		m.settings.Compare, m.settings.Match = lanes, match
		m.screen.View, m.screen.Map, m.screen.Pace = kept.View, kept.Map, kept.Pace
	}
	items := experimentItems(presets.Names(), 1, presets.Load, start)
	if own := m.options.Experiment; !slices.Contains(presets.Names(), own.Name) && len(own.Steps) == 0 {
		items = append(items, overlay.Item{
			Name: fmt.Sprint(len(items)+1, " yours"), About: titleOf(own),
			Choose: func() tea.Cmd { m.openOwn(); return nil },
		})
	}
	return &overlay.Menu{Title: "presets", Hint: overlay.ChooseHint, Items: overlay.Fixed(items), Index: max(0, slices.Index(presets.Names(), m.base.Name))}
}

func (m *model) lessonMenu() overlay.Model { return m.lessonMenuAt(0) }

func (m *model) lessonMenuAt(index int) overlay.Model {
	items := experimentItems(presets.Lessons(), 0, presets.LoadLesson, m.startLesson)
	return &overlay.Menu{Title: "lessons", Hint: overlay.ChooseHint, Items: overlay.Fixed(items), Index: index, FromZero: true}
}

func adjustable(value string) string { return "◀ " + value + " ▶" }

func (m *model) modelMenu() overlay.Model {
	if m.fixedByRound() {
		return nil
	}
	if m.settings.Data != nil {
		m.say("your data has no model to adjust; p opens presets")
		return nil
	}
	change := func(c presets.Changes) {
		if e, err := c.Apply(presets.Experiment{Settings: m.settings}); err != nil {
			m.warn(dataset.Printable(err.Error()))
		} else {
			m.settings = e.Settings
		}
	}
	return &overlay.Menu{Title: "the model", Hint: "↑ ↓ choose, ← → change; esc closes", Items: func() (items []overlay.Item) {
		r := m.settings.Recipe
		add := func(name, value string, changes func(by int) presets.Changes) {
			items = append(items, overlay.Item{Name: name, About: adjustable(value), Adjust: func(by int) { change(changes(by)) }})
		}
		if r.Graph == ising.Lattice {
			add("side", fmt.Sprintf("%d (%d spins)", r.Side, r.N()), func(by int) presets.Changes {
				return presets.Changes{Side: new(nextRung([]int{2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32}, r.Side, by))}
			})
		} else {
			add("spins", fmt.Sprint(r.Spins), func(by int) presets.Changes {
				return presets.Changes{Spins: new(nextRung([]int{2, 3, 5, 8, 12, 16, 25, 36, 50, 100, 250}, r.Spins, by))}
			})
		}
		if r.Graph == ising.Lattice || r.Graph == ising.Chain {
			add("edges", map[bool]string{true: "open", false: "periodic"}[r.Open], func(int) presets.Changes { return presets.Changes{Open: new(!r.Open)} })
		}
		add("couplings", "× "+textgrid.Number(r.Scale, 3), func(by int) presets.Changes {
			return presets.Changes{Scale: new(nextRung([]float64{0, 0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4}, r.Scale, by))}
		})
		return items
	}}
}
