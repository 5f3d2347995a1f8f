package cell

import (
	"math"
	"slices"
	"strings"
	"time"
	"unicode"
)

// dateLayouts are the ways to write a date that Moments knows. The empty one is for a time of day alone.
var dateLayouts = []string{
	"2006-1-2", "2006/1/2", "2.1.2006", "2/1/2006", "1/2/2006", "2-1-2006", "1-2-2006", "2.1.06", "2/1/06", "1/2/06", "2006-01",
	"2-Jan-2006", "2-Jan-06", "2Jan2006", "2 Jan 2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006", "Jan 2006", "January 2006", "",
}

// Moments reads the names of samples as points in time: numbers, numbers after a
// shared word as in "bin 7", or dates with or without a time of day. It returns a
// list of whole numbers for each reading that fits every name. There are two for
// dates such as 01/02/2020, and none for names that say nothing of time.
func Moments(names []string) (readings [][]int64) {
	if moments, ok := readDates(names, "20060102"); ok {
		return [][]int64{moments}
	}
	if moments, ok := readNumbers(names); ok {
		return [][]int64{moments}
	}
	for _, date := range dateLayouts {
		for _, clock := range []string{"", " 15:04", " 15:04:05", "T15:04", "T15:04:05", "T15:04:05Z07:00", " 15:04:05Z07:00", " 3:04 PM", " 3:04:05 PM"} {
			if moments, ok := readDates(names, strings.TrimSpace(date+clock)); ok {
				readings = append(readings, moments)
			}
		}
	}
	return readings
}

// readNumbers multiplies the numbers by the least power of ten that makes them all whole.
func readNumbers(names []string) ([]int64, bool) {
	const largest, roundingError = 1 << 53, 1e-14
	word := names[0][:max(strings.IndexFunc(names[0], unicode.IsDigit), 0)]
	if !strings.ContainsFunc(word, unicode.IsLetter) {
		word = "" // a sign or a point belongs to the number
	}
	numbers, greatest := make([]float64, len(names)), 0.0
	for i, name := range names {
		rest, hasWord := strings.CutPrefix(name, word)
		x, isNumber := ParseNumber([]byte(rest))
		if !hasWord || !isNumber || math.Abs(x) > largest {
			return nil, false
		}
		numbers[i], greatest = x, max(greatest, math.Abs(x))
	}
	scale := 1.0
	isFraction := func(x float64) bool { return math.Abs(x*scale-math.Round(x*scale)) > roundingError*greatest*scale }
	for scale < largest && slices.ContainsFunc(numbers, isFraction) {
		scale *= 10
	}
	moments := make([]int64, len(names))
	for i, x := range numbers {
		moments[i] = int64(math.Round(x * scale))
	}
	return moments, true
}

// readDates counts microseconds. If all dates fall on one day of the month it counts
// months, which differ in length.
func readDates(names []string, layout string) ([]int64, bool) {
	first, err := time.Parse(layout, names[0])
	if err != nil {
		return nil, false
	}
	microseconds, months := make([]int64, 0, len(names)), make([]int64, 0, len(names))
	isMonthly := true
	for _, name := range names {
		t, err := time.Parse(layout, name)
		if err != nil {
			return nil, false
		}
		microseconds, months = append(microseconds, t.UnixMicro()), append(months, int64(12*t.Year()+int(t.Month())))
		isMonthly = isMonthly && t.Day() == first.Day() && t.Sub(first)%(24*time.Hour) == 0
	}
	if isMonthly {
		return months, true
	}
	return microseconds, true
}
