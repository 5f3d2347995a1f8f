package explorer

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"isinglass/presets"
	"isinglass/ui/internal/explorer/view"
	"isinglass/ui/internal/picture/textgrid"
)

var update = flag.Bool("update", false, "write testdata/captions.txt and docs/glossary.md; read the change before keeping it")

// captionGrid lists settings as flags. They start from a 3×3 lattice with 300 samples, or from a file.
// A y stands for that key, which shows differences.
var captionGrid = []string{
	"", "--paused true", "--lambda 0", "--lambda 0.3", "--lambda 5", "--samples 10", "--samples 10 --lambda 0",
	"--scale 0", "--scale 0 --lambda 0.5", "--ridge true", "--ridge true --lambda 0", "--standardize true",
	"--refine true --solver fast", "--refine true --lambda auto", "--refine true --scale 0", "--lambda auto",
	"--solver fast", "--solver fast --paused true", "--match true", "--match true --refine true",
	"--compare pl", "--compare mpf-strict", "--compare likelihood,pl", "--compare mean-field", "--compare isingfit", "--compare pl,pl:ridge",
	"y", "y --lambda 5", "--blind true",
	"file", "file --lambda 0", "file --lambda 5", "file --refine true", "file --compare isingfit,mean-field",
	"--side 6 --compare likelihood --refine true --lambda 0.5",
}

func experimentWith(t testing.TB, flags string) presets.Experiment {
	e := quick("lattice", presets.Changes{Side: new(3), Samples: new(300)})
	flags, isFile := strings.CutPrefix(flags, "file")
	if isFile {
		e = ownData(t, "a", "b", "c", "d", "e")
	}
	flags, differences := strings.CutPrefix(flags, "y")
	if differences {
		e.Screen.Map = view.DifferenceFromTruth
	}
	var args presets.Arguments
	for words := strings.Fields(flags); len(words) > 0; words = words[2:] {
		if err := args.Set(strings.TrimPrefix(words[0], "--"), words[1]); err != nil {
			t.Fatal(err)
		}
	}
	return must(args.Apply(e))
}

// captionsUnder returns the lanes' numbers, and then each view's fullest caption and the one at 80 columns.
func captionsUnder(t *testing.T, flags string) string {
	u := start(t, experimentWith(t, flags), trueColor, minWidth, minHeight).settle()
	var text strings.Builder
	fmt.Fprintf(&text, "%s\n", strings.TrimSpace("isinglass "+strings.ReplaceAll(flags, " true", "")))
	for _, f := range u.snapshot.Lanes {
		fmt.Fprintf(&text, "  (%s: λ %s, %d edges, J(1,2) %s", f.Name, view.Lambda(f.Penalty.J), f.Edges, textgrid.Number(f.Model.J(0, 1), 3))
		if u.snapshot.Instance.HasTruth() {
			fmt.Fprintf(&text, ", %d false, %d missed, size %.2f, Err %.2f", f.Score.False, f.Score.Missed, f.SizeJ, f.Loss)
		}
		text.WriteString(")\n")
	}
	for place, v := range view.All() {
		refitsOften := v.Name == "study" || v.Name == "edges" || v.Name == "path"
		if slowFit := strings.Contains(flags, "--side") || flags == "--samples 10 --lambda 0"; refitsOften && slowFit {
			continue
		}
		u.keys(viewKey(place))
		u.until(func() bool {
			s := u.snapshot
			begun := s.Study != nil && s.Study.Done > 0 && v.Name == "study"
			return u.settled() || begun && s.Command == u.command()
		})
		u.isWhole(flags)
		wordings := v.Caption((&painter{model: u.model}).scene())
		if len(wordings) == 0 {
			continue
		}
		narrow := strings.TrimSpace(strings.Split(u.text(), "\n")[2])
		if narrow == "" {
			t.Errorf("%s: no wording of the %s view fits 80 columns: %q", flags, v.Name, wordings)
		}
		if v.Name == "study" { // its numbers change until it ends
			wordings[0] = regexp.MustCompile(` [0-9][0-9.e-]*( models?)?`).ReplaceAllString(wordings[0], " #")
			narrow = wordings[0]
		}
		fmt.Fprintf(&text, "  %-8s %s\n", v.Name, wordings[0])
		if !strings.Contains(wordings[0], strings.TrimSuffix(narrow, ".")) {
			fmt.Fprintf(&text, "  %-8s %s\n", "", narrow)
		}
	}
	return text.String()
}

