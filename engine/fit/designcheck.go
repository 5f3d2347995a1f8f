package fit

import (
	"context"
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
// those of a Contrast, or have no levels. It takes about as long as one rough fit.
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
	p, err := Setup{Method: PL, Design: design}.NewProblem(samples)
	if err != nil {
		return found, err
	}
	for _, c := range design.Covariates[:given] {
		if !namesSubjects(c, design.Subjects) && p.derivesFromSpins(c) {
			found.Derived = append(found.Derived, c.Name)
		}
	}
	if found.Derived == nil {
		err = p.findCausesLeft(ctx, design, &found)
	}
	return found, err
}
