//go:build browser

package web

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// startFirefox speaks Marionette, Firefox's own form of WebDriver, so that no geckodriver is needed.
func startFirefox(t testing.TB, downloads string, touch bool) *webDriver {
	program, err := exec.LookPath("firefox-esr")
	if err != nil {
		program = "firefox"
	}
	profile := t.TempDir()
	// With port 0 Firefox takes a free one. Without DNS it can reach only the tests' own server.
	preferences := fmt.Sprintf(`user_pref("marionette.port", 0); user_pref("network.dns.disabled", true);
		user_pref("browser.download.folderList", 2); user_pref("browser.download.dir", %q);
		user_pref("browser.download.alwaysOpenPanel", false);`, downloads)
	if touch {
		preferences += `user_pref("ui.primaryPointerCapabilities", 1); user_pref("dom.w3c_touch_events.enabled", 1);`
	}
	check(t, os.WriteFile(filepath.Join(profile, "user.js"), []byte(preferences), 0o666))
	cmd := exec.Command(program, "--headless", "--marionette", "--no-remote", "--profile", profile)
	check(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Process.Kill(); _ = cmd.Wait() }) // in case it has not quit

	var connection net.Conn
	await(t, "Firefox", func() bool {
		port, _ := os.ReadFile(filepath.Join(profile, "MarionetteActivePort"))
		if len(port) > 0 {
			connection, _ = net.Dial("tcp", "127.0.0.1:"+strings.TrimSpace(string(port)))
		}
		return connection != nil
	})
	m := &marionette{connection: connection, answers: bufio.NewReader(connection)}
	_, err = m.read() // its greeting
	check(t, err)
	d := &webDriver{t: t, send: m.send, touch: touch}
	d.do(order{name: "NewSession"}, object{})
	t.Cleanup(func() {
		if _, err := m.call("Marionette:Quit", object{}); err == nil {
			_ = cmd.Wait() // so that it no longer writes to its profile
		}
	})
	return d
}

// marionette sends each message as its length, a colon, and JSON.
type marionette struct {
	connection net.Conn
	answers    *bufio.Reader
	sent       int
}

func (m *marionette) read() ([]byte, error) {
	var length int
	if _, err := fmt.Fscanf(m.answers, "%d:", &length); err != nil {
		return nil, err
	}
	message := make([]byte, length)
	_, err := io.ReadFull(m.answers, message)
	return message, err
}

func (m *marionette) send(o order, parameters object) (json.RawMessage, error) {
	return m.call("WebDriver:"+o.name, parameters)
}

// call sends [0, number, name, parameters], and is answered [1, number, error, result].
func (m *marionette) call(name string, parameters object) (json.RawMessage, error) {
	m.sent++
	message, _ := json.Marshal([]any{0, m.sent, name, parameters})
	if _, err := fmt.Fprintf(m.connection, "%d:%s", len(message), message); err != nil {
		return nil, err
	}
	answer, err := m.read()
	if err != nil {
		return nil, err
	}
	var failure *struct{ Message string }
	var result struct{ Value json.RawMessage }
	if err := json.Unmarshal(answer, &[]any{nil, nil, &failure, &result}); err != nil {
		return nil, err
	}
	if failure != nil {
		return nil, fmt.Errorf("%s: %s", name, failure.Message)
	}
	return result.Value, nil
}
