package families

import (
	"math"

	"isinglass/engine/ising"
)

// Clinical lists families like the samples of clinical studies: a checklist of
// symptoms, filled in by 100 to 500 people.
func Clinical() []Family {
	return []Family{{"pilot", pilot}, {"checklist", checklist}, {"comorbid", comorbid}, {"screening", screening}}
}

// pilot is the network of the symptoms family, with very few samples.
func pilot(d dice) (ising.Model, int) {
	m, _ := symptoms(d)
	return m, d.count(100, 200)
}

// checklist has common symptoms of one disorder. A third of the pairs are
// coupled, most of them weakly and a few strongly.
func checklist(d dice) (ising.Model, int) {
	m := ising.NewModel(d.count(14, 20))
	d.couple(m, d.randomGraph(m.N, d.between(0.25, 0.4)), func() float64 {
		return d.sign(0.95) * min(0.12*math.Exp(0.7*d.NormFloat64()), 0.7)
	})
	d.setRates(m, 0.3, 0.6)
	return m, d.count(200, 500)
}

// comorbid has two disorders, each dense within, and a few symptoms that bridge them.
func comorbid(d dice) (ising.Model, int) {
	size := d.count(7, 10)
	m := ising.NewModel(2 * size)
	pairs := d.randomGraph(m.N, 0.04)
	for _, p := range d.randomGraph(m.N, 0.5) {
		if p.i/size == p.j/size {
			pairs = append(pairs, p)
		}
	}
	d.couple(m, pairs, func() float64 { return d.between(0.08, 0.4) })
	d.setRates(m, 0.2, 0.45)
	return m, d.count(100, 500)
}

// screening is a short questionnaire on which most people have few symptoms.
func screening(d dice) (ising.Model, int) {
	m := ising.NewModel(d.count(7, 12))
	d.couple(m, d.randomGraph(m.N, 0.35), func() float64 { return d.between(0.15, 0.55) })
	d.setRates(m, 0.06, 0.25)
	return m, d.count(100, 500)
}
