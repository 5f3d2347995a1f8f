package panics

import (
	"errors"
	"io"
	"testing"
)

func TestAPanicBecomesAnErrorAndAnErrorStaysOne(t *testing.T) {
	if err := Guard("step 3", func() error { panic("planted") })(); err == nil || err.Error() != "internal error in step 3: planted" {
		t.Errorf("a panic gave %v", err)
	}
	if err := Guard("step 3", func() error { return io.EOF })(); !errors.Is(err, io.EOF) || err.Error() != "EOF" {
		t.Errorf("an error gave %v", err)
	}
}
