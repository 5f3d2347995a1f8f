package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"
)

// peakMB returns the most memory that a running process has held. The figure in
// its exit status would also count what the test held when it forked.
func peakMB(pid int) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	var kilobytes float64
	if found := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status); found != nil {
		kilobytes, _ = strconv.ParseFloat(string(found[1]), 64)
	}
	return kilobytes * 1024 / 1e6
}

// cpuTime returns the time that a process's threads have run.
func cpuTime(b *testing.B, pid int) (total time.Duration) {
	threads, err := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", pid))
	if err != nil || len(threads) == 0 {
		b.Skip("this kernel keeps no scheduler statistics")
	}
	for _, path := range threads {
		nanoseconds, err := strconv.ParseInt(strings.Fields(read(b, path))[0], 10, 64)
		check(b, err)
		total += time.Duration(nanoseconds)
	}
	return total
}

func milliseconds(since time.Time) float64 { return 1000 * time.Since(since).Seconds() }

// BenchmarkExplorer measures the real binary at 120×36: the time from exec to
// the first maps, the output at the default pace, and memory and CPU once converged.
func BenchmarkExplorer(b *testing.B) {
	m, path := medians{}, binary(b)
	for b.Loop() {
		start := time.Now()
		s := launch(b, exec.Command(path), 120, 36).sees("truth |J|", "quit")
		m.add("first-frame-ms", milliseconds(start))
		time.Sleep(2 * time.Second)
		m.add("KB/s", float64(len(s.Output()))/milliseconds(start))
		s.types("+++").sees("✓")
		time.Sleep(time.Second)
		before := cpuTime(b, s.Cmd.Process.Pid)
		time.Sleep(2 * time.Second)
		m.add("idle-cpu-µs/s", float64((cpuTime(b, s.Cmd.Process.Pid)-before).Microseconds())/2)
		m.add("MB", peakMB(s.Cmd.Process.Pid))
		s.Close()
	}
	m.report(b)
}

// BenchmarkKeysAtScale measures the time from a key to its effect on the screen
// while the engine is busy with a large fit.
func BenchmarkKeysAtScale(b *testing.B) {
	for _, flags := range []string{
		"--side 32 --samples 10000", "--samples 1000000", "--compare pl,mpf,likelihood", "--compare pl,mpf,likelihood --match", "--blind --lambda 0.1",
	} {
		b.Run(flags, func(b *testing.B) {
			m := medians{}
			s := launch(b, exec.Command(binary(b), strings.Fields(flags+" --pace 0")...), 120, 36).sees("PL |J|")
			for k := 0; b.Loop(); k++ {
				time.Sleep(300 * time.Millisecond)
				start := time.Now()
				s.types([]string{"l", "h"}[k%2]).sees([]string{"┤ 0.15", "┤ 0.1 "}[k%2])
				m.add("key-ms", milliseconds(start))
			}
			m.add("MB", peakMB(s.Cmd.Process.Pid))
			m.report(b)
		})
	}
}

// measure runs the binary to its end, from exec on.
func measure(b *testing.B, m medians, args ...string) {
	cmd, start, peak := exec.Command(binary(b), args...), time.Now(), 0.0
	check(b, cmd.Start())
	ended := make(chan error)
	go func() { ended <- cmd.Wait() }()
	for {
		select {
		case err := <-ended:
			check(b, err)
			m.add("ms", milliseconds(start))
			m.add("MB", peak)
			return
		case <-time.After(5 * time.Millisecond):
			peak = max(peak, peakMB(cmd.Process.Pid))
		}
	}
}

// BenchmarkFitCommand measures a whole fit at λ = 0.1, reading included.
func BenchmarkFitCommand(b *testing.B) {
	for _, size := range [][2]int{{5, 5000}, {5, 50_000}, {5, 1_000_000}, {16, 5000}, {16, 50_000}, {32, 10_000}} {
		b.Run(fmt.Sprintf("N=%d/D=%d", size[0]*size[0], size[1]), func(b *testing.B) {
			path := write(b, b.TempDir(), "samples.csv", run("", fmt.Sprintf("sample --side %d --samples %d", size[0], size[1])).ok(b).stdout)
			one, two := medians{}, medians{}
			for b.Loop() {
				measure(b, one, "fit", path, "--lambda", "0.1", "--threads", "1")
				measure(b, two, "fit", path, "--lambda", "0.1", "--threads", "2")
			}
			one["two-threads-ms"] = two["ms"]
			one.report(b)
		})
	}
}

// BenchmarkSweepCommand measures the default sweep, figures included, on every core.
func BenchmarkSweepCommand(b *testing.B) {
	for _, preset := range []string{"lattice", "paper-lattice", "paper-random"} {
		b.Run(preset, func(b *testing.B) {
			m := medians{}
			for b.Loop() {
				measure(b, m, "sweep", "--preset", preset, "--out", b.TempDir())
			}
			m.report(b)
		})
	}
}

// BenchmarkStudyView measures the time from exec to the Study view's first
// curves, and to its last instance.
func BenchmarkStudyView(b *testing.B) {
	for _, preset := range []string{"lattice", "paper-lattice", "paper-random"} {
		b.Run(preset, func(b *testing.B) {
			m, path := medians{}, binary(b)
			for b.Loop() {
				start := time.Now()
				s := launch(b, exec.Command(path, "--preset", preset, "--view", "study"), 120, 36).sees("of 100 instances")
				m.add("first-curves-ms", milliseconds(start))
				s.sees("100 of 100 instances")
				m.add("complete-ms", milliseconds(start))
				s.Close()
			}
			m.report(b)
		})
	}
}
