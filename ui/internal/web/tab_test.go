//go:build browser

package web

import (
	"encoding/json"
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// These tests need the site that .ci/site builds, and the browser on the PATH.
var (
	browserName = flag.String("browser", "chromium", "chromium, firefox or webkit")
	site        = flag.String("site", "../../../dist/site", "the folder of the built site")
)

const (
	// folder shows that the site works from anywhere on a host.
	folder   = "/course/week-1/"
	patience = time.Minute
)

// The keys that are no letter have WebDriver's codes.
const (
	tabKey   = '\ue004'
	enterKey = '\ue007'
	leftKey  = '\ue012'
	rightKey = '\ue014'
	f2Key    = '\ue032'
)

type point struct{ X, Y float64 }

// driver works one browser. Its methods fail the test, but for evaluate, which may meet a page that is being left.
type driver interface {
	navigate(address string)
	resize(width, height int)
	// evaluate returns the value of a JavaScript expression, once it is there if it is a promise.
	evaluate(expression string) (json.RawMessage, error)
	press(key rune, control bool)
	// point clicks or taps at one place, or drags a finger through several.
	point(path ...point)
	upload(paths []string)
	screenshot() []byte
}

// tab is a browser of its own, and a file server on loopback.
type tab struct {
	driver
	t         testing.TB
	origin    string
	downloads string

	mutex    sync.Mutex
	requests []*http.Request
	host     http.Handler
}

func newTab(t testing.TB, width, height int, touch bool) *tab {
	if _, err := os.Stat(*site + "/index.html"); err != nil {
		t.Fatal("there is no site; run .ci/site first")
	}
	b := &tab{t: t, downloads: t.TempDir(), host: filesOf(*site)}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		b.mutex.Lock()
		b.requests = append(b.requests, r)
		host := b.host
		b.mutex.Unlock()
		host.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	b.origin = server.URL
	switch *browserName {
	case "chromium":
		b.driver = startChromium(t, b.downloads, touch)
	case "firefox":
		b.driver = startFirefox(t, b.downloads, touch)
	case "webkit":
		b.driver = startWebKit(t)
	default:
		t.Fatalf("-browser must be chromium, firefox or webkit, not %q", *browserName)
	}
	b.resize(width, height)
	return b
}

func newLaptop(t testing.TB) *tab { return newTab(t, 1366, 768, false) }

func newPhone(t testing.TB) *tab { return newTab(t, 390, 700, true) }

func filesOf(site string) http.Handler {
	return http.StripPrefix(folder, http.FileServer(http.Dir(site)))
}

// hostedBy replaces the plain file server.
func (b *tab) hostedBy(host http.HandlerFunc) *tab {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.host = host
	return b
}

func (b *tab) requested() []*http.Request {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return slices.Clone(b.requests)
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(condition func() bool) bool {
	for start := time.Now(); !condition(); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > patience {
			return false
		}
	}
	return true
}

func await(t testing.TB, what string, condition func() bool) {
	t.Helper()
	if !eventually(condition) {
		t.Fatal("still waiting for ", what)
	}
}

// evaluate puts the texts in place of each %s of an expression, and returns its value.
func evaluate[T string | float64 | bool | *point | []string](b *tab, format string, texts ...string) (value T) {
	b.t.Helper()
	for _, text := range texts {
		quoted, _ := json.Marshal(text)
		format = strings.Replace(format, "%s", string(quoted), 1)
	}
	encoded, err := b.evaluate(format)
	check(b.t, err)
	check(b.t, json.Unmarshal(encoded, &value))
	return value
}

func (b *tab) open(query string) *tab {
	b.t.Helper()
	b.navigate(b.origin + folder + query)
	return b
}

// shownText is JavaScript for what can be read: the panel if it is up, and otherwise the terminal's
// rows and the words beside them. On a page that is not the explorer it is the whole text.
const shownText = `(page => {
	const panel = page.getElementById("panel");
	if (!panel?.hidden) return (panel ?? page.documentElement).innerText;
	return [...page.querySelectorAll(".xterm-rows > div, #words > *")].map(row => row.textContent).join("\n");
})(document.querySelector("iframe")?.contentDocument ?? document).replaceAll("\u00a0", " ")`

// text is empty while one page gives way to another.
func (b *tab) text() (text string) {
	if encoded, err := b.evaluate(shownText); err == nil {
		check(b.t, json.Unmarshal(encoded, &text))
	}
	return text
}

func (b *tab) address() string { return evaluate[string](b, "location.search") }

func (b *tab) until(what string, condition func() bool) *tab {
	b.t.Helper()
	if !eventually(condition) {
		b.t.Fatalf("still waiting for %s, at %q:\n%s", what, b.address(), b.text())
	}
	return b
}

// holds waits until a JavaScript expression is true.
func (b *tab) holds(expression string) *tab {
	b.t.Helper()
	return b.until(expression, func() bool { return evaluate[bool](b, expression) })
}

func (b *tab) sees(texts ...string) *tab {
	b.t.Helper()
	for _, text := range texts {
		b.until(fmt.Sprintf("%q", text), func() bool { return strings.Contains(b.text(), text) })
	}
	return b
}

func (b *tab) hasAddress(part string) *tab {
	b.t.Helper()
	return b.until(part+" in the address", func() bool { return strings.Contains(b.address(), part) })
}

func (b *tab) keys(keys ...rune) *tab {
	b.t.Helper()
	for _, key := range keys {
		b.press(key, false)
	}
	return b
}

// middleOf returns JavaScript that scrolls to an element, if there is one, and gives its middle.
func middleOf(element string) string {
	return `(element => {
		if (!element) return null;
		element.scrollIntoView({block: "nearest"});
		const box = element.getBoundingClientRect();
		return {x: box.left + box.width / 2, y: box.top + box.height / 2};
	})(` + element + `)`
}

// labelled is JavaScript for the first button or link whose label starts with a text.
const labelled = `[...document.querySelectorAll("button, a")].find(b => b.offsetParent && b.textContent.startsWith(%s))`

// tap presses buttons with the mouse, or on a phone with a finger.
func (b *tab) tap(labels ...string) *tab {
	b.t.Helper()
	for _, label := range labels {
		var at *point
		b.until("the button "+label, func() bool { at = evaluate[*point](b, middleOf(labelled), label); return at != nil })
		b.point(*at)
	}
	return b
}

// place returns the middle of the first cell of a text in the terminal.
func (b *tab) place(text string) point {
	b.t.Helper()
	return *evaluate[*point](b.sees(text), `(text => {
		const row = [...document.querySelectorAll(".xterm-rows > div")].find(row => row.textContent.includes(text));
		const box = row.getBoundingClientRect();
		return {x: box.left + (row.textContent.indexOf(text) + 0.5) * box.height / 2, y: box.top + box.height / 2};
	})(%s)`, text)
}

func (b *tab) choose(paths ...string) *tab {
	b.t.Helper()
	b.upload(paths)
	return b
}

func (b *tab) file(name, text string) string {
	path := filepath.Join(b.t.TempDir(), name)
	check(b.t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

// downloaded waits for a file, and returns its path.
func (b *tab) downloaded(name string) string {
	b.t.Helper()
	if *browserName == "webkit" {
		b.t.Skip("WebKit's driver does not save downloads")
	}
	path := filepath.Join(b.downloads, name)
	b.until("the download of "+name, func() bool { info, err := os.Stat(path); return err == nil && info.Size() > 0 })
	return path
}

// photograph saves a screenshot, if the variable SCREENSHOTS names a folder.
func (b *tab) photograph(name string) *tab {
	b.t.Helper()
	if into := os.Getenv("SCREENSHOTS"); into != "" {
		time.Sleep(time.Second) // for the charts
		check(b.t, os.WriteFile(filepath.Join(into, *browserName+"-"+name+".png"), b.screenshot(), 0o666))
	}
	return b
}
