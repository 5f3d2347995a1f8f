package ui

import (
	"fmt"
	"slices"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine/dataset"
	"isinglass/engine/ising"
	"isinglass/presets"
	"isinglass/ui/internal/draw"
)

const chooseHint = "↑ ↓ and enter, or a number; esc closes"

func fixed(items []menuItem) func() []menuItem { return func() []menuItem { return items } }

func (m *model) helpMenu() *menu {
	var items []menuItem
	for _, a := range keyTable() {
		items = append(items, menuItem{name: a.Help().Key, about: a.Help().Desc})
	}
	items = append(items, menuItem{name: "mouse", about: "drag λ; click tabs and pairs"}, menuItem{about: "right-click zooms a pane"})
	return &menu{title: "keys", hint: "any other key closes", items: fixed(items)}
}

func (m *model) notesMenu() *menu {
	var notes []string
	if data := m.settings.Data; data != nil {
		notes = append(notes, data.Table.CodingSummary())
	}
	if in := m.snapshot.Instance; in != nil {
		notes = append(notes, in.Warnings...)
	}
	if len(notes) == 0 {
		notes = []string{"There is nothing to note about these samples."}
	}
	return &menu{title: "notes on the data", hint: "↑ ↓ scroll; any other key closes", items: func() (items []menuItem) {
		for _, note := range notes {
			for _, line := range append(m.theme.Wrap(note, min(m.width-4, 100)), "") {
				items = append(items, menuItem{about: line})
			}
		}
		return items[:max(1, len(items)-1)]
	}}
}

// presetOrPanic is for built-in experiments, which the tests have all loaded.
func presetOrPanic(e presets.Experiment, err error) presets.Experiment {
	if err != nil {
		panic(err)
	}
	return e
}

// experimentItems offers built-in experiments, numbered.
func (m *model) experimentItems(names []string, load func(string) (presets.Experiment, error), start func(presets.Experiment)) (items []menuItem) {
	for k, name := range names {
		e := presetOrPanic(load(name))
		items = append(items, menuItem{name: fmt.Sprint(k+1, " ", name), about: e.About, choose: func() tea.Cmd { start(e); return nil }})
	}
	return items
}

func (m *model) presetMenu() *menu {
	// The view and the pace are the user's choice, not the preset's.
	start := func(e presets.Experiment) {
		kept := m.screen
		m.open(e)
		m.screen.View, m.screen.Map, m.screen.Pace = kept.View, kept.Map, kept.Pace
	}
	items := m.experimentItems(presets.Names(), presets.Load, start)
	if own := m.options.Experiment; !slices.Contains(presets.Names(), own.Name) && len(own.Steps) == 0 {
		items = append(items, menuItem{
			name: fmt.Sprint(len(items)+1, " yours"), about: titleOf(own),
			choose: func() tea.Cmd { m.openOwn(); return nil },
		})
	}
	return &menu{title: "presets", hint: chooseHint, items: fixed(items), index: max(0, slices.Index(presets.Names(), m.base.Name))}
}

func (m *model) lessonMenu() *menu {
	return &menu{title: "lessons", hint: chooseHint, items: fixed(m.experimentItems(presets.Lessons(), presets.LoadLesson, m.startLesson))}
}

func (m *model) modelMenu() *menu {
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
	return &menu{title: "the model", hint: "↑ ↓ choose, ← → change; esc closes", items: func() (items []menuItem) {
		r := m.settings.Recipe
		add := func(name, value string, changes func(by int) presets.Changes) {
			items = append(items, menuItem{name: name, about: "◀ " + value + " ▶", adjust: func(by int) { change(changes(by)) }})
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
		add("couplings", "× "+draw.Number(r.Scale, 3), func(by int) presets.Changes {
			return presets.Changes{Scale: new(nextRung([]float64{0, 0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4}, r.Scale, by))}
		})
		return items
	}}
}
