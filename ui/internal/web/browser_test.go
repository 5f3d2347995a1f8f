//go:build browser

package web

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"gonum.org/v1/gonum/floats"

	"isinglass/engine/dataset"
	"isinglass/ui/cli"
)

// command runs the command line in this process, and returns what it prints.
func command(words ...string) (stdout, stderr string) {
	var out, errors strings.Builder
	cli.Main(words, strings.NewReader(""), &out, &errors)
	return out.String(), errors.String()
}

func (b *tab) file(name, text string) string {
	path := filepath.Join(b.t.TempDir(), name)
	b.check(os.WriteFile(path, []byte(text), 0o666))
	return path
}

// savesWhatFitGives downloads the PL lane's model, and compares it with the command's.
func (b *tab) savesWhatFitGives(name, data string, flags ...string) {
	b.t.Helper()
	saved, err := dataset.ReadModel(b.sees("✓").keys("w1").downloaded(name))
	b.check(err)
	printed, _ := command(append([]string{"fit", data, "--json"}, flags...)...)
	want, err := dataset.ReadModel(b.file("fit.json", printed))
	b.check(err)
	if want.Model.EdgeCount() == 0 || saved.Model.EdgeCount() != want.Model.EdgeCount() || !floats.EqualApprox(saved.Model.Theta, want.Model.Theta, 1e-4) {
		b.t.Errorf("the page has\n%v\nand the command\n%v", saved.Model.Theta, want.Model.Theta)
	}
}

// paintedPixels is JavaScript for the number of pixels that the charts cover.
const paintedPixels = `[...document.querySelectorAll("canvas")].filter(c => c.width > 0).reduce((sum, c) =>
	sum + c.getContext("2d").getImageData(0, 0, c.width, c.height).data.filter((v, k) => k % 4 == 3 && v > 0).length, 0)`

func TestTheAddressHoldsTheExperiment(t *testing.T) {
	b := newLaptop(t).open("?preset=chain&spins=10&lambda=0.2&pace=0&view=path").sees("J against λ", "✓")
	b.until("charts in pixels", func() bool { return evaluate[float64](b, paintedPixels) > 100_000 }).photograph("path")
	b.keys(kb.ArrowRight).hasAddress("lambda=0.3")
	x, y := b.place("Scatter")
	b.do(chromedp.MouseClickXY(x, y)).hasAddress("view=scatter")
	b.do(chromedp.KeyEvent("z", chromedp.KeyModifiers(chromedp.ModifierCtrl)), chromedp.Sleep(300*time.Millisecond))
	if text := b.text(); strings.Contains(text, "ctrl+z") || !strings.Contains(text, "against") {
		t.Errorf("ctrl+z gives\n%s", text)
	}

	samples, _ := command("sample", "--preset", "chain", "--spins", "10")
	b.open(b.address()).sees("0.3", "against").savesWhatFitGives("chain-pl.json", b.file("chain.csv", samples), "--lambda", "0.3")
	if slide, _ := os.ReadFile(b.keys("w92").downloaded("chain-scatter.svg")); !strings.Contains(string(slide), "</svg>") {
		t.Error("the slide is not whole")
	}

	b.keys("q").sees("isinglass --preset chain --spins 10").do(chromedp.Click(button("Start again"))).sees("0.3", "against")
	for _, r := range b.requests {
		if r.Method != http.MethodGet || !strings.HasPrefix(r.URL.Path, folder) {
			t.Error("the page asks for ", r.Method, r.URL)
		}
	}
}

func TestABadAddressGetsTheCommandsMessageAsText(t *testing.T) {
	b := newLaptop(t)
	for key, value := range map[string]string{"view": `<img src=x onerror="document.title='run'">`, "side": "1000", "lambda": "-1", "lamda": "1"} {
		_, message := command("--" + key + "=" + value)
		b.open("?" + key + "=" + url.QueryEscape(value)).sees(strings.TrimSpace(strings.TrimPrefix(message, "isinglass: ")))
		if evaluate[bool](b, `document.querySelector("img") != null`) {
			t.Error("the address has added to the page")
		}
	}
	b.open("?side=40").sees("too many for a browser tab").photograph("refused")
	b.do(chromedp.Click(button("Open the default"))).sees("lattice 5×5").photograph("laptop")
}

