//go:build browser

package web

import (
	"encoding/json"
	"strings"
	"testing"
)

// object is the parameters of a WebDriver command.
type object = map[string]any

// order is a command of https://www.w3.org/TR/webdriver2/: its name in Firefox's Marionette, and its method and path in HTTP.
type order struct{ name, method, path string }

// webDriver is the driver for Firefox and WebKit, which differ only in how a command is sent.
type webDriver struct {
	t     testing.TB
	send  func(o order, parameters object) (json.RawMessage, error)
	touch bool
}

func (d *webDriver) do(o order, parameters object) json.RawMessage {
	d.t.Helper()
	value, err := d.send(o, parameters)
	check(d.t, err)
	return value
}

func (d *webDriver) navigate(address string) {
	d.do(order{"Navigate", "POST", "/url"}, object{"url": address})
}

// resize allows for the window's bars and borders.
func (d *webDriver) resize(width, height int) {
	var border point
	value, err := d.evaluate("({x: outerWidth - innerWidth, y: outerHeight - innerHeight})")
	check(d.t, err)
	check(d.t, json.Unmarshal(value, &border))
	d.do(order{"SetWindowRect", "POST", "/window/rect"}, object{"width": width + int(border.X), "height": height + int(border.Y)})
}

func (d *webDriver) evaluate(expression string) (json.RawMessage, error) {
	return d.send(order{"ExecuteScript", "POST", "/execute/sync"}, object{"script": "return " + expression, "args": []string{}})
}

func (d *webDriver) perform(source object) {
	d.do(order{"PerformActions", "POST", "/actions"}, object{"actions": []object{source}})
}

func (d *webDriver) press(r rune, control bool) {
	const controlKey = "\ue009"
	actions := []object{{"type": "keyDown", "value": string(r)}, {"type": "keyUp", "value": string(r)}}
	if control {
		actions = []object{{"type": "keyDown", "value": controlKey}, actions[0], actions[1], {"type": "keyUp", "value": controlKey}}
	}
	d.perform(object{"type": "key", "id": "keyboard", "actions": actions})
}

func (d *webDriver) point(path ...point) {
	var actions []object
	for k, at := range path {
		actions = append(actions, object{"type": "pointerMove", "x": int(at.X), "y": int(at.Y)})
		if k == 0 {
			actions = append(actions, object{"type": "pointerDown", "button": 0})
		}
	}
	actions = append(actions, object{"type": "pointerUp", "button": 0})
	kind := map[bool]string{false: "mouse", true: "touch"}[d.touch]
	d.perform(object{"type": "pointer", "id": kind, "parameters": object{"pointerType": kind}, "actions": actions})
}

func (d *webDriver) upload(paths []string) {
	var reference map[string]string
	check(d.t, json.Unmarshal(d.do(order{"FindElement", "POST", "/element"}, object{"using": "css selector", "value": "#file"}), &reference))
	for _, id := range reference { // it has one entry
		d.do(order{"ElementSendKeys", "POST", "/element/" + id + "/value"}, object{"id": id, "text": strings.Join(paths, "\n")})
	}
}

func (d *webDriver) screenshot() (picture []byte) {
	check(d.t, json.Unmarshal(d.do(order{"TakeScreenshot", "GET", "/screenshot"}, object{"full": false}), &picture))
	return picture
}
