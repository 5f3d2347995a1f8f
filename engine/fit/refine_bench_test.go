package fit

import (
	"testing"

	"isinglass/engine/ising"
)

// BenchmarkRefine times the automatic refined fit on one thread, beside a single
// L1 fit of the same samples at λ = 0.1.
func BenchmarkRefine(b *testing.B) {
	dense := ising.Recipe{Graph: ising.Dense, Spins: 60, Scale: 1, Couplings: ising.Distribution{Sigma: 0.15}, Fields: ising.Distribution{Sigma: 0.25}}
	for _, c := range []struct {
		name    string
		recipe  ising.Recipe
		samples int
	}{
		{"dense", dense, 10_000}, {"lattice", lattice, 5000}, {"paper-random", paperRandom, 5000}, {"large-lattice", latticeOfSide(16), 5000},
	} {
		b.Run(c.name, func(b *testing.B) {
			_, s := instance(b, c.recipe, c.samples, 1)
			timed := func(how Procedure) func(b *testing.B) {
				return func(b *testing.B) {
					for b.Loop() {
						_, err := newProblem(b, s, PL).Estimate(b.Context(), how)
						check(b, err)
					}
				}
			}
			b.Run("single", timed(Procedure{Options: Options{Penalty: L1(0.1), Threads: 1}}))
			b.Run("refined", timed(Procedure{Auto: true, Selection: refining, Options: Options{Threads: 1}}))
		})
	}
}
