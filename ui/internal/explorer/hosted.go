package explorer

import (
	"bytes"
	"io"
	"reflect"
	"slices"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/terminal/host"
)

// hosted is the model in a web page. It tells the page when the experiment or the words have changed.
type hosted struct {
	*model
	page          host.Page
	toldArguments []string
	toldWords     host.Words
}

func (h *hosted) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	_, cmd := h.model.Update(msg)
	if arguments := h.arguments(); !slices.Equal(arguments, h.toldArguments) {
		h.toldArguments = arguments
		h.page.Follow(arguments)
	}
	if words := h.pageWords(); !reflect.DeepEqual(words, h.toldWords) {
		h.toldWords = words
		h.page.Say(words)
	}
	return h, cmd
}

// lineFeedsAsCRLF does what Bubble Tea expects of the output when its input is no terminal device.
type lineFeedsAsCRLF struct{ io.Writer }

func (w lineFeedsAsCRLF) Write(text []byte) (int, error) {
	if _, err := w.Writer.Write(bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))); err != nil {
		return 0, err
	}
	return len(text), nil
}
