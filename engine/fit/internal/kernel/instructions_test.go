package kernel

import (
	"bufio"
	"debug/elf"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const passRows = 512

// BenchmarkPass times the inner loop alone: eight spins' cost and gradient over
// some rows, with one panel.
func BenchmarkPass(b *testing.B) {
	for _, r := range available() {
		for name, routine := range map[string]func(*pass){"pl": r.logistic, "mpf": r.flow} {
			b.Run(name+"/"+r.name, func(b *testing.B) {
				p := randomPass(rand.New(rand.NewPCG(1, 1)), passRows)
				p.chained, p.stores = false, false
				for b.Loop() {
					routine(p)
				}
			})
		}
	}
}

// BenchmarkARMInstructions counts the instructions that BenchmarkPass executes
// for each row on arm64, from the trace of an emulator.
func BenchmarkARMInstructions(b *testing.B) {
	qemu, err := exec.LookPath("qemu-aarch64")
	if err != nil {
		b.Skip("this needs qemu-aarch64: Debian's qemu-user")
	}
	binary := filepath.Join(b.TempDir(), "kernel.test")
	build := exec.Command("go", "test", "-c", "-o", binary)
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64")
	out, err := build.CombinedOutput()
	if err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	ranges := innerLoops(b, binary)
	for _, name := range []string{"pl/neon", "pl/go", "mpf/neon", "mpf/go"} {
		b.Run(name, func(b *testing.B) {
			cmd := exec.Command(qemu, "-d", "exec,nochain", "-dfilter", ranges,
				binary, "-test.run=^$", "-test.bench=^BenchmarkPass$/"+name, "-test.benchtime=1x")
			// One line of trace for each instruction; version 8.1 renamed the option.
			cmd.Env = append(os.Environ(), "QEMU_SINGLESTEP=1", "QEMU_ONE_INSN_PER_TB=1", "GODEBUG=asyncpreemptoff=1")
			b.ReportMetric(float64(tracedLines(b, cmd))/passRows, "instructions/row")
			b.ReportMetric(0, "ns/op")
		})
	}
}

// innerLoops returns the addresses of the routines and their helpers, as qemu's -dfilter takes them.
func innerLoops(b *testing.B, binary string) string {
	file, err := elf.Open(binary)
	if err != nil {
		b.Fatal(err)
	}
	defer func() { _ = file.Close() }() // it was only read
	symbols, err := file.Symbols()
	if err != nil {
		b.Fatal(err)
	}
	wanted := regexp.MustCompile(`/kernel\.(\w+(NEON|Go)\b|gather|\(\*pass\))`)
	var ranges []string
	for _, s := range symbols {
		if elf.ST_TYPE(s.Info) == elf.STT_FUNC && wanted.MatchString(s.Name) {
			ranges = append(ranges, fmt.Sprintf("%#x+%#x", s.Value, s.Size))
		}
	}
	return strings.Join(ranges, ",")
}

func tracedLines(b *testing.B, cmd *exec.Cmd) (count int) {
	trace, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		b.Fatal(err)
	}
	for lines := bufio.NewScanner(trace); lines.Scan(); {
		if strings.HasPrefix(lines.Text(), "Trace") {
			count++
		}
	}
	err = cmd.Wait()
	if err != nil || count == 0 {
		b.Fatalf("%d instructions traced: %v", count, err)
	}
	return count
}
