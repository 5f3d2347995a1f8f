package explorer

import (
	"io"
	"os"
	"testing"

	tea "charm.land/bubbletea/v2"

	"isinglass/presets"
)

func TestCtrlCStopsALongSaveAndSaysSo(t *testing.T) {
	t.Chdir(t.TempDir())
	e, err := presets.Load("chain")
	if err != nil {
		t.Fatal(err)
	}
	m := newModel(t.Context(), Options{Experiment: e, Defaults: e}, terminal{}, testHost(io.Discard))
	m.saving.start(func() ([]string, error) {
		_, err := m.saving.newFile("figure.png", func(io.Writer) error { <-t.Context().Done(); return nil })
		return nil, err
	})
	m.Update(tea.KeyPressMsg{Code: 'c', Mod: tea.ModCtrl})
	err = m.saving.finish()
	if left, _ := os.ReadDir("."); err == nil || err.Error() != "not saved: interrupted" || len(left) > 0 {
		t.Errorf("%v, leaving %v", err, left)
	}
}
