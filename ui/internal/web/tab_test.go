//go:build browser

package web

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// These tests need the site that .ci/site builds, and Chromium or Chrome on the PATH.
const (
	site = "../../../dist/site"
	// folder shows that the site works from anywhere on a host.
	folder   = "/course/week-1/"
	patience = time.Minute
)

// tab is a browser of its own, and a plain file server on loopback.
type tab struct {
	t         testing.TB
	ctx       context.Context
	origin    string
	downloads string

	mutex    sync.Mutex
	requests []*http.Request
}

func newTab(t testing.TB, width, height int64, device ...chromedp.EmulateViewportOption) *tab {
	if _, err := os.Stat(site + "/index.html"); err != nil {
		t.Fatal("there is no site; run .ci/site first")
	}
	b := &tab{t: t, downloads: t.TempDir()}
	files := http.StripPrefix(folder, http.FileServer(http.Dir(site)))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		b.mutex.Lock()
		b.requests = append(b.requests, r)
		b.mutex.Unlock()
		files.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	b.origin = server.URL

	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	b.ctx, stop = chromedp.NewContext(allocator)
	t.Cleanup(stop)
	b.do(chromedp.EmulateViewport(width, height, device...))
	_, err := chromedp.CallBrowser(b.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: b.downloads})
	b.check(err)
	return b
}

func newLaptop(t testing.TB) *tab { return newTab(t, 1366, 768) }

func (b *tab) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) *tab {
	b.t.Helper()
	b.check(chromedp.Do(b.ctx, steps...))
	return b
}

// evaluate returns the value of a JavaScript expression, once it is there if it is a promise.
func evaluate[T string | float64 | bool | []float64 | []string](b *tab, format string, texts ...string) T {
	b.t.Helper()
	for _, text := range texts {
		quoted, _ := json.Marshal(text)
		format = strings.Replace(format, "%s", string(quoted), 1)
	}
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](format, chromedp.EvalAwaitPromise))
	b.check(err)
	return value
}

func (b *tab) open(query string) *tab {
	b.t.Helper()
	return b.do(chromedp.Navigate(b.origin + folder + query))
}

// shownText is JavaScript for what can be read: the panel if it is up, and otherwise the terminal's rows.
const shownText = `(document.getElementById("panel").hidden
	? [...document.querySelectorAll(".xterm-rows > div")].map(row => row.textContent).join("\n")
	: document.getElementById("panel").innerText).replaceAll("\u00a0", " ")`

func (b *tab) text() string { return evaluate[string](b, shownText) }

func (b *tab) address() string { return evaluate[string](b, "location.search") }

func (b *tab) until(what string, condition func() bool) *tab {
	b.t.Helper()
	for start := time.Now(); !condition(); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > patience {
			b.t.Fatalf("still waiting for %s, at %q:\n%s", what, b.address(), b.text())
		}
	}
	return b
}

func (b *tab) sees(texts ...string) *tab {
	b.t.Helper()
	for _, text := range texts {
		b.until(fmt.Sprintf("%q", text), func() bool { return strings.Contains(b.text(), text) })
	}
	return b
}

func (b *tab) hasAddress(part string) {
	b.t.Helper()
	b.until(part+" in the address", func() bool { return strings.Contains(b.address(), part) })
}

// keys presses keys as a keyboard does. chromedp.KeyEvent sends each letter as an
// event of its own, which the page cannot cancel, so xterm.js would get it twice.
func (b *tab) keys(keys string) *tab {
	b.t.Helper()
	for _, r := range keys {
		key := kb.Keys[r]
		for _, kind := range []input.DispatchKeyEventType{input.DispatchKeyEventTypeKeyDown, input.DispatchKeyEventTypeKeyUp} {
			_, err := chromedp.Call(b.ctx, input.DispatchKeyEvent, input.DispatchKeyEventParams{
				Type: kind, Key: key.Key, Code: key.Code, Text: key.Text, WindowsVirtualKeyCode: key.Windows,
			})
			b.check(err)
		}
	}
	return b
}

// button returns the selector of the first button whose label starts with the text.
func button(label string) chromedp.JSPath {
	quoted, _ := json.Marshal(label)
	return chromedp.JSPath(fmt.Sprintf(`[...document.querySelectorAll("button")].find(b => b.textContent.startsWith(%s))`, quoted))
}

// place returns the middle of the first cell of a text in the terminal.
func (b *tab) place(text string) (x, y float64) {
	b.t.Helper()
	at := evaluate[[]float64](b.sees(text), `(text => {
		const row = [...document.querySelectorAll(".xterm-rows > div")].find(row => row.textContent.includes(text));
		const box = row.getBoundingClientRect();
		return [box.left + (row.textContent.indexOf(text) + 0.5) * box.height / 2, box.top + box.height / 2];
	})(%s)`, text)
	return at[0], at[1]
}

func (b *tab) choose(paths ...string) *tab {
	b.t.Helper()
	return b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), paths))
}

// downloaded waits for a file, and returns its path.
func (b *tab) downloaded(name string) string {
	b.t.Helper()
	path := filepath.Join(b.downloads, name)
	b.until("the download of "+name, func() bool { info, err := os.Stat(path); return err == nil && info.Size() > 0 })
	return path
}

// photograph saves a screenshot, if the variable SCREENSHOTS names a folder.
func (b *tab) photograph(name string) {
	b.t.Helper()
	if into := os.Getenv("SCREENSHOTS"); into != "" {
		time.Sleep(2 * time.Second) // for the pixel charts
		picture, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
		b.check(err)
		b.check(os.WriteFile(filepath.Join(into, name+".png"), picture, 0o666))
	}
}
