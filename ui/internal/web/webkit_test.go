//go:build browser

package web

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"os/exec"
	"testing"
)

// startWebKit drives WebKitGTK, which needs a display, as xvfb-run gives. Its driver has a mouse but no touch.
func startWebKit(t testing.TB) *webDriver {
	free, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	port := free.Addr().(*net.TCPAddr).Port
	check(t, free.Close())
	cmd := exec.Command("WebKitWebDriver", fmt.Sprint("--port=", port))
	check(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Process.Kill(); _ = cmd.Wait() })

	address := fmt.Sprint("http://127.0.0.1:", port)
	d := &webDriver{t: t, send: func(o order, parameters object) (json.RawMessage, error) {
		return sendByHTTP(o.method, address+o.path, parameters)
	}}
	await(t, "WebKitWebDriver", func() bool { _, err := d.send(order{method: "GET", path: "/status"}, nil); return err == nil })
	var session struct{ SessionID string }
	check(t, json.Unmarshal(d.do(order{method: "POST", path: "/session"}, object{"capabilities": object{}}), &session))
	address += "/session/" + session.SessionID
	t.Cleanup(func() { d.do(order{method: "DELETE"}, nil) })
	return d
}

func sendByHTTP(method, address string, parameters object) (json.RawMessage, error) {
	var body []byte
	if method == http.MethodPost {
		body, _ = json.Marshal(parameters)
	}
	request, err := http.NewRequest(method, address, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	var answer struct{ Value json.RawMessage }
	err = json.NewDecoder(response.Body).Decode(&answer)
	if err == nil && response.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s", address, answer.Value)
	}
	return answer.Value, err
}
