// Package families draws the models on which estimators are compared. Each
// family stands for a kind of data, and its size, strength and number of
// samples vary with the seed.
package families

import (
	"hash/fnv"
	"math"
	"math/rand/v2"

	"isinglass/engine/ising"
)

// Family is a kind of model.
type Family struct {
	Name string
	draw func(d dice) (truth ising.Model, samples int)
}

// Coupled lists the families that have edges to find.
func Coupled() []Family {
	return []Family{
		{"symptoms", symptoms}, {"dense-weak", denseWeak}, {"neurons", neurons}, {"cold", cold},
		{"hubs", hubs}, {"faint", faint}, {"wide", wide}, {"clusters", clusters},
		{"mixed-sizes", mixedSizes}, {"glass", glass},
	}
}

// Independent lists the families in which every edge is false.
func Independent() []Family {
	return []Family{{"independent", independent}, {"independent-rare", independentRare}, {"independent-mixed", independentMixed}}
}

// Draw returns the model that the seed stands for, and how many samples to take.
func (f Family) Draw(seed uint64) (truth ising.Model, samples int) {
	name := fnv.New64a()
	_, _ = name.Write([]byte(f.Name)) // a hash cannot fail
	mixer := rand.NewPCG(seed, name.Sum64())
	return f.draw(dice{rand.New(rand.NewPCG(mixer.Uint64(), mixer.Uint64()))})
}

// symptoms is a questionnaire: a small world of mostly positive edges, with
// most answers no.
func symptoms(d dice) (ising.Model, int) {
	m := ising.NewModel(d.count(12, 26))
	strength := d.between(0.2, 0.35)
	d.couple(m, d.smallWorld(m.N), func() float64 { return d.sign(0.92) * strength * d.between(0.3, 1.5) })
	d.setRates(m, 0.08, 0.35)
	return m, d.count(300, 1500)
}

// denseWeak couples a third or more of all pairs, each near the limit of detection.
func denseWeak(d dice) (ising.Model, int) {
	m := ising.NewModel(d.count(15, 28))
	scale, positive := d.between(0.06, 0.12), d.between(0.5, 0.9)
	d.couple(m, d.randomGraph(m.N, d.between(0.3, 0.7)), func() float64 {
		return d.sign(positive) * scale * math.Abs(d.NormFloat64())
	})
	d.setFields(m, 0.3)
	return m, d.count(700, 3000)
}

// neurons fire in a few bins of a hundred.
func neurons(d dice) (ising.Model, int) {
	m := ising.NewModel(d.count(25, 50))
	d.couple(m, d.randomGraph(m.N, d.between(2, 4)/float64(m.N)), func() float64 { return d.sign(0.8) * d.between(0.1, 0.5) })
	d.setRates(m, 0.008, 0.06)
	return m, d.count(3000, 12_000)
}

// cold is a ferromagnet below its critical temperature, which is at J = 0.44.
func cold(d dice) (ising.Model, int) {
	side := d.count(4, 7)
	m := ising.NewModel(side * side)
	strength := d.between(0.45, 0.75)
	d.couple(m, torus(side), func() float64 { return strength })
	d.setFields(m, d.between(0, 0.1))
	return m, d.count(1000, 5000)
}

// hubs is a tree in which a few spins hold most of the edges.
func hubs(d dice) (ising.Model, int) {
	m := ising.NewModel(d.count(25, 50))
	centres := d.count(2, 6)
	var pairs []pair
	for i := 1; i < m.N; i++ {
		pairs = append(pairs, pair{d.IntN(min(i, centres)), i})
	}
	strength := d.between(0.15, 0.4)
	d.couple(m, pairs, func() float64 { return d.sign(0.5) * strength * d.between(0.5, 1.5) })
	d.setFields(m, 0.3)
	return m, d.count(400, 2000)
}

// faint has tiny couplings and many samples.
func faint(d dice) (ising.Model, int) {
	m := ising.NewModel(d.count(20, 36))
	strength := d.between(0.03, 0.06)
	d.couple(m, d.randomGraph(m.N, 3/float64(m.N)), func() float64 { return d.sign(0.5) * strength * d.between(0.4, 1.6) })
	d.setFields(m, 0.3)
	return m, d.count(6000, 20_000)
}

// wide has about as many spins as samples.
func wide(d dice) (ising.Model, int) {
	m := ising.NewModel(d.count(70, 130))
	d.couple(m, d.randomGraph(m.N, d.between(1.5, 2.5)/float64(m.N)), func() float64 { return d.sign(0.5) * d.between(0.3, 0.7) })
	d.setFields(m, 0.2)
	return m, d.count(m.N, 3*m.N/2)
}

// clusters are groups coupled densely and positively within, and sparsely between.
func clusters(d dice) (ising.Model, int) {
	size := d.count(5, 9)
	m := ising.NewModel(size * d.count(3, 6))
	pairs := d.randomGraph(m.N, 0.02)
	for _, p := range d.randomGraph(m.N, 0.7) {
		if p.i/size == p.j/size {
			pairs = append(pairs, p)
		}
	}
	strength := d.between(0.12, 0.25)
	d.couple(m, pairs, func() float64 { return strength * d.between(0.5, 1.5) })
	d.setFields(m, 0.2)
	return m, d.count(400, 2000)
}

// mixedSizes has a few strong edges among many weak ones, and spins both common and rare.
func mixedSizes(d dice) (ising.Model, int) {
	m := ising.NewModel(d.count(20, 40))
	d.couple(m, d.randomGraph(m.N, 3/float64(m.N)), func() float64 {
		return d.sign(0.6) * min(0.18*math.Exp(0.8*d.NormFloat64()), 1.5)
	})
	d.setRates(m, 0.03, 0.5)
	return m, d.count(1000, 4000)
}

// glass has strong couplings of both signs, so that its loops are frustrated.
func glass(d dice) (ising.Model, int) {
	m := ising.NewModel(d.count(20, 36))
	strength := d.between(0.4, 0.8)
	d.couple(m, d.randomGraph(m.N, 3.5/float64(m.N)), func() float64 { return d.sign(0.5) * strength })
	d.setFields(m, 0.3)
	return m, d.count(300, 1500)
}

func independent(d dice) (ising.Model, int) {
	m := ising.NewModel(d.count(8, 50))
	d.setFields(m, 0.5)
	return m, d.count(200, 5000)
}

func independentRare(d dice) (ising.Model, int) {
	m := ising.NewModel(d.count(20, 60))
	d.setRates(m, 0.003, 0.05)
	return m, d.count(500, 5000)
}

// independentMixed has a few rare spins among many balanced ones.
func independentMixed(d dice) (ising.Model, int) {
	m := ising.NewModel(d.count(20, 60))
	d.setRates(m, 0.003, 0.02)
	for i := m.N / 5; i < m.N; i++ {
		m.Fields()[i] = 0.2 * d.NormFloat64()
	}
	return m, d.count(500, 5000)
}