func TestEveryCaptionUnderAGridOfSettings(t *testing.T) {
	const file = "testdata/captions.txt"
	got := make([]string, len(captionGrid))
	t.Run("grid", func(t *testing.T) {
		for k, flags := range captionGrid {
			t.Run(flags, func(t *testing.T) {
				t.Parallel()
				got[k] = captionsUnder(t, flags)
			})
		}
	})
	if *update {
		if err := os.WriteFile(file, []byte(strings.Join(got, "\n")), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range got {
		if !strings.Contains(strings.ReplaceAll(string(want), "\r", "")+"\n", block+"\n") {
			t.Errorf("%s does not have:\n%s", file, block)
		}
	}
}

func TestTheStepViewPromisesTheStepThatIsTaken(t *testing.T) {
	u := start(t, quick("lattice", presets.Changes{Paused: new(true), View: new("step")}), trueColor, 80, 24).settle()
	u.sees("lands on -0.0758", "L 1 rejected", "majorizer + λ|J|", "cost + λ|J|", "close to 0")
	for range 4 {
		promised := textgrid.Number(u.snapshot.Slices[0].To, 3)
		u.sees(" to " + promised).keys(".").settle().sees("PL " + promised)
	}
	u.keys("f").settle().sees("no steps to watch").lacks("lands on", "next step")
}

func TestTheStepViewDrawsNoStepForTheFastSolver(t *testing.T) {
	u := start(t, experimentWith(t, "--solver fast --view step --compare pl"), trueColor, 80, 24).settle()
	fitted := u.snapshot.Lanes[0].Model
	u.sees("cost + λ|J|", "close to 0", "● J = "+textgrid.Number(fitted.Theta[fitted.Index(0, 1)], 3))
	u.lacks("parabola", "majorizer", "dead zone", "land", "ISTA")
}

func TestASampledLikelihoodDoesNotBorrowPLsCost(t *testing.T) {
	u := start(t, experimentWith(t, "--side 6 --compare pl,likelihood --refine true --lambda 0.5"), trueColor, 120, 36)
	if s := u.keys("6").settle().sees("never worked out").snapshot; s.Runners[0] == nil || s.Runners[1] != nil {
		t.Errorf("the lanes have %d and %d runners", len(s.Runners[0]), len(s.Runners[1]))
	}
	if s := u.keys("0").settle().sees("never worked out").snapshot; s.Planes[0].Ball == nil || s.Planes[1].Ball != nil {
		t.Error("PL must have a plane, and the likelihood none")
	}
}

func TestTheCostsViewsNumbersAddUpAndMove(t *testing.T) {
	for _, flags := range []string{"", "--ridge true", "--compare pl,mpf-strict,likelihood,pl:ridge", "file"} {
		u := start(t, experimentWith(t, flags+" --view costs"), trueColor, 80, 24).settle().sees("p(x) = exp(", "pseudo-likelihood", "log(1 + exp(−2m))")
		rows := regexp.MustCompile(`([\d.]+) += ([\d.]+) +\+ ([\d.]+) +× ([\d.]+) +\+ ([\d.]+) +× ([\d.]+)`).FindAllStringSubmatch(u.text(), -1)
		if len(rows) != len(u.snapshot.Lanes) {
			t.Fatalf("%d objectives:\n%s", len(rows), u.text())
		}
		for _, row := range rows {
			var objective, cost, lambda, sumJ, lambdaH, sumH float64
			if _, err := fmt.Sscan(strings.Join(row[1:], " "), &objective, &cost, &lambda, &sumJ, &lambdaH, &sumH); err != nil {
				t.Fatal(err)
			}
			if gap := objective - cost - lambda*sumJ - lambdaH*sumH; gap > 0.003 || gap < -0.003 {
				t.Errorf("%s: %s is off by %v", flags, row[0], gap)
			}
		}
		u.keys("right").settle().lacks(rows[0][0]).keys("v").settle().sees(u.snapshot.Lanes[1].Name + "'s margins")
	}
}
