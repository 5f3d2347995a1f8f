package textgrid

import (
	"math"
	"slices"
)

// Axis is a range of values. The zero value holds none yet; see Include.
type Axis struct {
	Min, Max float64
	Log      bool
	// Power, if set on an axis of values from 0 up, spaces them as v^Power does. With ½ the
	// small values get more room. With −1 they get more still, and no value is too large.
	Power float64
	// Whole keeps the ticks to whole numbers.
	Whole bool
	// Unlabelled leaves out the labels. On an x axis, their row goes to the data.
	Unlabelled bool
	used       bool
}

// Between returns the axis from low to high.
func Between(low, high float64, log bool) Axis {
	return Axis{Min: low, Max: high, Log: log, used: true}
}

// shows reports whether the value has a place on such an axis. The bound keeps
// differences from overflowing.
func (a Axis) shows(v float64) bool {
	switch {
	case a.Log || a.Power < 0:
		return v > 1e-150 && v < 1e150
	case a.Power > 0:
		return v >= 0 && v < 1e150
	}
	return math.Abs(v) < 1e150
}

// Include widens the axis to hold the values that it can show.
func (a *Axis) Include(values ...float64) {
	for _, v := range values {
		switch {
		case !a.shows(v):
		case !a.used:
			a.Min, a.Max, a.used = v, v, true
		case v < a.Min:
			a.Min = v
		case v > a.Max:
			a.Max = v
		}
	}
}

// opened returns the axis with some width, whatever it held.
func (a Axis) opened() Axis {
	switch {
	case !a.used || !a.shows(a.Min) || !a.shows(a.Max) || a.Min > a.Max:
		a.Min, a.Max = 0, 1
		if a.Log || a.Power < 0 {
			a.Min, a.Max = 1, 10
		}
	case a.Max-a.Min > 1e-9*math.Abs(a.Max) && a.Max-a.Min > 1e-150:
	case a.Log || a.Power < 0:
		a.Min, a.Max = a.Min/2, a.Max*2
	case a.Power > 0:
		a.Max++
	default:
		room := max(math.Abs(a.Max)/10, 0.05)
		a.Min, a.Max = a.Min-room, a.Max+room
	}
	return a
}

func (a Axis) transform(v float64) float64 {
	switch {
	case a.Log:
		return math.Log(v)
	case a.Power != 0:
		return math.Pow(v, a.Power)
	}
	return v
}

// powerTicks returns round values that lie about evenly along an axis that has a Power.
func (a Axis) powerTicks(count int) (ticks []float64) {
	low, high := a.transform(a.Min), a.transform(a.Max)
	for k := range count {
		v := math.Pow(low+(high-low)*float64(k)/float64(count-1), 1/a.Power)
		if v > 0 {
			unit := math.Pow(10, math.Floor(math.Log10(v)))
			v = unit * max(math.Ceil(a.Min/unit-1e-9), min(math.Round(v/unit), math.Floor(a.Max/unit+1e-9)))
		}
		if v <= a.Max*(1+1e-9) && !slices.Contains(ticks, v) && (!a.Whole || v == math.Round(v)) {
			ticks = append(ticks, v)
		}
	}
	return ticks
}

// ticks returns at most count round values on the axis, where there are any.
func (a Axis) ticks(count int) []float64 {
	count = max(count, 2)
	if a.Log {
		if ticks := a.logTicks(count); len(ticks) >= 2 {
			return ticks
		}
	}
	if a.Power != 0 {
		if ticks := a.powerTicks(count); len(ticks) >= 2 {
			return ticks
		}
	}
	unit := math.Pow(10, math.Floor(math.Log10((a.Max-a.Min)/float64(count))))
	if a.Whole {
		unit = max(unit, 1)
	}
	for k := 0; ; k++ {
		step := unit * []float64{1, 2, 5}[k%3] * math.Pow(10, float64(k/3))
		first, last := math.Ceil(a.Min/step-1e-9), math.Floor(a.Max/step+1e-9)
		if last-first < float64(count) {
			var ticks []float64
			for n := first; n <= last; n++ {
				ticks = append(ticks, n*step)
			}
			return ticks
		}
	}
}

func (a Axis) logTicks(count int) (ticks []float64) {
	low, high := int(math.Floor(math.Log10(a.Min))), int(math.Ceil(math.Log10(a.Max)))
	for attempt := 0; ticks == nil || len(ticks) > count; attempt++ {
		digits, every := [][]float64{{1, 2, 5}, {1, 3}, {1}}[min(attempt, 2)], max(1, attempt-1)
		ticks = []float64{}
		for power := low; power <= high; power++ {
			for _, digit := range digits {
				if v := digit * math.Pow10(power); power%every == 0 && v >= a.Min*(1-1e-9) && v <= a.Max*(1+1e-9) {
					ticks = append(ticks, v)
				}
			}
		}
	}
	return ticks
}

// widened returns a linear axis with the same middle and factor times the length.
func (a Axis) widened(factor float64) Axis {
	middle, reach := (a.Min+a.Max)/2, factor*(a.Max-a.Min)/2
	return Between(middle-reach, middle+reach, false)
}
