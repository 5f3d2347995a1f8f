package fit_test

// The paper on one page: M. Ohzeki, "L1-regularized Boltzmann machine learning using
// majorizer minimization", arXiv:1503.03132, with its equation numbers. Nothing here
// calls package fit, whose solvers are tested against this page step by step.

import (
	"fmt"
	"math"
)

// The parameters are one vector θ. params[k] says what θ[k] is: the coupling J_ij
// of the model (eq. 1), or the field h_i if i == j.
type param struct{ i, j int }

// A term is one spin's part of a cost, and its derivative, as a function of the spin's
// margin m_i = x_i (h_i + Σ_j J_ij x_j).
type term func(margin float64) (value, slope float64)

// pl is pseudo-likelihood: −log P(x_i | the other spins) (eqs. 6 to 8).
func pl(m float64) (value, slope float64) {
	return math.Log1p(math.Exp(-2 * m)), -2 / (1 + math.Exp(2*m))
}

// mpf is minimum probability flow: the rate at which spin i flips (eqs. 10 and 14).
// As in eqs. 35 and 36, flips that lead to another sample count too.
func mpf(m float64) (value, slope float64) { return math.Exp(-m), -math.Exp(-m) }

// paper is the problem of eq. 15, cost + λ_J Σ|J_ij| + λ_h Σ|h_i|, and the solver's state.
// Arrays of two hold a value for the couplings, and then one for the fields.
type paper struct {
	samples [][]float64 // a row for each sample, of +1 and −1
	params  []param
	term    term
	lambda  [2]float64

	z, y []float64  // the estimate, and the point from which the next step starts
	l    [2]float64 // L_J and L_h, the curvatures of the majorizer
	beta float64    // FISTA's β
}

func newPaper(samples [][]float64, term term, lambdaJ, lambdaH float64) *paper {
	p := &paper{samples: samples, term: term, lambda: [2]float64{lambdaJ, lambdaH}, l: [2]float64{1, 1}, beta: 1}
	for i := range samples[0] {
		for j := i; j < len(samples[0]); j++ {
			p.params = append(p.params, param{i, j})
		}
	}
	p.z, p.y = make([]float64, len(p.params)), make([]float64, len(p.params))
	return p
}

// block returns 0 for a coupling and 1 for a field.
func (q param) block() int {
	if q.i == q.j {
		return 1
	}
	return 0
}

// cost returns the mean over samples of the sum of the spins' terms, and its gradient
// by the chain rule (eqs. 30 and 31 for PL, 35 and 36 for MPF).
func (p *paper) cost(theta []float64) (cost float64, gradient []float64) {
	gradient = make([]float64, len(theta))
	d := float64(len(p.samples))
	for _, x := range p.samples {
		for spin := range x {
			// The margin is linear in θ: its derivative is x_i for h_i, and x_i x_j for J_ij.
			margin, derivative := 0.0, make([]float64, len(theta))
			for k, q := range p.params {
				if q.i == spin && q.j == spin {
					derivative[k] = x[spin]
				} else if q.i == spin || q.j == spin {
					derivative[k] = x[q.i] * x[q.j]
				}
				margin += theta[k] * derivative[k]
			}
			value, slope := p.term(margin)
			cost += value / d
			for k := range gradient {
				gradient[k] += slope * derivative[k] / d
			}
		}
	}
	return cost, gradient
}

// soft is the soft threshold (eq. 23, which omits the max). It makes the exact zeros.
func soft(v, a float64) float64 { return math.Copysign(max(math.Abs(v)-a, 0), v) }

// ista minimises the penalty plus the majorizer G, a quadratic that touches the cost at y (eq. 27).
func (p *paper) ista() {
	costY, gradientY := p.cost(p.y)
	for {
		z, g := make([]float64, len(p.y)), costY
		for k, q := range p.params {
			l := p.l[q.block()]
			z[k] = soft(p.y[k]-gradientY[k]/l, p.lambda[q.block()]/l) // eqs. 28 and 29, but downhill
			move := z[k] - p.y[k]
			g += gradientY[k]*move + l/2*move*move // eq. 24
		}
		costZ, gradientZ := p.cost(z)
		if costZ <= g { // G lies above the cost at z (eqs. 32 and 37), so the objective has not risen
			p.z, p.y = z, z
			return
		}
		p.backtrack(z, gradientY, gradientZ)
	}
}

// backtrack raises L, by a rule that the paper leaves open. It doubles the L of a block
// along which the cost bent clearly more than L allows, or both if neither stands out.
func (p *paper) backtrack(z, gradientY, gradientZ []float64) {
	var bend, allowed [2]float64
	for k, q := range p.params {
		move := z[k] - p.y[k]
		bend[q.block()] += (gradientZ[k] - gradientY[k]) * move
		allowed[q.block()] += p.l[q.block()] * move * move
	}
	clearly := (allowed[0] + allowed[1]) / 20
	tooSmall := [2]bool{bend[0]-allowed[0] > clearly, bend[1]-allowed[1] > clearly}
	for block := range p.l {
		if tooSmall[block] || !tooSmall[1-block] {
			p.l[block] *= 2
		}
	}
}

// fista takes the same step, and starts the next one further along it (eqs. 38 to 40).
// The paper subtracts the last y; Beck and Teboulle's method, used here, the last z.
func (p *paper) fista() {
	previous := p.z
	p.ista()
	next := (1 + math.Sqrt(1+4*p.beta*p.beta)) / 2
	p.y = make([]float64, len(p.z))
	for k := range p.y {
		p.y[k] = p.z[k] + (p.beta-1)/next*(p.z[k]-previous[k])
	}
	p.beta = next
}

// Four spins form a chain, in which each copies the one before three times in four. That
// is J = atanh(1/2) ≈ 0.55 between neighbours. All six pairs are correlated, but L1 keeps
// only the three bonds, a little shrunk.
func Example_paper() {
	var samples [][]float64
	for n := range 2 * 4 * 4 * 4 { // a first spin, and three throws of a four-sided die
		x := []float64{float64(n%2*2 - 1)}
		for throws := n / 2; len(x) < 4; throws /= 4 {
			x = append(x, x[len(x)-1]*[]float64{1, 1, 1, -1}[throws%4])
		}
		samples = append(samples, x)
	}
	p := newPaper(samples, pl, 0.1, 0.01) // or mpf
	for range 40 {
		p.fista()
	}
	for k, q := range p.params {
		if p.z[k] != 0 {
			fmt.Printf("J_%d%d = %.2f\n", q.i, q.j, p.z[k])
		}
	}
	// Output:
	// J_01 = 0.47
	// J_12 = 0.46
	// J_23 = 0.47
}
