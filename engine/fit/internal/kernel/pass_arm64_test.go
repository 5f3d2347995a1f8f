//go:build !purego

package kernel

import "testing"

// Without this, the tests under an emulator could pass on the pure Go twin alone.
func TestNEONIsChosen(t *testing.T) {
	if active.name != "neon" {
		t.Errorf("the kernels are %q", active.name)
	}
}
