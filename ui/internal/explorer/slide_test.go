package explorer

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/plot/font"

	"isinglass/presets"
)

// savesSlide chooses a format by its number, and returns the file.
func (u user) savesSlide(number, suffix string) []byte {
	u.t.Helper()
	_, cmd := u.keys("w 9").sees("as a slide").Update(keyMsg(number))
	u.saving.Wait()
	paths, _ := filepath.Glob("*-" + u.screen.View + suffix)
	if len(paths) != 1 || cmd == nil {
		u.t.Fatalf("the %s view was saved as %q", u.screen.View, paths)
	}
	data, err := os.ReadFile(paths[0])
	if err != nil {
		u.t.Fatal(err)
	}
	return data
}

// svgText returns the words of a drawing, which must be well formed.
func svgText(t *testing.T, data []byte) string {
	var text strings.Builder
	for decoder := xml.NewDecoder(bytes.NewReader(data)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		}
		if err != nil {
			t.Fatal(err)
		}
		if words, ok := token.(xml.CharData); ok {
			text.Write(words)
		}
	}
}

func TestEveryViewIsSavedAsASlide(t *testing.T) {
	t.Chdir(t.TempDir())
	// A slide is the same whatever the terminal can show.
	u := start(t, quick("lattice", presets.Changes{Side: new(3), Samples: new(200), Solver: new("fast")}), terminals[len(terminals)-1], 80, 24)
	mono := font.DefaultCache.Lookup(font.Font{Typeface: "Liberation", Variant: "Mono"}, 12)
	for place, name := range presets.Views() {
		drawing := u.keys(viewKey(place)).settle().savesSlide("2", ".svg")
		if text := svgText(t, drawing); !strings.Contains(text, "λ") || !strings.Contains(text, "PL") || bytes.Count(drawing, []byte("<path")) < 30 {
			t.Errorf("%s has only %q", name, text)
		}
		for _, letter := range strings.Join(strings.Fields(svgText(t, drawing)), "") {
			if index, _ := mono.Face.GlyphIndex(nil, letter); index == 0 {
				t.Errorf("%s has %q, which a PNG or PDF would leave blank", name, letter)
			}
		}
	}
	if size, err := png.DecodeConfig(bytes.NewReader(u.savesSlide("1", ".png"))); err != nil || size.Width*9/size.Height != 16 {
		t.Errorf("a PNG of %d×%d; %v", size.Width, size.Height, err)
	}
	if file := u.savesSlide("3", ".pdf"); !bytes.HasPrefix(file, []byte("%PDF")) || !bytes.Contains(file, []byte("%%EOF")) {
		t.Error("the PDF is not whole")
	}
}

func TestNamesStayTextOnASlide(t *testing.T) {
	t.Chdir(t.TempDir())
	u := start(t, ownData(t, awkwardNames...), trueColor, 80, 24).settle()
	if text := svgText(t, u.savesSlide("2", ".svg")); !strings.Contains(text, `<b>&"`) || !strings.Contains(text, "東") {
		t.Errorf("the names are not in %q", text)
	}
	u.savesSlide("3", ".pdf")
}
