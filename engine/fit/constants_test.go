package fit

import (
	"testing"

	"isinglass/engine/fit/internal/partition"
	"isinglass/engine/fit/internal/posterior"
)

// These constants are written out, so that the documentation shows their values.
func TestExportedConstantsAreThoseThatTheCodeUses(t *testing.T) {
	if MaxExactSpins != partition.MaxSpins || EdgeProbability != posterior.EdgeProbability {
		t.Errorf("MaxExactSpins should be %d, and EdgeProbability %v", partition.MaxSpins, posterior.EdgeProbability)
	}
}
