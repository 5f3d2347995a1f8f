package netlayout

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"isinglass/engine/ising"
)

// tie joins a spin to another, with a positive weight.
type tie struct {
	to     int
	weight float64
}

// ties is a sparse symmetric graph: each spin's ties, sorted by their other end.
type ties [][]tie

func (t ties) find(i, j int) (position int, found bool) {
	return slices.BinarySearchFunc(t[i], j, func(t tie, j int) int { return cmp.Compare(t.to, j) })
}

func (t ties) weight(i, j int) float64 {
	if k, found := t.find(i, j); found {
		return t[i][k].weight
	}
	return 0
}

// raise makes the tie of two spins at least as strong as the weight.
func (t ties) raise(i, j int, weight float64) {
	if !(weight > t.weight(i, j)) {
		return
	}
	for _, ends := range [2][2]int{{i, j}, {j, i}} {
		from, to := ends[0], ends[1]
		k, found := t.find(from, to)
		if !found {
			t[from] = slices.Insert(t[from], k, tie{to: to})
		}
		t[from][k].weight = weight
	}
}

// strongest returns at most count of n spins, those of largest positive size.
func strongest(n, count int, size func(j int) float64) []tie {
	best := make([]tie, 0, count+1)
	for j := range n {
		candidate := tie{j, size(j)}
		k := len(best)
		for k > 0 && best[k-1].weight < candidate.weight {
			k--
		}
		if candidate.weight > 0 && k < count {
			best = slices.Insert(best, k, candidate)
			best = best[:min(len(best), count)]
		}
	}
	return best
}

const (
	// directTies is how many direct ties each spin may propose.
	directTies = 12
	// opposed discounts a negative tie when finding clusters: it joins two spins,
	// but may as well run between two camps.
	opposed = 0.5
)

// alikeTies is how many like spins each spin may propose. More find larger
// clusters, and the budget keeps the search quick.
func alikeTies(n int) int {
	const budget, most = 8000, 40
	return max(directTies/2, min(budget/n, most))
}

// tiesOfModel takes both kinds of tie from the couplings.
func tiesOfModel(m ising.Model) (direct, alike ties) {
	direct, alike = make(ties, m.N), make(ties, m.N)
	for i := range m.N {
		for _, t := range strongest(m.N, directTies, func(j int) float64 { return math.Abs(m.J(i, j)) }) {
			direct.raise(i, t.to, t.weight)
		}
		likeness := func(j int) float64 { return max(m.J(i, j), -opposed*m.J(i, j)) }
		for _, t := range strongest(m.N, alikeTies(m.N), likeness) {
			alike.raise(i, t.to, t.weight)
		}
	}
	return direct, alike
}

// tiesOfData takes direct ties from partial correlations, and likeness from
// plain ones, less what chance would give in so many samples.
func tiesOfData(correlations ising.Model, samples int) (direct, alike ties) {
	n := correlations.N
	// A chance correlation is about N(0, 1/D), and the largest of n about √(2 ln n) deviations.
	deviation := 1 / math.Sqrt(float64(samples))
	chance := deviation * math.Sqrt(2*math.Log(float64(n)))
	direct, alike = make(ties, n), make(ties, n)
	for i := range n {
		for _, t := range strongest(n, alikeTies(n), func(j int) float64 { return correlations.J(i, j) - chance }) {
			alike.raise(i, t.to, t.weight)
		}
		near := strongest(n, directTies, func(j int) float64 { return math.Abs(correlations.J(i, j)) - chance })
		for k, partial := range partialCorrelations(correlations, i, near) {
			weight := math.Abs(partial) - deviation
			direct.raise(i, near[k].to, weight)
			if partial < 0 {
				alike.raise(i, near[k].to, opposed*min(weight, near[k].weight))
			}
		}
	}
	return direct, alike
}

// partialCorrelations returns the correlation of spin i with each of the near
// spins, given the others of them: −P_ij/√(P_ii·P_jj), where P inverts their
// correlation matrix. A ridge keeps that invertible when columns are copies.
func partialCorrelations(correlations ising.Model, i int, near []tie) []float64 {
	const ridge = 0.1
	spins := []int{i}
	for _, t := range near {
		spins = append(spins, t.to)
	}
	local := mat.NewSymDense(len(spins), nil)
	for a := range spins {
		local.SetSym(a, a, 1+ridge)
		for b := range a {
			local.SetSym(a, b, correlations.J(spins[a], spins[b]))
		}
	}
	var factor mat.Cholesky
	var precision mat.SymDense
	if !factor.Factorize(local) || factor.InverseTo(&precision) != nil {
		return nil
	}
	partials := make([]float64, len(near))
	for k := range near {
		partials[k] = -precision.At(0, k+1) / math.Sqrt(precision.At(0, 0)*precision.At(k+1, k+1))
	}
	return partials
}
