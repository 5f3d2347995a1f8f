package shell

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"isinglass/engine/dataset"
)

// awkwardWords are some chosen words, and seeded mixtures of their pieces.
func awkwardWords() []string {
	words := []string{
		"", "plain.csv", "two words", "it's", `back\slash`, `ends\`, `\\`, `\'`, `"`, "$HOME", "`id`", "$(id)", "(id)", "*", "?", "~", "=ls",
		"{a,b}", "[a]", "#", "%self", "%s", "!!", "a;b&c|d<e>f", "-n", "-\x1b", "\x1b[31m", "a\nb", "ends\n", "\n", "\t", "\r", "caf\xe9", "λ", "\u202e",
	}
	random := rand.New(rand.NewPCG(1, 2))
	pieces := slices.Clone(words)
	for range 100 {
		word := ""
		for range 2 + random.IntN(3) {
			word += pieces[random.IntN(len(pieces))]
		}
		words = append(words, word)
	}
	return words
}

func TestRealShellsReadEveryWordBack(t *testing.T) {
	words := awkwardWords()
	for _, name := range []string{"dash", "bash", "zsh", "fish"} {
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath(name); err != nil {
				t.Skip(err)
			}
			cmd := exec.Command(name, "-c", `env printf '%s\0' `+unix.join(words))
			cmd.Env = []string{"LANG=C.UTF-8", "PATH=" + os.Getenv("PATH"), "HOME=" + t.TempDir()}
			out, err := cmd.Output()
			got := strings.Split(string(out), "\x00")
			if err != nil || len(got) != len(words)+1 {
				t.Fatalf("%d words came back as %d: %v", len(words), len(got)-1, err)
			}
			for k, word := range words {
				if got[k] != word {
					t.Errorf("%q, written %s, came back as %q", word, quoteUnix(word), got[k])
				}
			}
		})
	}
}

func TestATerminalObeysNothingInACommand(t *testing.T) {
	for _, word := range awkwardWords() {
		for _, d := range []dialect{unix, powerShell, cmdExe} {
			line := d.join([]string{strings.TrimRight(word, "\n")})
			if dataset.Printable(line) != line {
				t.Errorf("dialect %d writes %q as %q", d, word, line)
			}
		}
	}
}

func TestWindowsShells(t *testing.T) {
	for _, c := range []struct{ word, powerShell, cmd string }{
		{`C:\data\votes.csv`, `C:\data\votes.csv`, `C:\data\votes.csv`},
		{"--open=false", "--open=false", "--open=false"},
		{`C:\My data\Q&A (1).csv`, `"C:\My data\Q&A (1).csv"`, `"C:\My data\Q&A (1).csv"`},
		{"Don't know", `"Don't know"`, `"Don't know"`},
		{"a,b", `"a,b"`, `"a,b"`},
		{"-a.b", `"-a.b"`, `"-a.b"`},
		{"", `""`, `""`},
		{"$5 `“", "\"`$5 ```“\"", "\"$5 `“\""},
		{"%PATH% & co", `"%PATH% & co"`, `^"^%PATH^% ^& co^"`},
		{`a\"b`, "\"a\\`\"b\"", `^"a\\\^"b^"`},
		{`my folder\`, `"my folder\"`, `"my folder\\"`},
		{"a\x1b", `"a$([char]27)"`, `"a\x1b"`},
	} {
		if got := quotePowerShell(c.word); got != c.powerShell {
			t.Errorf("PowerShell: %q is %s, not %s", c.word, got, c.powerShell)
		}
		if got := quoteCmd(c.word); got != c.cmd {
			t.Errorf("cmd.exe: %q is %s, not %s", c.word, got, c.cmd)
		}
	}
}

func TestTheShellIsToldFromTheEnvironment(t *testing.T) {
	for _, c := range []struct {
		system, name, value string
		want                dialect
	}{
		{"linux", "PROMPT", "%~", unix},
		{"darwin", "SHELL", "/usr/local/bin/pwsh", powerShell},
		{"windows", "", "", powerShell},
		{"windows", "PROMPT", "$P$G", cmdExe},
		{"windows", "MSYSTEM", "MINGW64", unix},
	} {
		env := map[string]string{c.name: c.value}
		if got := detect(c.system, func(name string) string { return env[name] }); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestAListIsSplitBackByItsFlag(t *testing.T) {
	for _, values := range [][]string{{"a"}, {""}, {"a,b", `say "no"`, " c", "d\ne"}} {
		flags := pflag.NewFlagSet("", pflag.ContinueOnError)
		got := flags.StringSlice("na", nil, "")
		err := flags.Set("na", List(values))
		if err != nil || !slices.Equal(*got, values) {
			t.Errorf("%q came back as %q: %v", values, *got, err)
		}
	}
}
