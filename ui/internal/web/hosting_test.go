//go:build browser

package web

import (
	"bytes"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// withHeader is a host that adds a header to the files whose names end in a suffix.
func withHeader(suffix, name, value string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, suffix) {
			w.Header().Set(name, value)
		}
		filesOf(*site).ServeHTTP(w, r)
	}
}

func TestAHostMaySendTheProgramAsGzipEncoded(t *testing.T) {
	newLaptop(t).hostedBy(withHeader(".bin", "Content-Encoding", "gzip")).open("?preset=chain").sees("▀▀▀▀")
}

func TestAPolicyThatStopsThePageIsNamedAndStaysNamed(t *testing.T) {
	const scripts, styles = "script-src 'self' 'wasm-unsafe-eval'; ", "style-src 'self' 'unsafe-inline'; "
	b := newLaptop(t)
	for k, c := range []struct{ policy, want string }{
		{"default-src 'self'", "forbids WebAssembly"},
		{scripts + "style-src 'self'", "forbids the terminal's styles"},
		{scripts + styles + "worker-src 'none'", "must allow worker-src"},
		{scripts + styles + "connect-src 'none'", "connect-src"},
		{"sandbox allow-scripts", "allow-same-origin"}, // as in a frame with that attribute
		{"script-src 'none'", "they are forbidden"},
		{scripts + styles + "default-src 'self'", "▀▀▀▀"},
	} {
		b.hostedBy(withHeader("/", "Content-Security-Policy", c.policy)).open(fmt.Sprint("?seed=", k)).sees(c.want)
		time.Sleep(500 * time.Millisecond) // for any download that is still going
		if text := b.text(); !strings.Contains(text, c.want) || strings.Contains(text, "Loading") {
			t.Errorf("under %q the page comes to say\n%s", c.policy, text)
		}
	}
}

// The files may be kept for good, so it is their addresses that must all change with the site.
func TestEveryFileIsInTheFolderOfItsBuild(t *testing.T) {
	builds, _ := filepath.Glob(*site + "/build-*")
	if len(builds) != 1 {
		t.Fatal("the site's builds are ", builds)
	}
	old := filepath.Base(builds[0])
	b := newLaptop(t).hostedBy(withHeader("", "Cache-Control", "max-age=86400")).open("?preset=chain").sees("▀▀▀▀")
	before := len(b.requested())

	index, err := os.ReadFile(*site + "/index.html")
	check(t, err)
	b.hostedBy(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == folder {
			_, _ = w.Write(bytes.ReplaceAll(index, []byte(old), []byte("build-new")))
			return
		}
		http.StripPrefix(folder+"build-new/", http.FileServer(http.Dir(builds[0]))).ServeHTTP(w, r)
	})
	evaluate[bool](b, "location.reload() ?? true")
	b.until("the reload", func() bool { return len(b.requested()) > before+1 }).sees("▀▀▀▀")
	fetched := map[string]bool{}
	for _, r := range b.requested()[before:] {
		fetched[r.URL.Path] = true
	}
	for _, r := range b.requested()[:before] {
		if renamed := strings.Replace(r.URL.Path, old, "build-new", 1); !fetched[renamed] || renamed == r.URL.Path && renamed != folder {
			t.Error("the reload has kept the old ", r.URL.Path)
		}
	}
}

func TestInAFrameThePageWaitsForAClick(t *testing.T) {
	const course = `<!doctype html><input id="notes"><script>notes.focus()</script>
		<iframe src="` + folder + `?preset=chain&pace=0" sandbox="allow-scripts allow-same-origin" style="width: 1200px; height: 680px"></iframe>`
	b := newLaptop(t).hostedBy(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == folder+"course" {
			_, _ = w.Write([]byte(course))
			return
		}
		filesOf(*site).ServeHTTP(w, r)
	})
	b.open("course").sees("✓").keys('h', 'i').holds(`document.getElementById("notes").value == "hi"`)
	b.point(point{600, 400})
	b.keys('d').sees("chain.toml", "if no download starts").photograph("frame")
	if text := b.text(); strings.Contains(text, "saved") {
		t.Errorf("this frame may not download, and yet it says\n%s", text)
	}
}
