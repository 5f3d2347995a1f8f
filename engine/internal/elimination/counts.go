package elimination

import (
	"math/bits"

	"gonum.org/v1/gonum/floats"
)

// counted holds, for each state of some spins, the law of the number of +1 spins
// among a turn and its descendants.
type counted struct {
	spins []int
	// laws has one row a state, each length long.
	laws   []float64
	length int
}

func (c counted) law(state int) []float64 { return c.laws[state*c.length:][:c.length] }

// Counts returns the chance of each number of +1 spins, from 0 to N. Given a turn's
// spins its children are independent, so the laws of their counts convolve.
func (l *Law) Counts() []float64 {
	children := make([][]counted, len(l.conditionals))
	total := []float64{1}
	for turn, c := range l.conditionals {
		own := countTurn(c, children[turn])
		children[turn] = nil
		if parent := l.parent(turn); parent != noParent {
			children[parent] = append(children[parent], own)
		} else {
			total = convolve(nil, total, own.laws)
		}
	}
	return total
}

func countTurn(c Conditional, children []counted) counted {
	states := c.newTable()
	out := counted{spins: c.Given, length: 2}
	toggles, indices := make([][]int, len(children)), make([]int, len(children))
	for k, child := range children {
		toggles[k] = states.toggles(child.spins)
		out.length += child.length - 1
	}
	out.laws = make([]float64, len(c.Up)*out.length)
	var law, spare []float64
	for state := range states.values {
		given, up := state%len(c.Up), state/len(c.Up)
		chance := c.Up[given]
		if up == 0 {
			chance = 1 - chance
		}
		law = append(law[:0], chance)
		for k, child := range children {
			law, spare = convolve(spare, law, child.law(indices[k])), law
			indices[k] ^= toggles[k][bits.TrailingZeros(uint(state+1))]
		}
		floats.Add(out.law(given)[up:][:len(law)], law)
	}
	return out
}

// convolve returns the law of the sum of two independent counts, in the buffer's memory.
func convolve(buffer, a, b []float64) []float64 {
	sum := append(buffer[:0], make([]float64, len(a)+len(b)-1)...)
	for count, chance := range a {
		floats.AddScaled(sum[count:][:len(b)], chance, b)
	}
	return sum
}
