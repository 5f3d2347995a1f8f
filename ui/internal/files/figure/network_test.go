package figure

import (
	"bytes"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"isinglass/engine/dataset"
	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/netlayout"
)

func denseNetwork(tb testing.TB, spins int) Network {
	rng := rand.New(rand.NewPCG(1, 1))
	m := ising.NewModel(spins)
	for k := range m.Couplings() {
		m.Theta[k] = rng.NormFloat64()
	}
	layout, err := netlayout.OfModel(tb.Context(), m)
	if err != nil {
		tb.Fatal(err)
	}
	return Network{Names: dataset.DefaultNames(spins), Model: m, Layout: layout, Style: netlayout.Style{ByCluster: true}}
}

func svgOf(t *testing.T, f Figure) string {
	var file bytes.Buffer
	if err := f.Write(&file, "svg"); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestADenseFigureSaysWhatItLeavesOut(t *testing.T) {
	for _, ring := range []bool{false, true} {
		n := denseNetwork(t, 150)
		n.Style.Ring = ring
		svg := svgOf(t, n.GraphAndMatrix("dense"))
		if !strings.Contains(svg, " of 11175 edges are drawn") {
			t.Error("there is no note")
		}
		if shapes := strings.Count(svg, "<path"); shapes > 2000 || !strings.Contains(svg, "<image") {
			t.Errorf("%d shapes, and the matrix may not be an image", shapes)
		}
	}
}

func TestAPooledMatrixKeepsItsLargestCoupling(t *testing.T) {
	m := ising.NewModel(700)
	m.Theta[m.Index(0, 698)], m.Theta[m.Index(1, 699)] = -1, 0.1
	s := scale{top: 1, signed: true}
	picture, pool := s.rasterise(matrix{model: m})
	corner := picture.RGBAAt(picture.Bounds().Dx()-1, 0)
	if pool != 2 || corner.B <= corner.R || picture.RGBAAt(0, 0).G != 255 {
		t.Errorf("pool %d, corner %v, diagonal %v", pool, corner, picture.At(0, 0))
	}
}

func TestFiguresKeepThePartOfANameThatDiffers(t *testing.T) {
	n := denseNetwork(t, 2)
	n.Names = []string{"In the past two weeks, did you feel - tired", "In the past two weeks, did you feel - sad"}
	// Once in the graph, and on both sides of the matrix.
	if svg := svgOf(t, n.GraphAndMatrix("")); strings.Count(svg, ">…tired<") != 3 || strings.Count(svg, ">…sad<") != 3 {
		t.Error(svg)
	}
}

// BenchmarkDenseFigure lays out and writes 576 spins with every pair coupled.
func BenchmarkDenseFigure(b *testing.B) {
	for _, kind := range []string{"png", "svg", "pdf"} {
		b.Run(kind, func(b *testing.B) {
			for b.Loop() {
				if err := denseNetwork(b, 576).GraphAndMatrix("dense").Write(io.Discard, kind); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
