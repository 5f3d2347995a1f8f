package explorer

import (
	"cmp"
	"image/color"
	"io"
	"runtime"
	"strings"

	"github.com/charmbracelet/colorprofile"

	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/terminal/graphics"
)

// terminal is what is known of the terminal's abilities.
type terminal struct {
	profile      colorprofile.Profile
	light, ascii bool
	// garblesImages is set where the codes of an image, or even the question whether it has any, would be shown as text.
	garblesImages bool
	// overclaims is set in zellij, which answers that it has sixel whatever the terminal
	// around it has.
	overclaims bool
	// inPage is set where the terminal is part of a web page.
	inPage bool
	// background is nil until the terminal has reported it.
	background color.Color
}

func detectTerminal(o Options, out io.Writer, environ []string) terminal {
	env := map[string]string{}
	for _, entry := range environ {
		name, value, _ := strings.Cut(entry, "=")
		env[name] = value
	}
	t := terminal{profile: colorprofile.Detect(out, environ), ascii: o.ASCII, light: o.Theme == "light"}
	if env["NO_COLOR"] != "" { // the library honours only values that read as true
		t.profile = colorprofile.ASCII
	}
	// Windows has no locale variables, and its console takes Unicode.
	if locale := strings.ToLower(cmp.Or(env["LC_ALL"], env["LC_CTYPE"], env["LANG"])); locale != "" || runtime.GOOS != "windows" {
		t.ascii = t.ascii || !strings.Contains(strings.ReplaceAll(locale, "-", ""), "utf8")
	}
	if colors := env["COLORFGBG"]; o.Theme == "" {
		t.light = strings.HasSuffix(colors, ";15") || strings.HasSuffix(colors, ";7")
	}
	name := env["TERM"]
	t.garblesImages = env["TMUX"] != "" || env["STY"] != "" || strings.HasPrefix(name, "tmux") || strings.HasPrefix(name, "screen") ||
		name == "linux" || env["TERM_PROGRAM"] == "Apple_Terminal"
	_, t.overclaims = env["ZELLIJ"]
	return t
}

// protocol returns how charts are first drawn, given the value of --graphics.
func (t terminal) protocol(flag string) graphics.Protocol {
	choice := cmp.Or(graphics.Protocol(flag), graphics.Auto)
	if choice == graphics.Auto && t.overclaims {
		return graphics.Text
	}
	return choice
}

// obstacleToPixels says what keeps charts in text whatever the user chooses, if anything does.
func (t terminal) obstacleToPixels() string {
	switch {
	case t.garblesImages:
		return "tmux, screen and a few terminals garble images"
	case t.ascii:
		return "this screen is ASCII only"
	case t.profile < colorprofile.ANSI:
		return "this screen has no colour"
	}
	return ""
}

// outputProfile keeps bold and reverse even without colour; the cursor needs them.
func (t terminal) outputProfile() colorprofile.Profile { return max(t.profile, colorprofile.ASCII) }

func (t terminal) theme() *textgrid.Theme {
	theme := textgrid.NewTheme(t.profile, t.light, t.ascii)
	if t.background != nil {
		theme.KeepZeroApartFrom(t.background)
	}
	return theme
}
