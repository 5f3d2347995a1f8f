package presets

import (
	"io"
	"strings"
)

// Write saves the experiment, without any lesson steps, as a file for the current folder.
func (e Experiment) Write(w io.Writer) error {
	f := file{heading: heading{Version: new(firstVersion), About: e.About}, edits: edits{}}
	if e.Source.File != "" {
		f.data = edits{}
	}
	for _, s := range allSettings {
		a, v := s.describe(), s.read(e)
		switch {
		case a.flagOnly, !a.appliesTo(e), a.optional && v.IsZero():
		case strings.HasPrefix(a.key, dataPrefix):
			f.data[a.key] = v
		default:
			f.edits[a.key] = v
		}
	}
	if e.Resume != nil {
		f.State = stateOf(e)
		if f.State.isPacked() {
			f.Version = new(packedVersion)
		}
	}
	if s := e.Settings; s.Blind && !s.FirstDealing && e.Source.File == "" {
		f.Version = new(dealingVersion)
	}
	return f.encode(w)
}
