//go:build browser

package web

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/chromedp"

	"isinglass/presets"
)

// BenchmarkOpening times a new browser's way to the first maps, and adds up what it has fetched, gzipped.
func BenchmarkOpening(b *testing.B) {
	var total float64
	for b.Loop() {
		b.StopTimer()
		tab := newLaptop(b)
		b.StartTimer()
		tab.open("").sees("▀▀▀▀")
		b.StopTimer()
		total = 0
		for _, r := range tab.requested() {
			name := strings.TrimPrefix(r.URL.Path, folder)
			if name == "" {
				name = "index.html"
			}
			content, err := os.ReadFile(filepath.Join(*site, name))
			check(b, err)
			var packed bytes.Buffer
			packer := gzip.NewWriter(&packed)
			_, _ = packer.Write(content) // a buffer cannot fail
			check(b, packer.Close())
			total += float64(packed.Len())
		}
		tab.open("none")
		b.StartTimer()
	}
	b.ReportMetric(total/1e6, "MB")
}

// nextAnswer is JavaScript that times the next key, until the frame in which λ at the end of the slider has changed.
const nextAnswer = `Boolean(window.answer = new Promise(done => {
	const rows = document.querySelector(".xterm-rows");
	const lambda = () => rows.firstChild.textContent.split("┤")[1].trim().split(/\s/)[0];
	const before = lambda();
	let pressed;
	document.addEventListener("keydown", key => pressed = key.timeStamp, {capture: true, once: true});
	const observer = new MutationObserver(() => {
		if (lambda() == before) return;
		observer.disconnect();
		requestAnimationFrame(() => done(performance.now() - pressed));
	});
	observer.observe(rows, {subtree: true, childList: true});
}))`

// BenchmarkKeys moves λ in each view from the moment that it opens, while it still computes.
func BenchmarkKeys(b *testing.B) {
	queries := map[string]string{"likelihood": "?compare=pl,likelihood", "refining": "?refine&side=8"}
	for _, view := range presets.Views() {
		queries[view] = "?view=" + view
	}
	for _, name := range append(presets.Views(), "likelihood", "refining") {
		b.Run(name, func(b *testing.B) {
			tab := newLaptop(b).open(queries[name]).sees("PL")
			var times []float64
			for b.Loop() {
				evaluate[bool](tab, nextAnswer)
				tab.keys([]rune{rightKey, leftKey}[len(times)%2])
				times = append(times, evaluate[float64](tab, "window.answer"))
				time.Sleep(100 * time.Millisecond)
			}
			slices.Sort(times)
			b.ReportMetric(times[len(times)/2], "median-ms")
			b.ReportMetric(times[len(times)-1], "worst-ms")
			b.ReportMetric(0, "ns/op")
		})
	}
}

// BenchmarkPath times the Path view from its key until both lanes have their automatic λ, which comes last.
func BenchmarkPath(b *testing.B) {
	tab := newLaptop(b)
	for b.Loop() {
		b.StopTimer()
		tab.open("").sees("▀▀▀▀")
		b.StartTimer()
		tab.keys('2').until("both paths", func() bool { return strings.Count(tab.text(), "auto λ") == 2 })
	}
}

// BenchmarkIdle measures the CPU time of the page and its worker once the fit has converged, in Chromium.
func BenchmarkIdle(b *testing.B) {
	const watched = 5 * time.Second
	tab := newLaptop(b).open("?pace=0").sees("✓")
	time.Sleep(watched) // for the last pixels, and the compiler's optimising
	used := func() (seconds float64) {
		info, err := chromedp.CallBrowser(tab.driver.(*chromium).ctx, systeminfo.GetProcessInfo, cdp.Empty{})
		check(b, err)
		for _, process := range info.ProcessInfo {
			if process.Type == "renderer" {
				seconds += process.CPUTime
			}
		}
		return seconds
	}
	for b.Loop() {
		before := used()
		time.Sleep(watched)
		b.ReportMetric(100*(used()-before)/watched.Seconds(), "%CPU")
	}
}
