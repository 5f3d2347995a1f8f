package ui

import (
	"fmt"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"unicode/utf8"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/ising"
)

// commandLine is a list of words for a shell.
type commandLine []string

func (c *commandLine) add(when bool, words ...string) {
	if when {
		*c = append(*c, words...)
	}
}

// toggle adds a boolean flag if it differs from what the preset has.
func (c *commandLine) toggle(flag string, now, preset bool) {
	c.add(now && !preset, flag)
	c.add(!now && preset, flag+"=false")
}

// reproduction returns the command line that opens the current experiment.
func (m *model) reproduction() string {
	c := commandLine{"isinglass"}
	if m.lesson != nil {
		return append(c, "lesson", asOperand(m.lesson.Name)).String()
	}
	s, base := m.settings, m.base.Settings
	if m.base.Name == "" {
		c.addSource(m.base.Source)
	} else {
		c.add(true, "--preset", m.base.Name)
	}
	exact := func(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
	r, drawn := s.Recipe, s.Data == nil
	c.add(r.Graph == ising.Lattice && r.Side != base.Recipe.Side, "--side", fmt.Sprint(r.Side))
	c.add(r.Graph != ising.Lattice && r.Spins != base.Recipe.Spins, "--spins", fmt.Sprint(r.Spins))
	c.add(r.Graph == ising.Random && (r.Spins != base.Recipe.Spins || r.Edges != base.Recipe.Edges), "--edges", fmt.Sprint(r.Edges))
	c.toggle("--open", r.Open, base.Recipe.Open)
	c.add(r.Scale != base.Recipe.Scale, "--scale", exact(r.Scale))
	c.add(s.Sampler != base.Sampler, "--sampler", string(s.Sampler))
	c.add(drawn || s.Seed != base.Seed, "--seed", fmt.Sprint(s.Seed))
	c.add(drawn || s.Samples != base.Samples, "--samples", fmt.Sprint(m.samples()))

	c.add(s.Auto, "--lambda", "auto")
	c.add(!s.Auto, "--lambda", exact(s.Lambda[engine.PL]))
	c.add(!s.Auto && s.Lambda[engine.MPF] != s.Lambda[engine.PL], "--lambda-mpf", exact(s.Lambda[engine.MPF]))
	c.add(s.FieldsApart, "--lambda-h", exact(s.LambdaH))
	c.add(!s.FieldsApart && base.FieldsApart, "--lambda-h", "auto")
	c.add(s.Criterion != base.Criterion, "--select", string(s.Criterion))
	c.toggle("--ridge", s.Ridge, base.Ridge)
	c.add(s.Threshold != base.Threshold, "--threshold", exact(s.Threshold))
	c.toggle("--refine", s.Refine, base.Refine || s.Threshold != base.Threshold)
	c.toggle("--strict", s.Strict, base.Strict)
	c.add(s.Solver != base.Solver, "--solver", string(s.Solver))
	c.add(m.screen.View != m.base.Screen.View, "--view", m.screen.View)
	c.add(m.options.ZeroOne, "--coding", "01")
	return c.String()
}

func (c *commandLine) addSource(source engine.Source) {
	o := source.Options
	c.add(true, asOperand(source.File))
	c.add(len(o.Columns) > 0, "--columns", joinCSV(o.Columns))
	c.add(o.Transpose, "--transpose")
	c.add(o.Counts, "--counts")
	c.add(o.Binarize != "", "--binarize", o.Binarize)
	c.add(o.Header != "", "--header", o.Header)
	c.add(o.KeepMissing, "--missing", "impute")
	c.add(source.Truth != "", "--truth", source.Truth)
}

// joinCSV quotes a list as a flag that takes one is split.
func joinCSV(values []string) string {
	var quoted []string
	for _, v := range values {
		if strings.ContainsAny(v, ",\"\n") {
			v = `"` + strings.ReplaceAll(v, `"`, `""`) + `"`
		}
		quoted = append(quoted, v)
	}
	return strings.Join(quoted, ",")
}

// asOperand keeps a file's name from being read as a flag.
func asOperand(path string) string {
	if len(path) > 1 && path[0] == '-' {
		return "./" + path
	}
	return path
}

var plainWord = regexp.MustCompile(`^[\w./:,+-][\w./:,+=-]*$`)

// String quotes each word so that a shell reads it back unchanged, and a
// terminal shows it without acting on it.
func (c commandLine) String() string {
	words := make([]string, len(c))
	for k, word := range c {
		switch {
		case plainWord.MatchString(word):
		case runtime.GOOS == "windows":
			word = "'" + strings.ReplaceAll(dataset.Printable(word), "'", "''") + "'" // for PowerShell
		case dataset.Printable(word) == word:
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		default:
			word = escapedWord(word)
		}
		words[k] = word
	}
	return strings.Join(words, " ")
}

func escapedWord(word string) string {
	out := []byte("$'")
	for _, b := range []byte(word) {
		if b < ' ' || b >= utf8.RuneSelf-1 || b == '\'' || b == '\\' {
			out = fmt.Appendf(out, `\%03o`, b)
		} else {
			out = append(out, b)
		}
	}
	return string(out) + "'"
}
