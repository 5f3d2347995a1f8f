package fit

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"isinglass/engine/ising"
)

// namesSubjects reports whether a covariate has one category for each subject.
func namesSubjects(c ising.Covariate, subjects []int) bool {
	if c.Levels == nil || subjects == nil {
		return false
	}
	levels := make([]int, len(c.Values))
	for row, level := range c.Values {
		levels[row] = int(level)
	}
	byLevel, _ := numberSubjects(levels)
	bySubject, _ := numberSubjects(subjects)
	return slices.Equal(byLevel, bySubject)
}

// subjectScores stands in for a covariate with a category for each subject. It gives each row the mean
// score of its subject's other rows. A row's score is the sum of its centred spins, each with the sign
// of the direction in which subjects differ most. The row itself is left out: a covariate that held its
// spins would make every pair an edge.
func (l labelledRows) subjectScores(c ising.Covariate) ising.Covariate {
	spins := l.samples.Spins()
	means, centred := momentsOf(l.samples).Fields(), make([]float64, spins)
	centre := func(row int) []float64 {
		for i, mean := range means {
			centred[i] = float64(l.samples.Spin(row, i)) - mean
			if l.missing != nil && l.missing.Spin(row, i) > 0 {
				centred[i] = 0
			}
		}
		return centred
	}
	sums, counts := mat.NewDense(len(c.Levels), spins, nil), make([]float64, len(c.Levels))
	for row, subject := range c.Values {
		floats.AddScaled(sums.RawRowView(int(subject)), float64(l.samples.Count(row)), centre(row))
		counts[int(subject)] += float64(l.samples.Count(row))
	}
	signs, scores := leadingSigns(sums), make([]float64, len(c.Values))
	for row, subject := range c.Values {
		others := floats.Dot(sums.RawRowView(int(subject)), signs) - floats.Dot(centre(row), signs)
		// Counting the row itself as an average one draws the mean of few rows towards 0.
		scores[row] = others / counts[int(subject)]
	}
	return ising.Covariate{Name: c.Name + " (mean score)", Values: scores}
}
