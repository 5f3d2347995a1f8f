package textgrid

import (
	"math"
	"strconv"
	"strings"
)

// Number formats v to at most the given significant digits, as briefly as a
// person would write it.
func Number(v float64, digits int) string {
	size := math.Abs(v)
	switch {
	case math.IsNaN(v):
		return "?"
	case math.IsInf(v, 0):
		return "∞"
	case v == 0:
		return "0"
	case size >= 1e-3 && size < 1e6:
		text := strconv.FormatFloat(v, 'f', max(0, digits-1-int(math.Floor(math.Log10(size)))), 64)
		if strings.Contains(text, ".") {
			text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
		}
		return text
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "e" + strconv.Itoa(power)
}

// Fixed formats v with a steady number of decimals, so that a live value does
// not jitter.
func Fixed(v float64, decimals int) string {
	if !(math.Abs(v) < 1e5) {
		return Number(v, 2)
	}
	return strconv.FormatFloat(v, 'f', decimals, 64)
}
