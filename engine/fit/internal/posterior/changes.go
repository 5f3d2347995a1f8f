package posterior

import (
	"cmp"
	"math"
	"slices"
)

// EdgeProbability is the posterior probability from which a pair is an edge. F1
// gains from an edge whose probability is above half of F1 (Lipton, Elkan and
// Narayanaswamy 2014), and F1 is typically 0.8.
const EdgeProbability = 0.4

// A pair that has been dropped mostDrops times stays out, so the search cannot cycle.
const mostDrops = 2

// dropped records how often a pair has left the graph, and the probability that the pair had when it last left.
type dropped struct {
	times       int
	probability float64
}

// change is a pair that is on the wrong side of EdgeProbability.
type change struct {
	i, j int
	// urgency is the distance from EdgeProbability in log odds.
	urgency float64
}

// wantedChanges sets every pair's probability, and lists the changes that they call for.
func (s *search) wantedChanges() []change {
	// needed is the log Bayes factor at which the probability is EdgeProbability.
	needed := math.Log(EdgeProbability / (1 - EdgeProbability) * (1 - s.prior.Density) / s.prior.Density)
	var changes []change
	linked := make([]bool, len(s.spins))
	for i := range len(s.spins) - 1 {
		clear(linked)
		for _, j := range s.spins[i].neighbours {
			linked[j] = true
		}
		lo, hi := s.pairsOf(i)
		beliefs := s.prior.weigh(s.likelihoods[lo:hi], &s.weighings[0])
		for k, j := lo, i+1; k < hi; k, j = k+1, j+1 {
			b := &beliefs[k-lo]
			s.probability.Theta[k] = b.probability
			switch {
			case linked[j] == (b.probability >= EdgeProbability):
			case s.dropped[k].times >= mostDrops:
				// The pair stays out. Report the probability that it had as an edge, since
				// an edge's likelihood is approximated better than an absent pair's.
				s.probability.Theta[k] = s.dropped[k].probability
			case s.mayChange(i, j, linked[j]):
				changes = append(changes, change{i, j, math.Abs(b.logBayesFactor() - needed)})
			}
		}
	}
	return changes
}

func (s *search) mayChange(i, j int, linked bool) bool {
	permits := s.options.MayAdd
	if linked {
		permits = s.options.MayDrop
	}
	return permits == nil || permits(i, j)
}

// sortByUrgency puts the most urgent changes first. Counts are whole numbers, so
// two pairs often have the same evidence but for rounding. Such ties are broken by
// the canonical order of the spins, which does not depend on how they were given.
func (s *search) sortByUrgency(changes []change) {
	const rounding = 1e-5 // relative; curves are kept in single precision
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(b.urgency, a.urgency) })
	for rest := changes; len(rest) > 0; {
		tied := 1
		for tied < len(rest) && rest[tied-1].urgency-rest[tied].urgency < rounding*(1+rest[tied].urgency) {
			tied++
		}
		slices.SortFunc(rest[:tied], func(a, b change) int {
			return cmp.Compare(s.data.pairRank(a.i, a.j), s.data.pairRank(b.i, b.j))
		})
		rest = rest[tied:]
	}
}

// apply makes the most urgent changes, and reports whether there were any. Each
// pair was judged with the rest of the graph held fixed, and two pairs of one spin
// may explain the same correlation. So a spin takes only one change a round, and
// one more for every neighboursPerChange neighbours that it has.
func (s *search) apply(changes []change) bool {
	const neighboursPerChange = 6
	allowed := make([]int, len(s.spins))
	for i := range allowed {
		allowed[i] = 1 + len(s.spins[i].neighbours)/neighboursPerChange
	}
	s.sortByUrgency(changes)
	for _, c := range changes {
		if allowed[c.i] > 0 && allowed[c.j] > 0 {
			allowed[c.i]--
			allowed[c.j]--
			s.toggle(c.i, c.j)
		}
	}
	return len(changes) > 0
}

// toggle adds or drops an edge. It also moves h_i by −ΔJ_ij·⟨x_j⟩, which keeps the
// mean local field as it was, so that the next fit starts near its optimum.
func (s *search) toggle(i, j int) {
	k := s.probability.Index(i, j)
	adding := !slices.Contains(s.spins[i].neighbours, j)
	if !adding {
		s.dropped[k] = dropped{s.dropped[k].times + 1, s.probability.Theta[k]}
	}
	peak := s.likelihoods[k].slope / (s.likelihoods[k].information + 1/s.prior.CouplingVariance())
	for _, ends := range [][2]int{{i, j}, {j, i}} {
		spin, other := &s.spins[ends[0]], ends[1]
		shift := peak
		if adding {
			spin.link(other, peak)
		} else {
			shift = -spin.unlink(other)
		}
		spin.theta[0] -= shift * s.data.moments.Fields()[other]
	}
}

func (s *spin) link(neighbour int, coupling float64) {
	s.neighbours, s.theta, s.stale = append(s.neighbours, neighbour), append(s.theta, coupling), true
}

// unlink returns the coupling that the neighbour had.
func (s *spin) unlink(neighbour int) float64 {
	k := slices.Index(s.neighbours, neighbour)
	coupling := s.theta[k+1]
	s.neighbours, s.theta, s.stale = slices.Delete(s.neighbours, k, k+1), slices.Delete(s.theta, k+1, k+2), true
	return coupling
}
