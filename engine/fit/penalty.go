package fit

import (
	"cmp"
	"fmt"
	"math"

	"isinglass/engine/ising"
)

// Penalty holds λ_J and λ_h.
type Penalty struct {
	J, H float64
	// Ridge penalises squares instead of absolute values: λ_J Σ J² + λ_h Σ h².
	Ridge bool
	// Standardize penalises σ_i·σ_j·J_ij and σ_i²·h_i, where σ is a spin's standard
	// deviation, so that edges between rare spins can enter. A spin with fewer than
	// three of its rarer value then gets none. Methods without steps ignore it.
	Standardize bool `json:",omitempty"`
}

// L1 returns the usual penalty, with λ_h a tenth of λ_J. At equal strength,
// couplings to nearly frozen spins would stand in for the fields.
func L1(lambda float64) Penalty { return Penalty{J: lambda, H: lambda / 10} }

func standardizedL1(lambda float64) Penalty {
	p := L1(lambda)
	p.Standardize = true
	return p
}

// Validate reports a λ that is negative or not finite.
func (p Penalty) Validate() error {
	for _, lambda := range []float64{p.J, p.H} {
		if !(lambda >= 0) || math.IsInf(lambda, 1) {
			return fmt.Errorf("lambda must be a finite number, 0 or more, not %v", lambda)
		}
	}
	return nil
}

// penaltyTerm is the penalty l1·|θ| + l2·θ² on one parameter.
type penaltyTerm struct{ l1, l2 float64 }

func (c penaltyTerm) value(theta float64) float64 {
	if theta == 0 {
		return 0 // also when l1 is infinite
	}
	return c.l1*math.Abs(theta) + c.l2*theta*theta
}

// prox minimises (L/2)(θ − v)² plus the term: the soft threshold, then the ridge's shrinkage.
func (c penaltyTerm) prox(v, l float64) float64 {
	excess := math.Abs(v) - c.l1/l
	if excess <= 0 {
		return 0
	}
	return math.Copysign(excess, v) / (1 + 2*(c.l2/l))
}

// residual is how far a parameter with this gradient is from optimal.
func (c penaltyTerm) residual(theta, gradient float64) float64 {
	if theta == 0 {
		return max(math.Abs(gradient)-c.l1, 0)
	}
	return math.Abs(gradient + math.Copysign(c.l1, theta) + c.l2*theta*2)
}

// penaltyTerms gives every parameter its term of the penalty.
type penaltyTerms struct {
	pairs           int
	coupling, field penaltyTerm
	// each, if set, replaces coupling.l1 pair by pair. +Inf holds a pair at zero.
	each []float64
	// scale, if set, multiplies each parameter before its term is taken.
	scale []float64
}

func (p Penalty) terms(m ising.Model) penaltyTerms {
	if p.Ridge {
		const stiffest = 1e100 // beyond it the estimate is as good as zero, and 2λ may overflow
		return penaltyTerms{pairs: m.Pairs(), coupling: penaltyTerm{l2: min(p.J, stiffest)}, field: penaltyTerm{l2: min(p.H, stiffest)}}
	}
	return penaltyTerms{pairs: m.Pairs(), coupling: penaltyTerm{l1: p.J}, field: penaltyTerm{l1: p.H}}
}

// termsOf returns the penalty's terms on the problem's data.
func (p *Problem) termsOf(penalty Penalty) penaltyTerms {
	if !penalty.Standardize {
		return penalty.terms(ising.Model{N: p.spins()})
	}
	terms := p.informativeTerms(penalty)
	terms.scale = p.pairSpreads()
	for _, deviation := range p.deviations() {
		// A rare spin's couplings are penalised little. Unless its field is too, the
		// fit would use them to imitate the field.
		terms.scale = append(terms.scale, deviation*deviation)
	}
	for k, scale := range terms.scale {
		terms.scale[k] = cmp.Or(scale, 1)
	}
	return terms
}

// informativeTerms holds at zero every pair of a spin that is not informative.
func (p *Problem) informativeTerms(penalty Penalty) penaltyTerms {
	terms := penalty.terms(ising.Model{N: p.spins()})
	terms.each = p.pairSpreads()
	for k, spread := range terms.each {
		terms.each[k] = terms.coupling.l1
		if spread == 0 {
			terms.each[k] = math.Inf(1)
		}
	}
	return terms
}

func (c *penaltyTerms) at(k int) penaltyTerm {
	term := c.coupling
	if k >= c.pairs {
		term = c.field
	} else if c.each != nil {
		term.l1 = c.each[k]
	}
	if c.scale != nil {
		term.l1, term.l2 = term.l1*c.scale[k], term.l2*c.scale[k]*c.scale[k]
	}
	return term
}

func (c penaltyTerms) value(theta []float64) (sum float64) {
	for k, v := range theta {
		if v != 0 {
			sum += c.at(k).value(v)
		}
	}
	return sum
}

// kkt is the largest residual at the point: zero exactly at the optimum.
func (c penaltyTerms) kkt(p point) (worst float64) {
	for k, theta := range p.Theta {
		if r := c.at(k).residual(theta, p.gradient[k]); r > worst {
			worst = r
		}
	}
	return worst
}
