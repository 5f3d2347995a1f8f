package fit

import (
	"math"
	"slices"

	"isinglass/engine/ising"
)

// Interval is a 95% interval.
type Interval struct{ Lower, Upper float64 }

// SpinIntervals is what resamples say about one spin.
type SpinIntervals struct {
	// Strength is Σ_j |J_ij|, and Field is h_i. Threshold is the field of the same
	// model in 0/1 coding, 2·(h_i − Σ_j J_ij), as IsingFit reports it.
	//
	// A resample has more weak edges than the data, and each adds to a strength whatever
	// its sign. Given the data's own fit, the lower end of Strength is therefore lowered
	// by as much as the resamples' mean exceeds that fit's strength.
	Strength, Field, Threshold Interval
	// Strongest is the share of the resamples in which no spin has more strength.
	// Spins that tie in a resample share it.
	Strongest float64
}

// centralities returns each spin's strength Σ_j |J_ij| and expected influence Σ_j J_ij
// (Robinaugh, Millner and McNally 2016).
func centralities(m ising.Model) (strength, influence []float64) {
	strength, influence = make([]float64, m.N), make([]float64, m.N)
	for _, e := range m.Edges() {
		for _, i := range [2]int{e.I, e.J} {
			strength[i] += math.Abs(e.Weight)
			influence[i] += e.Weight
		}
	}
	return strength, influence
}

// spinTally gathers one spin's figures over the resamples.
type spinTally struct {
	strength, field, threshold tails
	strongest                  int64
	// strengthSum is in millionths.
	strengthSum int64
}

// wholeResample is the unit in which ties are shared. Whole numbers add up to the
// same in any order, so the result does not depend on the threads.
const wholeResample = 1 << 40

// addSpins takes the figures of every spin from a fit and from its refit.
func (t *tally) addSpins(fitted, refitted ising.Model) {
	strength, influence := centralities(fitted)
	refittedStrength, refittedInfluence := centralities(refitted)
	for i := range t.spins {
		spin, field, refittedField := &t.spins[i], fitted.Fields()[i], refitted.Fields()[i]
		spin.strength.add(strength[i], refittedStrength[i], t.tailLength)
		spin.strengthSum += int64(1e6 * strength[i])
		spin.field.add(field, refittedField, t.tailLength)
		spin.threshold.add(2*(field-influence[i]), 2*(refittedField-refittedInfluence[i]), t.tailLength)
	}
	leaders := largestInSize(strength)
	for _, i := range leaders {
		t.spins[i].strongest += wholeResample / int64(len(leaders))
	}
}

// largestInSize returns the places of the values of largest size, within rounding.
func largestInSize(values []float64) (places []int) {
	const rounding = 1e-9
	if len(values) == 0 {
		return nil
	}
	top := max(slices.Max(values), -slices.Min(values))
	for k, value := range values {
		if math.Abs(value) >= top*(1-rounding) {
			places = append(places, k)
		}
	}
	return places
}

// shareOf converts a count in units of wholeResample.
func (t *tally) shareOf(count int64) float64 { return float64(count) / wholeResample / float64(t.done) }

func (t *tally) spinIntervals() (out []SpinIntervals) {
	for i, spin := range t.spins {
		strength := spin.strength.interval(t.done)
		if i < len(t.ownStrength) {
			bias := float64(spin.strengthSum)/1e6/float64(t.done) - t.ownStrength[i]
			strength.Lower = max(0, strength.Lower-max(0, bias))
		}
		out = append(out, SpinIntervals{
			Strength: strength, Field: spin.field.interval(t.done), Threshold: spin.threshold.interval(t.done),
			Strongest: t.shareOf(spin.strongest),
		})
	}
	return out
}