func TestAFileIsReadInThePageAndItsAdviceIsAClick(t *testing.T) {
	b := newLaptop(t).open("?preset=chain&pace=0").sees("chain")
	samples, _ := command("sample", "--preset", "chain", "--spins", "6", "--samples", "500")
	// Rating scales from 1 to 5, under a name that looks like HTML.
	header, rows, _ := strings.Cut(samples, "\n")
	var ratings strings.Builder
	for k, row := range strings.SplitAfter(rows, "\n") {
		ratings.WriteString(strings.NewReplacer("-1", []string{"1", "2", "3"}[k%3], "1", []string{"4", "5"}[k%2]).Replace(row))
	}
	data := b.file("ratings.csv", strings.Replace(header, "x1", "<b>x1</b>", 1)+"\n"+ratings.String())
	b.choose(data).sees("ratings.csv", "--binarize").photograph("advice")

	advice := evaluate[string](b, `document.querySelector("#choices button").textContent`)
	b.do(chromedp.Click(chromedp.CSS("#choices button"))).sees("ratings.csv", "D 500").photograph("file")
	b.savesWhatFitGives("ratings-pl.json", data, strings.Fields(advice[strings.Index(advice, "--"):])...)
	b.until("an address without the file", func() bool { return b.address() == "?pace=0" })

	saved := b.keys("d").downloaded("ratings.toml")
	b.open("").sees("lattice").choose(data, saved).sees("ratings", "D 500")
	b.choose(b.file("large.csv", strings.Repeat("0,1\n", 5_100_000))).sees("large.csv has 21 MB")
	for _, r := range b.requests {
		if r.Method != http.MethodGet || strings.Contains(r.URL.String(), "ratings") {
			t.Error("the page sends ", r.Method, r.URL)
		}
	}
}

func TestALessonIsFinishedOnAPhone(t *testing.T) {
	b := newTab(t, 390, 750, chromedp.EmulateScale(3), chromedp.EmulateMobile, chromedp.EmulateTouch)
	b.open("?lesson=shrinkage").sees("1 of 3", "Now raise λ").photograph("phone")
	if !evaluate[bool](b, `document.getElementById("terminal").getBoundingClientRect().right <= innerWidth + 1`) {
		t.Error("the terminal is wider than the phone")
	}
	from, y := b.place("●")
	to, _ := b.place("┤")
	b.touch(input.DispatchTouchEventTypeTouchStart, from, y)
	b.touch(input.DispatchTouchEventTypeTouchMove, (from+to)/2, y)
	b.touch(input.DispatchTouchEventTypeTouchMove, to-10, y)
	b.touch(input.DispatchTouchEventTypeTouchEnd, to-10, y)
	b.sees("✓ They shrink").do(chromedp.Tap(button("Next"))).sees("2 of 3").do(chromedp.Tap(button("Next"))).sees("3 of 3", "Now lower λ")
	b.until("the last goal", func() bool {
		return strings.Contains(b.do(chromedp.Tap(button("λ −"))).text(), "✓ ") && !strings.Contains(b.text(), "Now lower")
	})
	b.do(chromedp.Tap(button("Next"))).sees("end of the lesson")
	b.do(chromedp.EmulateViewport(750, 340, chromedp.EmulateScale(3), chromedp.EmulateMobile, chromedp.EmulateTouch), chromedp.Tap(button("Back")))
	b.until("24 rows", func() bool { return strings.Count(b.text(), "\n") < 30 }).sees("q quit").photograph("phone-on-its-side")
}

func (b *tab) touch(kind input.DispatchTouchEventType, x, y float64) {
	b.t.Helper()
	params := input.DispatchTouchEventParams{Type: kind, TouchPoints: []*input.TouchPoint{{X: x, Y: y}}}
	_, err := chromedp.Call(b.ctx, input.DispatchTouchEvent, params)
	b.check(err)
}

func TestTheExplorerFollowsTheBrowsersTheme(t *testing.T) {
	b := newLaptop(t).open("?preset=chain&spins=6").sees("chain")
	for scheme, accent := range map[string]string{"dark": "rgb(95, 255, 215)", "light": "rgb(0, 135, 95)"} {
		_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
		b.check(err)
		b.until("the "+scheme+" theme", func() bool {
			return evaluate[string](b, `getComputedStyle(document.querySelector(".xterm-rows span")).color`) == accent
		})
	}
}
