package explorer

import (
	"slices"

	"isinglass/engine/dataset"
	"isinglass/ui/internal/explorer/overlay"
	"isinglass/ui/internal/terminal/host"
	"isinglass/ui/internal/text/words"
)

// pageWords returns what a web page shows beside the terminal, as ordinary text and buttons.
func (m *model) pageWords() host.Words {
	w := host.Words{Settled: m.settled(), Notice: m.notice.text, Ways: m.ways()}
	if refusal := m.snapshot.Refusal; refusal != nil {
		w.Notice = dataset.Printable(refusal.Error())
	}
	scene := (&painter{model: m, canvas: &m.canvas}).scene()
	if scene == nil {
		return w
	}
	if menu, isOpen := m.overlay.(*overlay.Menu); isOpen {
		items := menu.Items()
		item := items[min(menu.Index, len(items)-1)]
		w.Menu = menu.Title + ": " + item.Name + ". " + item.About
	}
	if !m.asking() { // the view's caption may hold the answer
		if wordings := m.view().Caption(scene); len(wordings) > 0 {
			w.Headline = wordings[0]
		}
	}
	if m.lesson != nil {
		m.addLessonWords(&w)
	}
	return w
}

func (m *model) addLessonWords(w *host.Words) {
	said := m.lesson.Words(m.snapshot)
	w.Title = said.Title + " (" + said.Place + ")"
	w.Warning, w.Caption, w.Question = said.Warning, said.Caption, said.Question
	w.Prediction, w.Answer, w.Tally = said.Prediction, said.Answer, said.Tally
	switch {
	case said.Task == "":
	case m.lesson.Reached():
		w.Task = "Done: " + said.Task + "."
	default:
		w.Task = "Now " + said.Task + ":"
	}
	for _, choice := range said.Choices {
		w.Choices = append(w.Choices, host.Button(choice))
	}
	for _, key := range said.Keys {
		w.TaskKeys = append(w.TaskKeys, host.Button{Key: key, Label: m.keyLabel(key)})
	}
}

// keyLabel says what a key does, since its name means nothing to someone without a keyboard.
func (m *model) keyLabel(key string) string {
	if m.overlay != nil || m.steering { // then keys have other meanings than those of the table
		return words.Key(key)
	}
	if key == "space" {
		return "run or pause (space)" // the help has only "pause", and a lesson asks for the opposite
	}
	for _, a := range keyTable() {
		if which, names := slices.Index(a.Keys(), key), a.variants(); which >= 0 {
			return names[which%len(names)] + " (" + words.Key(key) + ")"
		}
	}
	return words.Key(key)
}

// ways returns the buttons that lead through a menu, a lesson or a blind round, or else into one.
func (m *model) ways() (buttons []host.Button) {
	switch {
	case m.overlay != nil:
		return []host.Button{{Key: "up", Label: "up"}, {Key: "down", Label: "down"}, {Key: "enter", Label: "choose"}, {Key: "esc", Label: "close"}}
	case m.lesson == nil && !m.settings.Blind:
		return []host.Button{{Key: "t", Label: "lessons"}, {Key: "T", Label: "tune blind"}}
	}
	for _, h := range m.hints() {
		switch h.key {
		case "", "left", "right", "tab", "?", "q": // the page has buttons of its own for these, and need not be quit
		default:
			buttons = append(buttons, host.Button{Key: h.key, Label: h.does})
		}
	}
	return buttons
}
