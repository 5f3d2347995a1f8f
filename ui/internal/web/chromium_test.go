//go:build browser

package web

import (
	"context"
	"encoding/json"
	"os"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// chromium is the driver for Chromium or Chrome, by its DevTools protocol.
type chromium struct {
	t     testing.TB
	ctx   context.Context
	touch bool
}

func startChromium(t testing.TB, downloads string, touch bool) *chromium {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, stop := chromedp.NewContext(allocator)
	t.Cleanup(stop)
	check(t, chromedp.Do(ctx, chromedp.Navigate("about:blank")))
	_, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: downloads})
	check(t, err)
	return &chromium{t, ctx, touch}
}

func (c *chromium) navigate(address string) {
	check(c.t, chromedp.Do(c.ctx, chromedp.Navigate(address)))
}

func (c *chromium) resize(width, height int) {
	var device []chromedp.EmulateViewportOption
	if c.touch {
		device = append(device, chromedp.EmulateScale(3), chromedp.EmulateMobile, chromedp.EmulateTouch)
	}
	check(c.t, chromedp.Do(c.ctx, chromedp.EmulateViewport(int64(width), int64(height), device...)))
}

func (c *chromium) evaluate(expression string) (json.RawMessage, error) {
	return chromedp.Run(c.ctx, chromedp.Evaluate[json.RawMessage](expression, chromedp.EvalAwaitPromise))
}

// press sends a key's text with its keydown. chromedp.KeyEvent sends it as an event
// of its own, which the page cannot cancel, so xterm.js would get the letter twice.
func (c *chromium) press(r rune, control bool) {
	if named, ok := map[rune]string{leftKey: kb.ArrowLeft, rightKey: kb.ArrowRight, tabKey: kb.Tab, enterKey: kb.Enter, f2Key: kb.F2}[r]; ok {
		r = []rune(named)[0]
	}
	key := kb.Keys[r]
	event := input.DispatchKeyEventParams{Key: key.Key, Code: key.Code, Text: key.Text, WindowsVirtualKeyCode: key.Windows}
	if control {
		event.Modifiers, event.Text = 2, ""
	}
	for _, event.Type = range []input.DispatchKeyEventType{input.DispatchKeyEventTypeKeyDown, input.DispatchKeyEventTypeKeyUp} {
		_, err := chromedp.Call(c.ctx, input.DispatchKeyEvent, event)
		check(c.t, err)
	}
}

func (c *chromium) point(path ...point) {
	if !c.touch {
		check(c.t, chromedp.Do(c.ctx, chromedp.MouseClickXY(path[0].X, path[0].Y)))
		return
	}
	touch := func(kind input.DispatchTouchEventType, at point) {
		_, err := chromedp.Call(c.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: []*input.TouchPoint{{X: at.X, Y: at.Y}}})
		check(c.t, err)
	}
	touch(input.DispatchTouchEventTypeTouchStart, path[0])
	for _, at := range path[1:] {
		touch(input.DispatchTouchEventTypeTouchMove, at)
	}
	touch(input.DispatchTouchEventTypeTouchEnd, path[len(path)-1])
}

func (c *chromium) upload(paths []string) {
	check(c.t, chromedp.Do(c.ctx, chromedp.SetUploadFiles(chromedp.CSS("#file"), paths)))
}

func (c *chromium) screenshot() []byte {
	picture, err := chromedp.Run(c.ctx, chromedp.CaptureScreenshot())
	check(c.t, err)
	return picture
}
