package figure

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
)

// roundTicks labels at most so many multiples of 1, 2 or 5 times a power of ten,
// no closer than finest.
type roundTicks struct{ most, finest float64 }

func (t roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	unit := math.Pow10(int(math.Floor(math.Log10((high - low) / t.most))))
	step := 10 * unit
	for _, digit := range []float64{5, 2, 1} {
		if (high-low)/(digit*unit) <= t.most {
			step = digit * unit
		}
	}
	step = max(step, t.finest)
	for k := int(math.Ceil(low / step)); float64(k)*step <= high; k++ {
		ticks = append(ticks, plot.Tick{Value: float64(k) * step, Label: fmt.Sprintf("%.4g", float64(k)*step)})
	}
	return ticks
}
