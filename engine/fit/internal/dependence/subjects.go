package dependence

import (
	"gonum.org/v1/gonum/floats"

	"isinglass/engine/yield"
)

// groupSize spins have their residuals in memory at once, and pairs are taken within
// such groups. That makes the time linear in the spins, and leaves enough pairs to average.
const groupSize = 16

// OfSubjects returns the inflation of rows that come from G subjects, numbered from 0.
// It is the cluster-robust variance over the usual one: the mean over pairs of
//
//	Σ_subjects (Σ_its rows s)² / Σ_rows s² · G/(G − 1)
//
// where s is E_i·E_j less its mean, times the row's weight. The weights may be nil.
func (r *Residuals) OfSubjects(subjects []int, count int, weights []float64) float64 {
	spins := len(r.coefficients)
	if spins < 2 {
		return 1
	}
	rows := newSubjectRows(r, subjects, count, weights)
	groups := (spins + groupSize - 1) / groupSize
	columns := make([][]float64, (spins+groups-1)/groups)
	for a := range columns {
		columns[a] = make([]float64, len(subjects))
	}
	var sum, pairs float64
	for group := range groups {
		first, end := group*spins/groups, (group+1)*spins/groups
		for a := range end - first {
			r.column(first+a, columns[a])
			for _, other := range columns[:a] {
				if ratio, ok := rows.varianceRatio(columns[a], other); ok {
					sum, pairs = sum+ratio, pairs+1
				}
			}
		}
	}
	if pairs == 0 {
		return 1
	}
	return max(sum/pairs*float64(count)/float64(count-1), 1)
}

// subjectRows holds what the ratios of all pairs share.
type subjectRows struct {
	subjects []int
	// first and second are count·weight and count·weight², by row.
	first, second []float64
	// totals is the sum of first, by subject.
	totals []float64
	// ends lists where each run of rows of one subject ends.
	ends []int

	sums []float64
}

func newSubjectRows(r *Residuals, subjects []int, count int, weights []float64) *subjectRows {
	rows := len(subjects)
	s := &subjectRows{
		subjects: subjects, first: make([]float64, rows), second: make([]float64, rows), totals: make([]float64, count),
		sums: make([]float64, count),
	}
	for row, subject := range subjects {
		weight := 1.0
		if weights != nil {
			weight = weights[row]
		}
		s.first[row] = float64(r.samples.Count(row)) * weight
		s.second[row] = s.first[row] * weight
		s.totals[subject] += s.first[row]
		if row == rows-1 || subjects[row+1] != subject {
			s.ends = append(s.ends, row+1)
		}
	}
	return s
}

// varianceRatio returns Σ_subjects (Σ s)² / Σ s² for two residuals, unless their product is constant.
func (s *subjectRows) varianceRatio(a, b []float64) (ratio float64, ok bool) {
	yield.IfDue()
	clear(s.sums)
	var plain, squares, weights float64 // Σ second·product, Σ second·product² and Σ second
	start := 0
	for _, end := range s.ends {
		sum := 0.0
		for row := start; row < end; row++ {
			product := a[row] * b[row]
			sum += s.first[row] * product
			weighted := s.second[row] * product
			plain, squares, weights = plain+weighted, squares+weighted*product, weights+s.second[row]
		}
		s.sums[s.subjects[start]] += sum
		start = end
	}
	mean := floats.Sum(s.sums) / floats.Sum(s.totals)
	floats.AddScaled(s.sums, -mean, s.totals)
	variance := squares - 2*mean*plain + mean*mean*weights
	return floats.Dot(s.sums, s.sums) / variance, variance > 1e-9*squares
}
