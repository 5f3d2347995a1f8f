//go:build unix

package cli

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

var libraGrid = flag.String("libra", publicData+"libra-grid.csv", "the grid data of R's Libra package, as a CSV of ±1 with no header")

// glmnetLimit stops a peer that does not return. It then counts as this time.
const glmnetLimit = 15 * time.Second

func glmnet(b *testing.B, mode, path string) (seconds float64, objectives []float64) {
	ctx, cancel := context.WithTimeout(b.Context(), glmnetLimit+5*time.Second) // R takes a while to start
	defer cancel()
	cmd := exec.CommandContext(ctx, "Rscript", "testdata/glmnet.R", mode, path)
	cmd.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	out, err := cmd.Output()
	if ctx.Err() != nil {
		b.Logf("glmnet %s did not return", mode)
		return glmnetLimit.Seconds(), nil
	}
	check(b, err)
	for field := range strings.FieldsSeq(string(out)) {
		v, err := strconv.ParseFloat(field, 64)
		check(b, err)
		objectives = append(objectives, v)
	}
	return objectives[0], objectives[1:]
}

// ownPath runs the real binary once, and checks every point against the tolerance and the peer.
func ownPath(b *testing.B, method, path string, peer []float64) float64 {
	out, err := exec.Command(binary(b), "path", path, "--method", method, "--threads", "1", "--json").Output()
	check(b, err)
	var got printed
	check(b, json.Unmarshal(out, &got))
	for k, point := range got.Points {
		if point.KKT > 1e-6 || k < len(peer) && (point.Objective > peer[k]+1e-8 || point.Objective < peer[k]-0.01) {
			b.Fatalf("λ %v: KKT %v, objective %v; glmnet's are %v", point.Lambda, point.KKT, point.Objective, peer)
		}
	}
	return got.Seconds
}

// medians collects each metric over the instances and reports its median.
type medians map[string][]float64

func (m medians) add(name string, v float64) { m[name] = append(m[name], v) }

func (m medians) report(b *testing.B) {
	b.ReportMetric(0, "ns/op")
	for name, values := range m {
		slices.Sort(values)
		b.ReportMetric((values[(len(values)-1)/2]+values[len(values)/2])/2, name)
	}
}

// BenchmarkPeer times a 30-point path beside glmnet, one thread each. With
// -benchtime Kx it takes the instances with seeds 1 to K.
func BenchmarkPeer(b *testing.B) {
	if exec.Command("Rscript", "-e", "library(glmnet)").Run() != nil {
		b.Skip("this needs R with glmnet: Debian's r-cran-glmnet")
	}
	compare := func(b *testing.B, m medians, path string, modes ...string) {
		var objectives []float64
		peer := map[string]float64{}
		for _, mode := range modes {
			peer[mode], objectives = glmnet(b, mode, path)
		}
		pl, mpf := ownPath(b, "pl", path, objectives), ownPath(b, "mpf", path, nil)
		m.add("pl-ms", 1000*pl)
		m.add("mpf/pl", mpf/pl)
		for mode, seconds := range peer {
			m.add(mode+"-ms", 1000*seconds)
			m.add(mode+"/pl", seconds/pl)
		}
	}
	for _, preset := range []string{"lattice", "paper-lattice", "paper-random"} {
		b.Run(preset, func(b *testing.B) {
			m := medians{}
			for seed := 1; b.Loop(); seed++ {
				_, rows, _ := strings.Cut(run("", fmt.Sprintf("sample --preset %s --samples 5000 --seed %d", preset, seed)).ok(b).stdout, "\n")
				compare(b, m, write(b, b.TempDir(), "samples.csv", rows), "nodewise", "joint")
			}
			m.report(b)
		})
	}
	b.Run("libra", func(b *testing.B) {
		if _, err := os.Stat(*libraGrid); err != nil {
			b.Skip("give the data with -args -libra FILE")
		}
		m := medians{}
		for b.Loop() {
			compare(b, m, *libraGrid, "nodewise")
		}
		m.report(b)
	})
}
