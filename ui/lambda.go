package ui

import (
	"math"
	"strconv"
	"strings"

	"isinglass/engine"
	"isinglass/engine/dataset"
)

// lambdaTarget is which λ the keys and the mouse move.
type lambdaTarget int

const (
	bothLambdas lambdaTarget = iota
	plLambda
	mpfLambda
	fieldLambda
	lambdaTargets
)

func (t lambdaTarget) label() string { return []string{"λ", "λ PL", "λ MPF", "λ_h"}[t] }

// A ladder has round values in every decade of this range, and zero below it.
const lowestPower, highestPower = -4, 1

var (
	coarseLadder = ladder("1", "1.5", "2", "3", "5", "7")
	fineLadder   = ladder(strings.Fields("1 1.1 1.2 1.3 1.4 1.5 1.6 1.7 1.8 2 2.2 2.5 2.7 3 3.3 3.6 4 4.5 5 5.5 6 6.5 7 7.5 8 9")...)
)

func ladder(digits ...string) []float64 {
	rungs := []float64{0}
	for power := lowestPower; power < highestPower; power++ {
		for _, d := range digits {
			rung, _ := strconv.ParseFloat(d+"e"+strconv.Itoa(power), 64)
			rungs = append(rungs, rung)
		}
	}
	return append(rungs, math.Pow10(highestPower))
}

// nextRung returns the nearest rung above or below v, or v at the end.
func nextRung[T int | float64](rungs []T, v T, by int) T {
	for k := range rungs {
		if by > 0 && rungs[k] > v {
			return rungs[k]
		}
		if last := rungs[len(rungs)-1-k]; by < 0 && last < v {
			return last
		}
	}
	return v
}

// lambda returns the λ being moved; for both, PL's.
func (m *model) lambda() float64 {
	switch m.moving {
	case mpfLambda:
		return m.settings.Lambda[engine.MPF]
	case fieldLambda:
		if !m.settings.FieldsApart {
			return nearestRung(m.settings.Lambda[engine.PL] / 10)
		}
		return m.settings.LambdaH
	}
	return m.settings.Lambda[engine.PL]
}

// changeLambda passes each λ being moved through change.
func (m *model) changeLambda(change func(float64) float64) {
	s := &m.settings
	if m.moving == fieldLambda {
		s.LambdaH, s.FieldsApart = change(m.lambda()), true
		return
	}
	s.Auto = false
	if m.moving != mpfLambda {
		s.Lambda[engine.PL] = change(s.Lambda[engine.PL])
	}
	if m.moving != plLambda {
		s.Lambda[engine.MPF] = change(s.Lambda[engine.MPF])
	}
}

func (m *model) stepLambda(by int) {
	m.changeLambda(func(v float64) float64 { return nextRung(coarseLadder, v, by) })
}

func (m *model) nudgeLambda(by int) {
	m.changeLambda(func(v float64) float64 { return nextRung(fineLadder, v, by) })
}

// dragLambda sets the λ being moved to the round value nearest to v.
func (m *model) dragLambda(v float64) {
	m.changeLambda(func(float64) float64 { return nearestRung(v) })
}

func nearestRung(v float64) float64 {
	if v < fineLadder[1]*0.95 {
		return 0
	}
	above := nextRung(fineLadder, min(v, fineLadder[len(fineLadder)-1]), +1)
	if below := nextRung(fineLadder, above, -1); v*v < below*above {
		return below
	}
	return above
}

func (m *model) cycleTarget() {
	m.moving = (m.moving + 1) % lambdaTargets
	m.say("← → and e now set " + []string{"both methods' λ", "PL's λ alone", "MPF's λ alone", "λ_h, the penalty on the fields"}[m.moving])
}

func (m *model) typeIn(text string) {
	const longest = 24
	if m.prompt != nil {
		typed := []rune(*m.prompt + dataset.Printable(strings.TrimSpace(text)))
		*m.prompt, m.notice = string(typed[:min(len(typed), longest)]), notice{}
	}
}

func (m *model) editPrompt(key string) {
	switch typed := []rune(*m.prompt); key {
	case "esc":
		m.prompt = nil
	case "backspace":
		*m.prompt = string(typed[:max(0, len(typed)-1)])
	case "enter":
		m.enterLambda(*m.prompt)
	}
}

func (m *model) enterLambda(text string) {
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	switch {
	case text == "":
	case text == "auto" && m.moving == fieldLambda:
		m.settings.FieldsApart, m.settings.LambdaH = false, 0
	case text == "auto":
		m.settings.Auto = true
	case err != nil || !(v >= 0) || math.IsInf(v, 1):
		m.warn("type a number, 0 or more, such as 0.05")
		return
	default:
		m.changeLambda(func(float64) float64 { return math.Abs(v) })
	}
	m.prompt = nil
}
