//go:build browser

package web

import (
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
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

// savesWhatFitGives downloads the PL lane's model, and compares it with the command's.
func (b *tab) savesWhatFitGives(name, data string, flags ...string) {
	b.t.Helper()
	saved, err := dataset.ReadModel(b.sees("✓").keys('w', '1').downloaded(name))
	check(b.t, err)
	printed, _ := command(append([]string{"fit", data, "--json"}, flags...)...)
	want, err := dataset.ReadModel(b.file("fit.json", printed))
	check(b.t, err)
	if want.Model.EdgeCount() == 0 || saved.Model.EdgeCount() != want.Model.EdgeCount() || !floats.EqualApprox(saved.Model.Theta, want.Model.Theta, 1e-4) {
		b.t.Errorf("the page has\n%v\nand the command\n%v", saved.Model.Theta, want.Model.Theta)
	}
}

func TestTheAddressHoldsTheExperiment(t *testing.T) {
	b := newLaptop(t).open("?preset=chain&spins=10&lambda=0.2&pace=0&view=path").sees("J against λ", "✓")
	b.keys(rightKey).hasAddress("lambda=0.3")
	b.point(b.place("Scatter"))
	b.hasAddress("view=scatter").press('z', true)
	time.Sleep(300 * time.Millisecond)
	if text := b.text(); strings.Contains(text, "ctrl+z") || !strings.Contains(text, "against") {
		t.Errorf("ctrl+z gives\n%s", text)
	}

	samples, _ := command("sample", "--preset", "chain", "--spins", "10")
	b.open(b.address()).sees("0.3", "against").savesWhatFitGives("chain-pl.json", b.file("chain.csv", samples), "--lambda", "0.3")
	if slide, _ := os.ReadFile(b.keys('w', '9', '2').downloaded("chain-scatter.svg")); !strings.Contains(string(slide), "</svg>") {
		t.Error("the slide is not whole")
	}

	b.keys('q').sees("isinglass --preset chain --spins 10").tap("Start again").sees("0.3", "against")
	for _, r := range b.requested() {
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
	b.tap("Open the default").sees("lattice 5×5").photograph("laptop")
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
	b.tap(advice).sees("ratings.csv", "D 500").photograph("file")
	b.savesWhatFitGives("ratings-pl.json", data, strings.Fields(advice[strings.Index(advice, "--"):])...)
	b.until("an address without the file", func() bool { return b.address() == "?pace=0" })

	saved := b.keys('d').downloaded("ratings.toml")
	b.open("").sees("lattice").choose(data, saved).sees("ratings", "D 500")
	b.choose(b.file("large.csv", strings.Repeat("0,1\n", 5_100_000))).sees("large.csv has 21 MB")
	for _, r := range b.requested() {
		if r.Method != http.MethodGet || strings.Contains(r.URL.String(), "ratings") {
			t.Error("the page sends ", r.Method, r.URL)
		}
	}
}

func TestTheExplorerFollowsTheBrowsersTheme(t *testing.T) {
	if *browserName != "chromium" {
		t.Skip("only Chromium's driver can change the theme")
	}
	b := newLaptop(t).open("?preset=chain&spins=6").sees("chain")
	devTools := b.driver.(*chromium)
	for scheme, accent := range map[string]string{"dark": "rgb(95, 255, 215)", "light": "rgb(0, 135, 95)"} {
		_, err := chromedp.Call(devTools.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
		check(b.t, err)
		b.until("the "+scheme+" theme", func() bool {
			return evaluate[string](b, `getComputedStyle(document.querySelector(".xterm-rows span")).color`) == accent
		})
	}
}

// chartsFitTheirCells is JavaScript that checks that the Path view's first chart begins where its legend ends.
const chartsFitTheirCells = `(chart => {
	if (!chart) return false;
	const rows = document.querySelector(".xterm-rows"), cells = rows.getBoundingClientRect();
	const layer = chart.parentNode.getBoundingClientRect();
	const near = (a, b) => Math.abs(a - b) < 1.5;
	const legend = [...rows.querySelectorAll("span")].find(span => span.textContent.includes("cursor"));
	return chart.parentNode.viewBox.baseVal.height == rows.children.length && chart.querySelectorAll("path").length > 20 &&
		["left", "right", "top", "bottom"].every(side => near(layer[side], cells[side])) &&
		near(legend.getBoundingClientRect().bottom, layer.top + chart.y.baseVal.value * layer.height / rows.children.length);
})([...document.querySelectorAll("#charts > svg[x='0']")].sort((a, b) => a.y.baseVal.value - b.y.baseVal.value)[0])`

func TestThePageDrawsTheChartsBehindTheirCells(t *testing.T) {
	const charts = `document.getElementById("charts").children.length`
	b := newLaptop(t).open("?view=path").sees("J against λ").holds(chartsFitTheirCells)
	b.keys(leftKey, leftKey, leftKey, leftKey).hasAddress("lambda=0.02").sees("auto λ").photograph("path")
	b.keys('p').sees("paper-lattice").photograph("menu").tap("Close")
	b.resize(1000, 600)
	b.holds("innerWidth == 1000").holds(chartsFitTheirCells)
	b.keys('G').sees("charts in text").holds(charts + " == 0")
	b.keys('G').holds(chartsFitTheirCells)
	b.open("?view=path&graphics=text").sees("J against λ", "✓").holds(charts + " == 0")
}

func TestTheKeyboardReachesTheButtonsAndComesBack(t *testing.T) {
	const inTerminal = `document.activeElement.tagName == "TEXTAREA"`
	b := newLaptop(t).open("?preset=chain&lambda=0.1&pace=0").sees("✓").holds(inTerminal)
	b.keys(f2Key, tabKey, enterKey).hasAddress("lambda=0.15") // the second button raises λ
	b.until("the focus on Open", func() bool { return evaluate[bool](b.keys(tabKey), `document.activeElement.id == "open"`) })
	b.keys(f2Key, rightKey).hasAddress("lambda=0.2")

	b.tap("Notices").sees("Permission is hereby granted")
	evaluate[bool](b, "history.back() ?? true")
	b.sees("✓").holds(inTerminal).keys(rightKey).hasAddress("lambda=0.3")
}

func TestALinkWithUnknownKeysCanGoOnWithoutThem(t *testing.T) {
	b := newLaptop(t).open("?mc_cid=1&preset=chain&ref=mail&lambda=0.2").sees("--mc-cid").photograph("unknown")
	b.tap("Go on without mc_cid and ref").sees("chain").hasAddress("lambda=0.2")
	if strings.Contains(b.address(), "ref") {
		t.Error("the address is still ", b.address())
	}
}
