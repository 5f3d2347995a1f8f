package kernel

import "math"

// Loss is the term that a cost sums.
type Loss int

// The losses, as functions of the margin m.
const (
	Logistic   Loss = iota // log(1 + exp(−2m))
	Flow                   // exp(−m)
	StrictFlow             // exp(−m), unless the flipped row is in the data
)

// shape is all that the kernels know about a term, as a function of the margin.
type shape struct {
	// steepness is s: the term depends on the margin through exp(−s·m).
	steepness float64
	// at returns the term and its derivative.
	at func(margin float64) (term, slope float64)
	// pass runs the inner loop.
	pass func(p *pass)
	// sum returns the sum of the terms that a pass met in its first lanes.
	sum func(o *outcome, used int) float64
	// curvature returns a and b such that a term of this weight and of
	// |derivative| r has the second derivative a·r − b·r².
	curvature func(weight float64) (a, b float64)
	// addChanges adds how some terms of one weight change at each offset.
	addChanges func(changes []float64, terms []shiftedTerm, weight float64)
}

// losses describes each Loss.
var losses = [...]struct {
	*shape
	// strict leaves out the terms whose flipped row is in the data.
	strict bool
}{
	Logistic:   {shape: &logisticShape},
	Flow:       {shape: &flowShape},
	StrictFlow: {shape: &flowShape, strict: true},
}

var logisticShape = shape{
	steepness: 2,
	at: func(margin float64) (term, slope float64) {
		return max(-2*margin, 0) + math.Log1p(math.Exp(-2*math.Abs(margin))), -2 / (1 + math.Exp(2*margin))
	},
	pass: func(p *pass) { active.logistic(p) },
	sum: func(o *outcome, used int) float64 {
		product, exponent := 1.0, int64(0)
		for lane, total := range o.total[:used] {
			product *= total
			exponent += o.exponent[lane]
		}
		return -math.Log(product) - float64(exponent)*math.Ln2
	},
	// With σ the chance of a miss, r = 2wσ and the second derivative is 4wσ(1 − σ).
	curvature:  func(weight float64) (a, b float64) { return 2, 1 / weight },
	addChanges: addLogisticChanges,
}

var flowShape = shape{
	steepness: 1,
	at: func(margin float64) (term, slope float64) {
		term = math.Exp(-margin)
		return term, -term
	},
	pass: func(p *pass) { active.flow(p) },
	sum: func(o *outcome, used int) (sum float64) {
		for _, total := range o.total[:used] {
			sum += total
		}
		return sum
	},
	curvature:  func(float64) (a, b float64) { return 1, 0 },
	addChanges: addFlowChanges,
}

// addLogisticChanges multiplies the terms' ratios, to take few logarithms.
func addLogisticChanges(changes []float64, terms []shiftedTerm, weight float64) {
	products := make([]float64, len(changes))
	for k := range products {
		products[k] = 1
	}
	for _, t := range terms {
		miss := 1 / (1 + math.Exp(2*t.margin))
		for k, growth := range t.growths {
			products[k] *= 1 + miss*growth
			if products[k] > 1e100 || products[k] < 1e-100 {
				changes[k] += weight * math.Log(products[k])
				products[k] = 1
			}
		}
	}
	for k, product := range products {
		changes[k] += weight * math.Log(product)
	}
}

func addFlowChanges(changes []float64, terms []shiftedTerm, weight float64) {
	for _, t := range terms {
		term := weight * math.Exp(-t.margin)
		for k, growth := range t.growths {
			changes[k] += term * growth
		}
	}
}
