package figure

import (
	"bytes"
	"compress/zlib"
	"io"
	"testing"

	"gonum.org/v1/plot/vg/draw"
)

func TestPDFTextIsNeverRawUTF8(t *testing.T) {
	page := func(line string) (content []byte) {
		var file bytes.Buffer
		if err := (Figure{200, 100, func(c draw.Canvas) { caption(c, line, 10, true) }}).Write(&file, "pdf"); err != nil {
			t.Fatal(err)
		}
		_, stream, _ := bytes.Cut(file.Bytes(), []byte("stream\n"))
		r, err := zlib.NewReader(bytes.NewReader(stream))
		if err == nil {
			content, err = io.ReadAll(r)
		}
		if err != nil {
			t.Fatal(err)
		}
		return content
	}
	if plain := page("plain"); !bytes.Contains(plain, []byte("(plain)")) {
		t.Errorf("ASCII is not text: %s", plain)
	}
	if greek := page("λ"); bytes.Contains(greek, []byte("λ")) || !bytes.Contains(greek, []byte(" c\n")) {
		t.Errorf("λ is not drawn as curves: %s", greek)
	}
}
