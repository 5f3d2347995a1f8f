package fit

import (
	"context"
	"math"
	"sync"

	"gonum.org/v1/gonum/mat"

	"isinglass/engine/ising"
)

var meanFieldMethod = description{
	name:   MeanField,
	Traits: Traits{Title: "Mean field", About: "invert the covariance matrix: no steps, but right only for weak couplings"},
	prepare: func(p *Problem) error {
		p.cost = p.pl().cost
		// The inverse serves every λ. It cannot be interrupted, so it runs aside.
		var unshrunk ising.Model
		ready := sync.OnceValue(func() chan struct{} {
			done := make(chan struct{})
			go func() {
				defer close(done)
				unshrunk = p.inverseCovariance()
			}()
			return done
		})
		p.answer = func(ctx context.Context, lambda float64, _ Options) (ising.Model, error) {
			select {
			case <-ready():
				return p.meanField(unshrunk, lambda), nil
			case <-ctx.Done():
				return ising.Model{}, ctx.Err()
			}
		}
		return nil
	},
}

// meanField inverts the naive mean-field equations, for means m and covariance C:
//
//	J_ij = soft(−(C⁻¹)_ij, λ)        h_i = atanh(m_i) − Σ_j J_ij m_j
//
// A constant spin gets the mean that one more, undecided, sample would give it.
func (p *Problem) meanField(unshrunk ising.Model, lambda float64) ising.Model {
	m, means, total := ising.NewModel(p.spins()), p.means(), p.effective
	for k, coupling := range unshrunk.Couplings() {
		m.Theta[k] = penaltyTerm{l1: lambda}.prox(coupling, 1)
	}
	for i, mean := range means {
		if p.varies(mean) {
			m.Fields()[i] = math.Atanh(mean)
		} else {
			m.Fields()[i] = math.Copysign(math.Log(2*total+1)/2, mean) // atanh(D/(D + 1))
		}
	}
	for _, e := range m.Edges() {
		m.Fields()[e.I] -= e.Weight * means[e.J]
		m.Fields()[e.J] -= e.Weight * means[e.I]
	}
	return m
}

// inverseCovariance returns −C⁻¹ in place of J, with no couplings for constant spins.
func (p *Problem) inverseCovariance() ising.Model {
	m, moments, means := ising.NewModel(p.spins()), p.moments(), p.means()
	var varying []int
	for i, mean := range means {
		if p.varies(mean) {
			varying = append(varying, i)
		}
	}
	if len(varying) < 2 {
		return m
	}
	covariance := mat.NewSymDense(len(varying), nil)
	for a, i := range varying {
		covariance.SetSym(a, a, 1-means[i]*means[i])
		for b, j := range varying[:a] {
			covariance.SetSym(a, b, moments.J(i, j)-means[i]*means[j])
		}
	}
	inverse := steadiedInverse(covariance, 1/p.effective)
	for a, i := range varying {
		for b, j := range varying[:a] {
			m.Theta[m.Index(i, j)] = -inverse.At(a, b)
		}
	}
	return m
}

// steadiedInverse inverts a covariance. If it is singular, as with equal columns or
// fewer samples than spins, one sample's share of independent noise is added first.
func steadiedInverse(covariance *mat.SymDense, share float64) *mat.SymDense {
	const singularAbove = 1e12 // the condition number
	for noise := share; ; noise *= 10 {
		var factor mat.Cholesky
		var inverse mat.SymDense
		if factor.Factorize(covariance) && factor.Cond() < singularAbove && factor.InverseTo(&inverse) == nil {
			return &inverse
		}
		for a := range covariance.SymmetricDim() {
			covariance.SetSym(a, a, covariance.At(a, a)+noise)
		}
	}
}
