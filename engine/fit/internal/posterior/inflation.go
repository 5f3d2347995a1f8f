package posterior

import "isinglass/engine/ising"

// measureInflations measures the likely pairs, and reports whether it has measured any.
// That takes a pass over all rows, so after the first it waits for an edge that is new.
func (s *search) measureInflations() bool {
	// Flattening would change the probability of a less likely pair by little.
	const likely = 0.05
	if s.options.Inflations == nil {
		return false
	}
	var pairs []ising.Edge
	isNeeded := len(s.inflations) == 0
	m := s.model()
	for _, pair := range s.probability.Edges() {
		k := m.Index(pair.I, pair.J)
		if _, isMeasured := s.inflations[k]; !isMeasured && pair.Weight >= likely {
			pairs = append(pairs, pair)
			isNeeded = isNeeded || m.Theta[k] != 0
		}
	}
	if !isNeeded || pairs == nil {
		return false
	}
	for k, inflation := range s.options.Inflations(m, pairs) {
		// A measure below 1 is mostly noise, and would make a pair's evidence count for more.
		s.inflations[m.Index(pairs[k].I, pairs[k].J)] = max(inflation, 1)
	}
	return true
}

// flattenLikelihoods divides each measured pair's log likelihood by its inflation. That
// keeps the peak in place, and multiplies the variance of the pair's J by the inflation.
func (s *search) flattenLikelihoods() {
	for k, inflation := range s.inflations {
		l := s.likelihoods[k]
		s.likelihoods[k] = parabola{l.offset / inflation, l.slope / inflation, l.information / inflation}
	}
}
