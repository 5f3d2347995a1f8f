package presets

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// parse reads an experiment. Every error starts with the file and the line.
func parse(name string, text []byte) (Experiment, error) {
	// Windows editors may save a byte-order mark, or UTF-16.
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), text)
	if err != nil {
		return Experiment{}, fmt.Errorf("%s:1: %w", name, err)
	}
	var f file
	err = f.decode(text)
	// A newer file may well have keys that are unknown here, so its version comes first.
	// One that is no whole number is left at 0, and has the decoder's error.
	if f.Version != nil && (*f.Version != 0 || err == nil) && (*f.Version < firstVersion || *f.Version > dealingVersion) {
		err = refuse("version", fmt.Sprintf("is %d, and this isinglass reads versions %d to %d; a newer file needs a newer isinglass", *f.Version, firstVersion, dealingVersion))
	}
	var e Experiment
	if err == nil {
		e, err = f.experiment(name)
	}
	if err == nil {
		return e, nil
	}
	line, cause := locate(text, err)
	return Experiment{}, fmt.Errorf("%s:%d: %s", name, line, shorten(cause, 600))
}

// shorten leaves out the middle of a text, which may quote any amount of a file.
func shorten(text string, most int) string {
	letters := []rune(text)
	if len(letters) <= most {
		return text
	}
	return string(letters[:most/2]) + "..." + string(letters[len(letters)-most/2:])
}

var (
	wrongType = regexp.MustCompile(`cannot (?:decode|store) (?:TOML )?(.+?) (?:into|in) .*?(\S+)$`)
	typeNames = map[string]string{
		"float64": "a number", "int": "a whole number", "int64": "a whole number", "bool": "true or false", "string": "text in quotes",
		"[]string": "a list of texts in quotes", "[]int": "a list of whole numbers", "[]float64": "a list of numbers",
		"presets.Distribution": "a table such as { min = 0.2, max = 0.5 } or { sigma = 1 }",
	}
)

func locate(text []byte, err error) (line int, cause string) {
	if unknown, ok := errors.AsType[*unknownKeyError](err); ok {
		return lineAt(text, unknown.offset), unknown.Error()
	}
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ = syntax.Position()
		cause = strings.TrimPrefix(syntax.Error(), "toml: ")
		if m := wrongType.FindStringSubmatch(cause); m != nil {
			expected := cmp.Or(typeNames[strings.TrimLeft(m[2], "*")], "a table; see docs/experiments.md")
			cause = fmt.Sprintf("expected %s, not this %s", expected, m[1])
			source := strings.Split(string(text), "\n")[max(line, 1)-1]
			if key, value, found := strings.Cut(source, "="); found {
				key = strings.TrimSpace(key)
				cause = key + stepAt(text, line) + ": " + cause
				if key == "version" {
					cause = "version must be a number, without quotes or a decimal point: version = 1"
				} else if strings.Contains(value, "auto") {
					cause += "; write auto = true"
				}
			}
		}
		return line, cause
	}
	if bad, ok := errors.AsType[*SettingError](err); ok {
		return lineOf(text, bad.Key), stepPrefix.ReplaceAllString(bad.Key, "") + " " + bad.Problem
	}
	return 1, err.Error()
}

var stepHeading = regexp.MustCompile(`^\s*\[\[\s*step\s*\]\]`)

// stepAt names the [[step]] that a line is in, as in " of step 2", or returns "" before the first.
func stepAt(text []byte, line int) string {
	steps := 0
	for _, source := range bytes.Split(text, []byte("\n"))[:line] {
		if stepHeading.Match(source) {
			steps++
		}
	}
	if steps == 0 {
		return ""
	}
	return fmt.Sprint(" of step ", steps)
}

var stepPrefix = regexp.MustCompile(`^step\.\d+\.`)

// lineOf finds a dotted key, in which the k-th [[step]] is step.k; or else the
// nearest table around it.
func lineOf(text []byte, key string) int {
	offsets := map[string]int{} // lines are counted once, at the end
	var p unstable.Parser
	p.Reset(text)
	table, steps := "", 0
	for p.NextExpression() {
		node := p.Expression()
		var parts []string
		offset := 0
		for keys := node.Key(); keys.Next(); {
			parts = append(parts, string(keys.Node().Data))
			offset = int(keys.Node().Raw.Offset)
		}
		name := strings.Join(parts, ".")
		switch node.Kind {
		case unstable.ArrayTable:
			name = fmt.Sprintf("%s.%d", name, steps)
			table, steps = name+".", steps+1
		case unstable.Table:
			table = name + "."
		default:
			name = table + name
		}
		offsets[name] = offset
	}
	for {
		offset, found := offsets[key]
		dot := strings.LastIndex(key, ".")
		if found || dot < 0 {
			return lineAt(text, offset)
		}
		key = key[:dot]
	}
}

func lineAt(text []byte, offset int) int { return 1 + bytes.Count(text[:offset], []byte("\n")) }
