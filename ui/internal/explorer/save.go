package explorer

import (
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine"
	"isinglass/presets"
	"isinglass/ui/internal/explorer/overlay"
	"isinglass/ui/internal/explorer/view"
	"isinglass/ui/internal/files/export"
	"isinglass/ui/internal/files/savedrun"
	"isinglass/ui/internal/picture/netlayout"
)

var unsafeInFileName = regexp.MustCompile(`[^\pL\pN_]+`)

func fileWord(text string) string {
	return strings.Trim(unsafeInFileName.ReplaceAllString(text, "-"), "-")
}

// stem is what the names of saved files start with.
func (m *model) stem() string {
	name, _ := m.subject()
	name = fileWord(strings.TrimSuffix(name, filepath.Ext(name)))
	if name == "" {
		return "isinglass"
	}
	return name
}

// save writes files in the background, from a snapshot, and then says where they
// are. Quitting by q waits for it.
func (m *model) save(write func(s *engine.Snapshot) (paths []string, err error)) tea.Cmd {
	s := m.snapshot
	if s.Instance == nil {
		m.warn("there is nothing to save yet")
		return nil
	}
	m.say("saving…")
	return m.saving.start(func() ([]string, error) { return write(s) })
}

func (m *model) saveMenu() overlay.Model {
	var items []overlay.Item
	for k, format := range export.Formats() {
		items = append(items, overlay.Item{Name: fmt.Sprint(k+1, " ", format.Suffix), About: format.About, Choose: func() tea.Cmd { return m.saveResults(format) }})
	}
	items = append(items, overlay.Item{Name: fmt.Sprint(len(items)+1, " the view"), About: "this view as a slide: PNG, SVG or PDF", Choose: func() tea.Cmd {
		m.overlay = m.slideMenu()
		return nil
	}})
	return &overlay.Menu{Title: "write each lane to new files in this folder", Hint: overlay.ChooseHint, Items: overlay.Fixed(items)}
}

func (m *model) saveResults(format export.Format) tea.Cmd {
	stem, zeroOne, style := m.stem(), m.options.ZeroOne, m.style()
	return m.save(func(s *engine.Snapshot) (paths []string, err error) {
		layout := sync.OnceValues(func() (*netlayout.Layout, error) { return view.LayoutOf(m.saving.ctx, s) })
		for lane, f := range s.Lanes {
			if f.Refusal != nil {
				continue
			}
			result := export.Result{
				Result: f.Result, Method: f.Method, Names: s.Instance.Names, Samples: s.Instance.Samples.Total(),
				Truth: s.Instance.Truth, Refined: f.Settings.Refine, ZeroOne: zeroOne, Layout: layout, Style: style,
			}
			result.Probability = f.Probability
			result.Design, result.Effective, result.Effects = s.Instance.Design, s.Instance.Effective, s.Instance.Effects(f.Model)
			if c := s.Certainty; c != nil && c.Lane == lane && f.Done && c.Intervals.Resamples == c.Planned {
				result.Intervals, result.Check = &c.Intervals, c.Check
			}
			if data := s.Command.Data; data != nil {
				result.Codings = data.Table.Codings
			}
			name := stem + "-" + fileWord(strings.ToLower(f.Name)) + format.Suffix
			path, err := m.saving.newFile(name, func(w io.Writer) error { return format.Write(w, result) })
			if err != nil {
				return nil, err
			}
			paths = append(paths, path)
		}
		return paths, nil
	})
}

// saveExperiment writes what is on the screen as a file for --preset. A run that
// is still going reopens paused, so that it shows the same numbers.
func (m *model) saveExperiment() tea.Cmd {
	stem, screen, arrangement := m.stem(), m.screen, m.arrangement
	return m.save(func(s *engine.Snapshot) (paths []string, err error) {
		e := presets.Experiment{Settings: s.Command.Settings, Screen: screen, Arrangement: arrangement, Resume: &engine.Resume{Step: s.Step}}
		for lane, f := range s.Lanes {
			e.Resume.Keep(lane, f.Model)
		}
		last := len(s.Instance.Names) - 1
		e.Screen.Cursor = engine.Pair{I: min(screen.Cursor.I, last), J: min(screen.Cursor.J, last)}
		e.Screen.Paused = screen.Paused || !s.Done()
		return savedrun.Experiment(m.saving.ctx, m.saving.folder, stem, e)
	})
}
