package fit

import (
	"cmp"
	"math"
	"slices"

	"isinglass/engine/fit/internal/quadratic"
)

const (
	// Up to smallModel spins every pair is in the working set: it then never
	// changes, and the Hessians carry over from one λ to the next.
	smallModel = 32
	// A zero joins when its pull passes joinAt, some way before it is needed,
	// and may leave at a change of penalty if its pull is below leaveAt.
	joinAt, leaveAt = 0.5, 0.4
	// A spin takes on at most as many new partners as it has edges, or fewestJoining.
	fewestJoining = 8
	// maxHessianEntries (128 MB) holds a dense model of 250 spins.
	maxHessianEntries = 1 << 24
)

// chooseWorkingSet brings the working set in line with the whole gradient.
func (s *newton) chooseWorkingSet() {
	s.checkAt = s.tolerance
	if s.needsNewSet() {
		s.outgrown = !s.adopt(s.wantedPairs())
	}
	if s.outgrown {
		return
	}
	s.repenalised = false
	for c, k := range s.index {
		at, term := &s.model.Coordinates[c], s.terms.at(k)
		at.L1, at.L2 = term.l1, term.l2
	}
	s.working = s.model.StartAt(s.z.Theta, s.index)
}

// pull is |gradient|/λ; above 1 a coupling cannot stay zero.
func (s *newton) pull(k int) float64 {
	return math.Abs(s.z.gradient[k]) / (s.terms.at(k).l1 + 1e-100)
}

// needsNewSet reports that a pair outside the working set must move, or that a new
// penalty has left most of the set idle. Changing the set means counting
// Hessians again, so nothing less is a reason.
func (s *newton) needsNewSet() bool {
	if s.index == nil {
		return true
	}
	members, idle := s.index[s.z.N:], 0 // the couplings, in rising order
	for k := range s.z.Pairs() {
		if len(members) > 0 && members[0] == k {
			members = members[1:]
			if s.z.Theta[k] == 0 && s.pull(k) < leaveAt {
				idle++
			}
		} else if s.terms.at(k).residual(0, s.z.gradient[k]) > s.tolerance {
			return true
		}
	}
	return s.repenalised && s.z.N > smallModel && 2*idle > len(s.index)
}

// wantedPairs marks the couplings of the next working set.
func (s *newton) wantedPairs() []bool {
	n, pairs := s.z.N, s.z.Pairs()
	wanted := make([]bool, pairs)
	for _, k := range s.index {
		if k < pairs {
			wanted[k] = !s.repenalised || s.pull(k) > leaveAt
		}
	}
	type candidate struct {
		pair int
		pull float64
	}
	candidates, edges := make([][]candidate, n), make([]int, n)
	k := 0
	for i := range n {
		for j := i + 1; j < n; j, k = j+1, k+1 {
			switch {
			case s.z.Theta[k] != 0:
				wanted[k] = true
				edges[i]++
				edges[j]++
			case n <= smallModel:
				wanted[k] = !math.IsInf(s.terms.at(k).l1, 1)
			case !wanted[k] && math.Abs(s.z.gradient[k]) > joinAt*s.terms.at(k).l1:
				c := candidate{k, s.pull(k)}
				candidates[i], candidates[j] = append(candidates[i], c), append(candidates[j], c)
			}
		}
	}
	for i, list := range candidates {
		if room := max(fewestJoining, edges[i]); len(list) > room {
			slices.SortFunc(list, func(a, b candidate) int { return cmp.Compare(b.pull, a.pull) })
			if list[room].pull > 1 {
				// Some violators must wait, so do not polish this set.
				s.checkAt = max(s.tolerance, 0.05*s.kkt)
			}
			list = list[:room]
		}
		for _, c := range list {
			wanted[c.pair] = true
		}
	}
	return wanted
}

// adopt rebuilds the model on the wanted couplings and all the fields, keeping
// the Hessian of every spin whose partners are unchanged. It reports false if
// the Hessians would be too large.
func (s *newton) adopt(wanted []bool) bool {
	n := s.z.N
	near := make([][]int32, n)
	size := n
	for _, isWanted := range wanted {
		if isWanted {
			size++
		}
	}
	index, coordinates := make([]int, 0, size), make([]quadratic.Coordinate, 0, size)
	for i := range n {
		near[i] = append(make([]int32, 0, max(len(s.near[i])+1, min(n, smallModel))), int32(i))
		index = append(index, s.z.Index(i, i))
		coordinates = append(coordinates, quadratic.Coordinate{I: int32(i), J: int32(i)})
	}
	k := 0
	for i := range int32(n) {
		for j := i + 1; j < int32(n); j, k = j+1, k+1 {
			if wanted[k] {
				index = append(index, k)
				coordinates = append(coordinates, quadratic.Coordinate{I: i, J: j})
				near[i], near[j] = append(near[i], j), append(near[j], i)
			}
		}
	}
	entries := 0
	for _, list := range near {
		entries += len(list) * len(list)
	}
	if entries > maxHessianEntries {
		return false
	}
	s.model.SetCoordinates(coordinates)
	s.model.EachSpin(func(i int) {
		spin, list := &s.model.Spins[i], near[i]
		if !slices.Equal(list, s.near[i]) {
			s.stale[i] = spin.Hessian
		}
		s.eval.Partials(i, list, spin.Gradient)
	})
	s.near, s.index = near, index
	s.eval.Restrict(near)
	return true
}
