package cli

import (
	"flag"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

var (
	isingFitScript = flag.String("isingfit", "testdata/isingfit.R", "an R script that defines isingfit(path) on glmnet")
	adhdFile       = flag.String("adhd", publicData+"ADHD.csv", "a small table of real symptoms")
	senateFile     = flag.String("senate", publicData+"Senate106.csv", "roll calls with missing votes, a senator a row")
)

// timeIsingFit returns the milliseconds of the whole R process, and of its call alone.
func timeIsingFit(b *testing.B, path string) (whole, call float64) {
	const program = `a <- commandArgs(TRUE); source(a[1]); cat(system.time(isingfit(a[2]))[["elapsed"]])`
	cmd, start := exec.Command("Rscript", "-e", program, *isingFitScript, path), time.Now()
	cmd.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	out, err := cmd.Output()
	check(b, err)
	whole = milliseconds(start)
	seconds, err := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
	check(b, err)
	return whole, 1000 * seconds
}

// BenchmarkRefineBesideIsingFit times the whole command beside R, one thread each.
func BenchmarkRefineBesideIsingFit(b *testing.B) {
	if exec.Command("Rscript", "-e", "library(glmnet)").Run() != nil {
		b.Skip("needs R with glmnet; on Debian, install r-cran-glmnet")
	}
	compare := func(b *testing.B, path string) {
		m := medians{}
		for b.Loop() {
			whole, call := timeIsingFit(b, path)
			m.add("R-ms", whole)
			m.add("R-call-ms", call)
			for range 5 {
				measure(b, m, "fit", path, "--refine", "--threads", "1")
			}
		}
		m.report(b)
	}
	for _, problem := range []struct{ name, flags string }{
		{"lattice/N=25/D=1000", "--samples 1000"},
		{"lattice/N=25/D=20000", "--samples 20000"},
		{"lattice/N=49/D=5000", "--side 7 --samples 5000"},
		{"paper-lattice/N=25/D=5000", "--preset paper-lattice"},
		{"paper-random/N=40/D=2000", "--preset paper-random --spins 40 --samples 2000"},
		{"paper-random/N=60/D=10000", "--preset paper-random --spins 60 --samples 10000"},
		{"dense/N=30/D=5000", "--preset dense --spins 30 --samples 5000"},
	} {
		b.Run(problem.name, func(b *testing.B) {
			compare(b, write(b, b.TempDir(), "samples.csv", run("", "sample "+problem.flags).ok(b).stdout))
		})
	}
	b.Run("ADHD", func(b *testing.B) {
		if _, err := os.Stat(*adhdFile); err != nil {
			b.Skip("give the data with -args -adhd FILE")
		}
		compare(b, *adhdFile)
	})
}

// BenchmarkAutomaticAtScale measures the automatic procedures beside one fit, as
// whole commands on one thread.
func BenchmarkAutomaticAtScale(b *testing.B) {
	path := write(b, b.TempDir(), "samples.csv", run("", "sample --side 32 --samples 10000").ok(b).stdout)
	for _, flags := range []string{"--lambda=0.1", "--lambda=auto", "--refine"} {
		b.Run(flags[2:], func(b *testing.B) {
			m := medians{}
			for b.Loop() {
				measure(b, m, "fit", path, flags, "--threads", "1")
			}
			m.report(b)
		})
	}
}

// measureBesideOneFit times a command, and a fit of the same file at λ = 0.1 on one thread.
func measureBesideOneFit(b *testing.B, command, file []string) {
	whole, single := medians{}, medians{}
	for b.Loop() {
		measure(b, whole, slices.Concat(command, file)...)
		for range 5 {
			measure(b, single, slices.Concat([]string{"fit", "--lambda", "0.1", "--threads", "1"}, file)...)
		}
	}
	whole["single-fit-ms"] = single["ms"]
	whole.report(b)
}

// BenchmarkReportCommand times the default report on two public files, on two threads.
func BenchmarkReportCommand(b *testing.B) {
	for _, c := range []struct {
		name string
		file []string
	}{
		{"ADHD", []string{*adhdFile}},
		{"Senate106", []string{*senateFile, "--transpose", "--missing", "impute"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			if _, err := os.Stat(c.file[0]); err != nil {
				b.Skip("give the data with -args -adhd FILE -senate FILE")
			}
			measureBesideOneFit(b, []string{"report", "--threads", "2"}, c.file)
		})
	}
}

// BenchmarkDenseRefineCommand times the refined fit of a dense model on one thread,
// with the model check that it makes by default and without.
func BenchmarkDenseRefineCommand(b *testing.B) {
	path := write(b, b.TempDir(), "samples.csv", run("", "sample --preset dense --spins 60 --samples 10000").ok(b).stdout)
	for _, flag := range []string{"--check=true", "--check=false"} {
		b.Run(flag[2:], func(b *testing.B) {
			measureBesideOneFit(b, []string{"fit", "--refine", flag, "--threads", "1"}, []string{path})
		})
	}
}
