package interrupt

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"isinglass/engine/dataset"
)

func TestAStuckWriterIsLeftBehindWithoutAFile(t *testing.T) {
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	err := dataset.WriteFile(filepath.Join(dir, "figure.png"), Writing(ctx, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		cancel()
		<-t.Context().Done()
		return err
	}))
	left, _ := os.ReadDir(dir)
	if !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("%v, leaving %v", err, left)
	}
}

func TestOutputErrorsAndPanicsComeThrough(t *testing.T) {
	var out strings.Builder
	err := Writing(t.Context(), func(w io.Writer) error { _, err := io.WriteString(w, "whole"); return err })(&out)
	if err != nil || out.String() != "whole" {
		t.Errorf("%q, %v", out.String(), err)
	}
	err = Writing(t.Context(), func(io.Writer) error { return io.EOF })(&out)
	if !errors.Is(err, io.EOF) {
		t.Errorf("the writer's error became %v", err)
	}
	err = Writing(t.Context(), func(io.Writer) error { panic("planted") })(&out)
	if err == nil || !strings.Contains(err.Error(), "planted") {
		t.Errorf("the panic became %v", err)
	}
}
