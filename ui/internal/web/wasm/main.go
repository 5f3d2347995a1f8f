//go:build js

// Wasm is the explorer as a browser runs it. It talks to the page through the
// object `page`, which worker.js provides.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"syscall/js"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine/dataset"
	"isinglass/engine/dataset/reading"
	"isinglass/ui/cli"
	"isinglass/ui/internal/terminal/host"
	"isinglass/ui/internal/terminal/shell"
	"isinglass/ui/internal/text/inspection"
	"isinglass/ui/internal/text/words"
	"isinglass/ui/internal/web"
)

// limits keep a run within the memory of a tab, and quick enough on one thread.
var limits = host.Limits{Spins: 256, Cells: 10_000_000}

var page = js.Global().Get("page")

func main() {
	query := page.Get("query").String()
	forFile := page.Get("fileArguments")
	if forFile.Length() > 0 {
		query = web.Query(nil, query) // the experiment in the address is not about this file
	}
	arguments := web.Arguments(query)
	for k := range forFile.Length() {
		arguments = append(arguments, forFile.Index(k).String())
	}
	h := browser()
	h.Page = surroundings{query}
	printed, err := cli.Explore(context.Background(), arguments, h)
	if err == nil {
		page.Call("ended", printed)
		return
	}
	if unknown, ok := errors.AsType[host.UnknownFlagsError](err); ok {
		if rest, keys := web.Without(query, unknown.Names); keys != nil {
			page.Call("detour", dataset.Printable("Go on without "+words.List(keys)), rest)
		}
	}
	note, _ := errors.AsType[reading.Note](err)
	for _, remedy := range note.Remedies {
		flags := inspection.Arguments(remedy)
		list := js.Global().Get("Array").New()
		for _, flag := range flags {
			list.Call("push", flag)
		}
		page.Call("advice", dataset.Printable(remedy.When+": "+shell.Join(flags...)), list)
	}
	page.Call("refused", err.Error())
}

// browser returns the host whose terminal is the page's xterm.js.
func browser() host.Host {
	keys, keyboard := io.Pipe()
	messages := make(chan tea.Msg, 1)
	size := func() (int, int) { return page.Get("columns").Int(), page.Get("rows").Int() }
	// A callback holds up the worker until it returns, so it only wakes this goroutine.
	wake := make(chan struct{}, 1)
	page.Set("notify", js.FuncOf(func(js.Value, []js.Value) any {
		select {
		case wake <- struct{}{}:
		default:
		}
		return nil
	}))
	go func() {
		width, height := size()
		for range wake {
			if w, h := size(); w != width || h != height {
				width, height = w, h
				messages <- tea.WindowSizeMsg{Width: width, Height: height}
			}
			if typed := page.Call("takeInput").String(); typed != "" {
				_, _ = io.WriteString(keyboard, typed) // nothing closes the pipe
			}
		}
	}()
	return host.Host{
		Input: keys, Output: host.Stream{Writer: terminal{}}, Size: size, Messages: messages, Saves: downloads{}, Limits: limits,
		Environ: []string{"TERM=xterm-256color", "COLORTERM=truecolor", "TTY_FORCE=1", "LANG=C.UTF-8"},
	}
}

// surroundings is the host.Page, for the query that the page was opened with.
type surroundings struct{ query string }

func (s surroundings) Follow(arguments []string) { page.Call("address", web.Query(arguments, s.query)) }

func (surroundings) Draw(charts []host.Chart) {
	list := js.Global().Get("Array").New()
	for _, c := range charts {
		list.Call("push", page.Call("chart", c.Column, c.Row, c.Columns, c.Rows, c.SVG))
	}
	page.Call("draw", list)
}

func (surroundings) Say(w host.Words) {
	encoded, _ := json.Marshal(w) // strings and booleans always encode
	page.Call("say", string(encoded))
}

type terminal struct{}

func (terminal) Write(text []byte) (int, error) {
	page.Call("write", bytesOf(text))
	return len(text), nil
}

// downloads is a host.Folder. The browser keeps one download from replacing another.
type downloads struct{}

func (downloads) NewFile(name string, write func(io.Writer) error) (string, error) {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return "", err
	}
	page.Call("download", name, bytesOf(content.Bytes()))
	return name, nil
}

// Outcome does not say "saved": a page is never told whether a download was allowed.
func (downloads) Outcome(names string) string {
	return "sent " + names + " to the browser; if no download starts, open this page in a tab of its own"
}

func bytesOf(content []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(content))
	js.CopyBytesToJS(array, content)
	return array
}
