package fit

import (
	"math/bits"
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

// subjectScores stands in for a covariate with a category for each subject. It gives each row
// the mean score of its subject's other rows. The row itself is left out, and so are the rows
// near enough to resemble it: a covariate that held its spins would make every pair an edge.
func (l labelledRows) subjectScores(c ising.Covariate) ising.Covariate {
	bySubject := rowsOfSubjects(c.Values, len(c.Levels))
	scores, gap := l.rowScores(bySubject), l.rowsToForget(bySubject)
	means := make([]float64, len(scores))
	for _, rows := range bySubject {
		sumBefore := make([]float64, len(rows)+1)
		for k, row := range rows {
			sumBefore[k+1] = sumBefore[k] + scores[row]
		}
		for k, row := range rows {
			from, to := max(k-gap+1, 0), min(k+gap, len(rows))
			sum, count := sumBefore[len(rows)]-sumBefore[to]+sumBefore[from], len(rows)-to+from
			// Adding rows of score 0 draws the mean of few rows towards that of all subjects.
			means[row] = sum / float64(count+gap)
		}
	}
	return ising.Covariate{Name: c.Name + " (mean score)", Values: means}
}

// rowScores returns each row's sum of centred spins. Each spin has its sign in the direction
// in which the subjects differ most, so that reversed items do not cancel the others.
func (l labelledRows) rowScores(bySubject [][]int) []float64 {
	means, centred := momentsOf(l.samples).Fields(), make([]float64, l.samples.Spins())
	centre := func(row int) []float64 {
		for i, mean := range means {
			centred[i] = float64(l.samples.Spin(row, i)) - mean
			if l.missing != nil && l.missing.Spin(row, i) > 0 {
				centred[i] = 0
			}
		}
		return centred
	}
	sums := mat.NewDense(len(bySubject), len(means), nil)
	for subject, rows := range bySubject {
		for _, row := range rows {
			floats.Add(sums.RawRowView(subject), centre(row))
		}
	}
	signs, scores := leadingSigns(sums), make([]float64, l.samples.Rows())
	for row := range scores {
		scores[row] = floats.Dot(centre(row), signs)
	}
	return scores
}

// rowsToForget returns the least lag k at which a subject's rows differ in nearly as many spins as
// at the lag 2k. For an autocorrelation ρ the ratio is 1/(1 + ρ^k). Independent rows give k = 1.
func (l labelledRows) rowsToForget(bySubject [][]int) int {
	differingAt := func(lag int) float64 {
		var spins, pairs int
		for _, rows := range bySubject {
			for k := lag; k < len(rows); k++ {
				earlier := l.samples.Row(rows[k-lag])
				for w, word := range l.samples.Row(rows[k]) {
					spins += bits.OnesCount64(word ^ earlier[w])
				}
				pairs++
			}
		}
		return float64(spins) / float64(max(pairs, 1))
	}
	const nearly = 0.85
	lag := 1
	for differingAt(lag) < nearly*differingAt(2*lag) {
		lag++
	}
	return lag
}
