package presets

import (
	"fmt"
	"strings"
	"testing"
)

func errorOf(t testing.TB, text string) string {
	t.Helper()
	_, err := parse("x.toml", []byte(text))
	if err == nil {
		t.Fatalf("%.80q is accepted", text)
	}
	return err.Error()
}

func TestAVersionThatIsNoNumberIsCalledThat(t *testing.T) {
	for _, value := range []string{`"1"`, `'1'`, "1.0", "true", "[1]"} {
		if got := errorOf(t, "# mine\nversion = "+value); !strings.HasPrefix(got, "x.toml:2: version must be a number") {
			t.Errorf("version = %s: %s", value, got)
		}
	}
}

func TestAnErrorQuotesOnlyThePlaceOfTheFault(t *testing.T) {
	sum, long := strings.Repeat("lambda + ", 500), strings.Repeat("x", 5000)
	for line, want := range map[string]string{
		`goal = "` + sum + `) ` + sum + `1"`:      `+ ) lambda + lambda + lambda + l...", at character 4501,`,
		`goal = "` + sum + `f(2) + ` + sum + `1"`: `+ f(2) + lambda`,
		`goal = "` + sum + `7 % ` + sum + `1"`:    `7 % lambda`,
		`goal = "` + sum + `"`:                    `lambda + ", at character 4501,`,
		`task = "{` + sum + `?}"`:                 `lambda + ?"`,
		`goal = "` + long + `"`:                   "unknown quantity",
		`solver = "` + long + `"`:                 "solver must be one of",
		long + " = 1":                             "lists the keys",
	} {
		got := errorOf(t, "[[step]]\ncaption = 'c'\n"+line)
		if len(got) > 700 || !strings.Contains(got, want) || !strings.HasPrefix(got, "x.toml:3: ") {
			t.Errorf("%.20s: %d bytes, without %q: %.800s", line, len(got), want, got)
		}
	}
}

// longLesson has three lines a step, and the same last line in each.
func longLesson(steps int, last string) string {
	return strings.Repeat("[[step]]\ncaption = 'c'\n"+last+"\n", steps)
}

func TestTheLineOfALateFaultIsFound(t *testing.T) {
	if got := errorOf(t, longLesson(2000, "")+longLesson(1, "lambda = -1")); !strings.HasPrefix(got, "x.toml:6003: lambda must be") {
		t.Error(got)
	}
}

// BenchmarkErrorInALongFile should take ten times as long for ten times the steps.
func BenchmarkErrorInALongFile(b *testing.B) {
	for _, steps := range []int{2000, 20_000} {
		for name, text := range map[string]string{
			"value":          longLesson(steps, "") + longLesson(1, "lambda = -1"),
			"type":           longLesson(steps, "") + longLesson(1, "lambda = true"),
			"unknown-keys":   longLesson(steps, "lamda = 1"),
			"different-keys": manyKeys(steps),
		} {
			b.Run(fmt.Sprint(name, "/", steps), func(b *testing.B) {
				for b.Loop() {
					errorOf(b, text)
				}
			})
		}
	}
}

func manyKeys(count int) string {
	var text strings.Builder
	for k := range count {
		fmt.Fprintf(&text, "key%d = 1\n", k)
	}
	return text.String()
}

func TestUnknownKeysAreFoundAtEveryDepth(t *testing.T) {
	for text, want := range map[string]string{
		"side = 3\nsied = 4\nsdie = 5":                         `:2: unknown key "sied"`,
		"couplings = { min = 0, mxa = 1 }":                     `:1: unknown key "couplings.mxa"`,
		"\nfields.sigm = 1":                                    `:2: unknown key "fields.sigm"`,
		"[data]\nfile = 'a'\nside = 3":                         `:3: unknown key "data.side"`,
		"[state]\n[state.other]":                               `:2: unknown key "state.other"`,
		"[[step]]\n[step.couplings]\nmean = 1":                 `:3: unknown key "step.couplings.mean"`,
		"step = [\n{ caption = 'c' },\n{ gaol = '' }]":         `:3: unknown key "step.gaol"`,
		"side = 2\n[state.pl]\nh = [0,0,0,0]\npacked = 'AAAA'": ":4: state.pl.packed is damaged",
	} {
		if got := errorOf(t, text); !strings.Contains(got, want) {
			t.Errorf("%q: %s", text, got)
		}
	}
}

func TestBadChoicesNameTheirStep(t *testing.T) {
	const asks = "question = 'q'\n"
	for lines, want := range map[string]string{
		asks + "choices = ['a']\nright = 1":                     "x.toml:7: choices of step 2 must hold 2 to 4 answers, not 1",
		asks + "choices = []\nright = 1":                        "x.toml:7: choices of step 2 must hold 2 to 4 answers, not 0",
		asks + "choices = ['a', 'b', 'c', 'd', 'e']\nright = 1": "x.toml:7: choices of step 2 must hold 2 to 4 answers, not 5",
		asks + "choices = ['a', 'b']":                           "x.toml:7: choices of step 2 need right",
		asks + "choices = ['a', 'b']\nright = 0":                "x.toml:8: right of step 2 must be the place of one of the choices, from 1 to 2, not 0",
		asks + "choices = ['a', 'b']\nright = 3":                "x.toml:8: right of step 2 must be the place of one of the choices, from 1 to 2, not 3",
		asks + "choices = ['a', 'a']\nright = 1":                "x.toml:7: choices of step 2 must each say something different",
		asks + "choices = ['a', ' ']\nright = 1":                "x.toml:7: choices of step 2 must each say something different",
		asks + "choices = ['a', '{nothing}']\nright = 1":        "x.toml:7: choices of step 2 are wrong: unknown quantity",
		asks + "choices = ['a', 'b']\nright = 'b'":              "x.toml:8: right of step 2: expected a whole number",
		asks + "choices = 'a or b'\nright = 1":                  "x.toml:7: choices of step 2: expected a list of texts",
		asks + "right = 1":                                      "x.toml:7: right of step 2 needs choices",
		"choices = ['a', 'b']\nright = 1":                       "x.toml:6: choices of step 2 need a question",
	} {
		if got := errorOf(t, longLesson(1, "")+longLesson(1, lines)); !strings.HasPrefix(got, want) {
			t.Errorf("%q:\ngot  %s\nwant %s", lines, got, want)
		}
	}
}
