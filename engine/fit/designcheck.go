package fit

import (
	"context"
	"math/rand/v2"
	"slices"

	"isinglass/engine/ising"
)

// DesignCheck lists what a design leaves wrong. Each finding is ground for a warning.
type DesignCheck struct {
	// Curved names the numeric covariates whose effect is no straight line.
	Curved []string
	// Derived names the covariates that are nearly a function of the spins. They distort
	// every residual, so Curved, Subjects and Drift are then not looked for.
	Derived []string
	// Subjects is set if subjects differ in their overall level, and Drift if a series changes in it.
	Subjects, Drift bool
	// WeightsKeep is the share of the samples' evidence that their unequal weights leave.
	WeightsKeep float64
}

// CheckDesign checks a design against the samples, as docs/rows.md describes. groups are
// those of a Contrast, or have no levels. It makes one rough fit, of part of the data if they are large.
func CheckDesign(ctx context.Context, samples *ising.Samples, design ising.Design, groups ising.Covariate) (DesignCheck, error) {
	given := len(design.Covariates)
	isContrast := len(groups.Levels) == 2
	if isContrast {
		design.Covariates = append(slices.Clip(design.Covariates), groups)
	}
	if err := checkSamples(samples); err != nil {
		return DesignCheck{}, err
	}
	if err := design.Validate(samples.Rows()); err != nil {
		return DesignCheck{}, err
	}
	if isContrast {
		design.Weights = Contrast{Groups: groups, Design: design}.weightsOnOneScale(samples)
	}
	// Put the rows in the order of the fit, so that the covariates stay beside its residuals.
	if order := fittedRows(design); order != nil {
		samples, design = labelledRows{samples: samples}.selected(order).samples, design.Select(order)
	}
	found := DesignCheck{WeightsKeep: 1 / kishInflation(wholeWeights(design.Weights, samples), samples)}
	if given == 0 && !design.Series && design.Subjects == nil {
		return found, nil
	}
	if rows := rowsToCheck(samples.Rows(), design.Subjects); rows != nil {
		samples, design = labelledRows{samples: samples}.selected(rows).samples, design.Select(rows)
	}
	unadjusted := unprepared(samples, rowDesign{}, plMethod)
	for _, c := range design.Covariates[:given] {
		if !namesSubjects(c, design.Subjects) && unadjusted.derivesFromSpins(c) {
			found.Derived = append(found.Derived, c.Name)
		}
	}
	spins := spinsToCheck(unadjusted.informative())
	if found.Derived != nil || len(spins) < 2 {
		return found, nil
	}
	p, err := Setup{Method: PL, Design: design}.NewProblem(spins.columnsOf(samples))
	if err == nil {
		err = p.findCausesLeft(ctx, design, &found)
	}
	return found, err
}

// A cause that matters shows in so many rows and spins. Checking more would slow every large fit by half.
const mostCheckedRows, mostCheckedSpins = 10_000, 32

// rowsToCheck picks rows at random, always the same ones, or returns nil for all. Where the
// subjects are many, it picks whole subjects, since each may have few rows.
func rowsToCheck(count int, subjects []int) (rows []int) {
	const fewestSubjects = 2 * mostTerms
	share := mostCheckedRows / float64(count)
	if share >= 1 {
		return nil
	}
	units, unitCount := numberSubjects(subjects)
	if share*float64(unitCount) < fewestSubjects {
		units, unitCount = nil, count
	}
	rng := rand.New(rand.NewPCG(0, 0))
	isPicked := make([]bool, unitCount)
	for unit := range isPicked {
		isPicked[unit] = rng.Float64() < share
	}
	for row := range count {
		if units == nil && isPicked[row] || units != nil && isPicked[units[row]] {
			rows = append(rows, row)
		}
	}
	return rows
}

// spinsToCheck picks spins evenly, since a file's neighbouring columns often belong together.
func spinsToCheck(all subset) (picked subset) {
	count := min(len(all), mostCheckedSpins)
	for k := range count {
		picked = append(picked, all[k*len(all)/count])
	}
	return picked
}
