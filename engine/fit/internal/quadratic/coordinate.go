package quadratic

import "math"

// Coordinate is a coupling, which has a slot in each of its two spins, or a
// field, which has I == J and slot 0.
type Coordinate struct {
	I, J int32
	places
	// L1·|θ| + L2·θ² is its penalty.
	L1, L2 float64
	// Start is where the model touches the cost; Minimise sets Value.
	Start, Value float64
	// The penalty's subgradient at Value is the interval push ± slack.
	push, slack float64
}

// places locates a coordinate in the model's vectors. A field's placeJ is a spare
// element that stays zero, so that it needs no case of its own.
type places struct{ placeI, placeJ int32 }

// in returns the sum of the two elements of a vector, such as the slope.
func (p places) in(vector []float64) float64 { return vector[p.placeI] + vector[p.placeJ] }

// set changes Value, and the subgradient with it.
func (c *Coordinate) set(value float64) {
	c.Value = value
	if value == 0 {
		c.push, c.slack = 0, c.L1
	} else {
		c.push, c.slack = math.Copysign(c.L1, value)+2*c.L2*value, 0
	}
}

// free reports whether the penalty is smooth at Value.
func (c *Coordinate) free() bool { return c.slack == 0 }

// residual is how far Value is from optimal under this slope; below zero, it is
// optimal with room to spare.
func (c *Coordinate) residual(slope float64) float64 { return math.Abs(slope+c.push) - c.slack }

// penalty returns the penalty on a value.
func (c *Coordinate) penalty(value float64) float64 {
	if value == 0 {
		return 0 // also when L1 is infinite
	}
	return c.L1*math.Abs(value) + c.L2*value*value
}

// rank maps a float to an integer that sorts the same way among numbers above
// zero, and below them otherwise. Comparing those compiles without a branch,
// where the processor would often guess wrong.
func rank(x float64) int64 { return int64(math.Float64bits(x)) }

func unrank(r int64) float64 { return math.Float64frombits(uint64(r)) }
