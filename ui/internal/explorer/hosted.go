package explorer

import (
	"bytes"
	"io"
	"slices"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/host"
)

// hosted is the model, and tells its host when the experiment has changed.
type hosted struct {
	*model
	host host.Host
	told []string
}

func (h *hosted) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	_, cmd := h.model.Update(msg)
	if h.host.Changed == nil {
		return h, cmd
	}
	if arguments := h.arguments(); !slices.Equal(arguments, h.told) {
		h.told = arguments
		h.host.Changed(arguments)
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
