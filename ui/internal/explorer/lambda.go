package explorer

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"isinglass/engine"
	"isinglass/ui/internal/explorer/overlay"
	"isinglass/ui/internal/explorer/view"
)

// lambdaTarget is which λ the keys and the mouse move.
type lambdaTarget int

// The targets between these two are the lanes, counted from 1.
const (
	everyLambda lambdaTarget = 0
	fieldLambda lambdaTarget = engine.MaxLanes + 1
)

// moves reports whether the target includes a lane's λ.
func (t lambdaTarget) moves(lane int) bool { return t == everyLambda || int(t) == lane+1 }

func (m *model) movingLabel() string {
	switch m.moving {
	case everyLambda:
		return "λ"
	case fieldLambda:
		return "λ_h"
	}
	return "λ " + m.settings.LaneNames()[m.moving-1]
}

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

// tunedLanes lists the lanes whose λ is neither their own choice nor matched to the first's edges.
func (m *model) tunedLanes() (tuned []int) {
	for k, lane := range m.settings.Lanes() {
		if !lane.Method.Traits().OwnLambda && !m.settings.Matched(k) {
			tuned = append(tuned, k)
		}
	}
	return tuned
}

// lambda returns the λ being moved, or the first of them.
func (m *model) lambda() float64 {
	s := m.settings
	switch {
	case m.moving == fieldLambda && s.FieldsApart:
		return s.LambdaH
	case m.moving == fieldLambda:
		return nearestRung(s.Lambda[engine.PL] / 10)
	}
	for _, lane := range m.tunedLanes() {
		if m.moving.moves(lane) {
			return s.Lanes()[lane].Lambda
		}
	}
	return s.Lambda[engine.PL]
}

func (m *model) lambdaState() string { return view.Lambda(m.lambda()) }

// changeLambda passes each λ being moved through change.
func (m *model) changeLambda(change func(float64) float64) {
	s := &m.settings
	if m.tunedLanes() == nil {
		m.say("these lanes choose their own λ; C adds one that does not")
		return
	}
	if m.moving == fieldLambda {
		s.LambdaH, s.FieldsApart = change(m.lambda()), true
		return
	}
	lanes := s.Lanes()
	for k := range lanes {
		if m.moving.moves(k) {
			lanes[k].Lambda = change(lanes[k].Lambda)
		}
	}
	s.Auto = false
	m.setLanes(lanes)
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
	targets := []lambdaTarget{everyLambda}
	for _, lane := range m.tunedLanes() {
		targets = append(targets, lambdaTarget(lane+1))
	}
	m.moving = cycle(append(targets, fieldLambda), m.moving, +1)
	switch m.moving {
	case everyLambda:
		m.say("← → and e now set every lane's λ")
	case fieldLambda:
		m.say("← → and e now set λ_h, the penalty on the fields")
	default:
		m.say("← → and e now set " + m.settings.LaneNames()[m.moving-1] + "'s λ alone")
	}
}

func (m *model) lambdaPrompt() overlay.Model {
	return overlay.NewPrompt(m.movingLabel()+" = ", "a number or auto, then enter; esc cancels", m.enterLambda)
}

func (m *model) enterLambda(text string) error {
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	switch {
	case text == "":
	case text == "auto" && m.moving == fieldLambda:
		m.settings.FieldsApart, m.settings.LambdaH = false, 0
	case text == "auto":
		m.settings.Auto = m.settings.Auto || !m.wouldGiveAway()
	case err != nil || !(v >= 0) || math.IsInf(v, 1):
		return errors.New("type a number, 0 or more, such as 0.05")
	default:
		m.changeLambda(func(float64) float64 { return math.Abs(v) })
	}
	return nil
}
