package host

import (
	"fmt"

	"isinglass/engine"
)

// Limits bound the size of an experiment in a browser. The zero value sets none.
type Limits struct {
	// Cells is samples times spins.
	Spins, Cells int
}

// Check refuses settings that are beyond the limits.
func (l Limits) Check(s engine.Settings) error {
	spins, samples := s.Recipe.N(), s.Samples
	if s.Data != nil {
		spins, samples = s.Data.Table.Samples.Spins(), s.Data.Table.Samples.Rows()
	}
	if l == (Limits{}) || spins <= l.Spins && samples <= l.Cells/spins {
		return nil
	}
	return fmt.Errorf("%d samples of %d variables are too many for a browser tab, which takes %d variables and %d million cells; the isinglass command takes more",
		samples, spins, l.Spins, l.Cells/1e6)
}
