package cli

import (
	"testing"
	"time"

	"isinglass/ui/internal/dev/console"
)

// BenchmarkPixels measures the Path view, which has the most lines, at 120×36: the time
// from a key to its text and to the last of its pixels, their bytes, and the cost at rest.
func BenchmarkPixels(b *testing.B) {
	for _, c := range []struct {
		name     string
		terminal console.Terminal
	}{
		{"text", console.Terminal{}}, {"kitty", console.Terminal{Kitty: true}}, {"sixel", console.Terminal{Sixel: true}},
		{"kitty-at-100KB/s", console.Terminal{Kitty: true, BytesPerSecond: 100e3}},
	} {
		b.Run(c.name, func(b *testing.B) {
			m, s := medians{}, onTerminal(b, c.terminal, `exec "$0" --view path --pace 0`)
			check(b, s.Resize(120, 36))
			s.sees("least error", "✓").rests()
			for k := 0; b.Loop(); k++ {
				start, before := time.Now(), len(s.Output())
				s.types([]string{"l", "h"}[k%2]).sees([]string{"┤ 0.15", "┤ 0.1 "}[k%2])
				m.add("key-ms", milliseconds(start))
				m.add("all-ms", 1000*s.rests().Sub(start).Seconds())
				m.add("KB", float64(len(s.Output())-before)/1000)
			}
			// A key in the middle of a flood of pixels, as a new seed redraws every path.
			for k := range 10 {
				s.types("n")
				time.Sleep(150 * time.Millisecond)
				start := time.Now()
				s.types([]string{"k", "j"}[k%2]).sees([]string{"D 5000", "D 3000"}[k%2])
				m.add("busy-key-ms", milliseconds(start))
			}
			s.rests()
			time.Sleep(3 * time.Second) // Go first returns its spare memory
			before := cpuTime(b, s.Cmd.Process.Pid)
			time.Sleep(time.Second)
			m.add("idle-cpu-µs/s", float64((cpuTime(b, s.Cmd.Process.Pid) - before).Microseconds()))
			m.add("MB", peakMB(s.Cmd.Process.Pid))
			m.report(b)
		})
	}
}
