package figure

import (
	"bytes"
	"compress/zlib"
	"image"
	"io"
	"testing"

	"gonum.org/v1/plot/vg/draw"
)

// pageOf returns the drawing commands of a PDF.
func pageOf(t *testing.T, paint func(draw.Canvas)) (content []byte) {
	var file bytes.Buffer
	if err := New(200, 100, paint).Write(&file, "pdf"); err != nil {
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

func TestPDFTextIsNeverRawUTF8(t *testing.T) {
	page := func(line string) []byte { return pageOf(t, func(c draw.Canvas) { caption(c, line, 10, true) }) }
	if plain := page("plain"); !bytes.Contains(plain, []byte("(plain)")) {
		t.Errorf("ASCII is not text: %s", plain)
	}
	if greek := page("λ"); bytes.Contains(greek, []byte("λ")) || !bytes.Contains(greek, []byte(" c\n")) {
		t.Errorf("λ is not drawn as curves: %s", greek)
	}
}

// A page is drawn with y upwards inside one flip, so an image needs another.
func TestPDFImagesAreTurnedOver(t *testing.T) {
	content := pageOf(t, func(c draw.Canvas) { c.DrawImage(c.Rectangle, image.NewRGBA(image.Rect(0, 0, 2, 2))) })
	beforeImage, _, found := bytes.Cut(content, []byte(" Do"))
	if flips := bytes.Count(beforeImage, []byte(" -1.00000 ")); !found || flips != 2 {
		t.Errorf("%d flips before the image: %s", flips, content)
	}
}
