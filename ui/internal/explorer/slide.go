package explorer

import (
	"fmt"
	"io"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/engine"
	"isinglass/ui/internal/explorer/overlay"
	"isinglass/ui/internal/files/figure"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/picture/vector"
)

// A slide is the usual 16:9, and has the same cells whatever the terminal.
const (
	slideColumns, slideRows = 120, 34
	slideWidth, slideHeight = 960 * vg.Inch / 72, 540 * vg.Inch / 72
)

func (m *model) slideMenu() overlay.Model {
	var items []overlay.Item
	for k, format := range []struct{ kind, about string }{{"png", "in pixels"}, {"svg", "for the web"}, {"pdf", "for LaTeX and print"}} {
		items = append(items, overlay.Item{Name: fmt.Sprint(k+1, " .", format.kind), About: format.about, Choose: func() tea.Cmd { return m.saveSlide(format.kind) }})
	}
	return &overlay.Menu{Title: "write the " + m.view().Title() + " view as a slide", Hint: overlay.ChooseHint, Items: overlay.Fixed(items)}
}

// slide draws the view, or its zoomed pane, for white paper and without the keys.
func (m *model) slide() *textgrid.Canvas {
	c := &textgrid.Canvas{Pictured: true}
	c.Reset(slideColumns, slideRows, textgrid.NewTheme(colorprofile.TrueColor, true, false))
	p, body := &painter{model: m, canvas: c}, c.Bounds()
	p.drawHeader(body.CutTop(1))
	if scene := p.scene(); scene != nil {
		scene.DrawCaption(body.CutTop(1), m.view())
		if scene.ShowCursor {
			scene.Readout(body.CutBottom(1))
		}
		p.drawPanes(scene, body)
	}
	return c
}

func (m *model) saveSlide(kind string) tea.Cmd {
	frame, name := m.slide(), m.stem()+"-"+m.screen.View+"."+kind
	return m.save(func(*engine.Snapshot) ([]string, error) {
		slide := figure.New(slideWidth, slideHeight, func(c vgdraw.Canvas) { vector.Slide(c, frame) })
		path, err := m.saving.newFile(name, func(w io.Writer) error { return slide.Write(w, kind) })
		return []string{path}, err
	})
}
