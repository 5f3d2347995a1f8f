package cli

import (
	"encoding/json"
	"flag"
	"os/exec"
	"testing"
	"time"
)

var earlierBinary = flag.String("earlier", "", "the isinglass command of an earlier release")

// timeAutomaticFit runs a program's fit on one thread, and notes its time and its λ under a name.
func timeAutomaticFit(b *testing.B, m medians, name, program, path string) (ms float64) {
	start := time.Now()
	printed, err := exec.Command(program, "fit", path, "--json", "--threads", "1").Output()
	ms = milliseconds(start)
	check(b, err)
	var result struct {
		Lambda float64 `json:"lambda_j"`
	}
	check(b, json.Unmarshal(printed, &result))
	m.add(name+"-ms", ms)
	m.add(name+"-λ", result.Lambda)
	return ms
}

// BenchmarkAutomaticBesideEarlier times fit with the automatic λ as a whole command, in turn with an earlier release's.
func BenchmarkAutomaticBesideEarlier(b *testing.B) {
	if *earlierBinary == "" {
		b.Skip("give the earlier command with -args -earlier FILE")
	}
	for _, problem := range []struct{ name, flags string }{
		{"lattice/N=25/D=1000", "--samples 1000"},
		{"lattice/N=25/D=3000", "--samples 3000"},
		{"lattice/N=25/D=20000", "--samples 20000"},
		{"lattice/N=49/D=5000", "--side 7 --samples 5000"},
		{"lattice/N=100/D=5000", "--side 10 --samples 5000"},
		{"lattice/N=256/D=5000", "--side 16 --samples 5000"},
		{"paper-lattice/N=25/D=5000", "--preset paper-lattice"},
		{"paper-random/N=40/D=2000", "--preset paper-random --spins 40 --samples 2000"},
		{"paper-random/N=60/D=10000", "--preset paper-random --spins 60 --samples 10000"},
		{"dense/N=30/D=5000", "--preset dense --spins 30 --samples 5000"},
	} {
		b.Run(problem.name, func(b *testing.B) {
			path := write(b, b.TempDir(), "samples.csv", run("", "sample "+problem.flags).ok(b).stdout)
			m, program := medians{}, binary(b)
			for b.Loop() {
				earlier := timeAutomaticFit(b, m, "earlier", *earlierBinary, path)
				now := timeAutomaticFit(b, m, "now", program, path)
				m.add("ratio", earlier/now)
			}
			m.report(b)
		})
	}
}
