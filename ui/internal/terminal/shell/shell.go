// Package shell writes commands that a user can paste. Each word is quoted so
// that the shell reads it back unchanged, and a terminal shows it without acting on it.
package shell

import (
	"os"
	"path"
	"runtime"
	"strings"
)

// Quote returns one word as the user's shell needs it.
func Quote(word string) string { return Join(word) }

// Join returns the command line of the words, for the user's shell.
func Join(words ...string) string { return detect(runtime.GOOS, os.Getenv).join(words) }

// Operand keeps a file's name from being read as a flag.
func Operand(file string) string {
	if len(file) > 1 && file[0] == '-' {
		return "./" + file
	}
	return file
}

// List returns the value of a flag that takes a list, which is split like a
// line of CSV. The result is one word, not yet quoted.
func List(values []string) string {
	fields := make([]string, len(values))
	for k, value := range values {
		fields[k] = value
		if value == "" || strings.ContainsAny(value, ",\"\r\n") {
			fields[k] = `"` + strings.ReplaceAll(value, `"`, `""`) + `"`
		}
	}
	return strings.Join(fields, ",")
}

// dialect is a family of shells that quote alike.
type dialect int

const (
	unix dialect = iota // sh, dash, bash, zsh, and fish from 3.4 on
	powerShell
	cmdExe
)

// detect tells the shell from the variables that it leaves in the environment.
func detect(system string, getenv func(string) string) dialect {
	switch {
	case path.Base(getenv("SHELL")) == "pwsh":
		return powerShell
	case system != "windows" || getenv("MSYSTEM") != "": // Git Bash sets MSYSTEM
		return unix
	case getenv("PROMPT") != "":
		return cmdExe
	}
	return powerShell
}

func (d dialect) join(words []string) string {
	quoted := make([]string, len(words))
	for k, word := range words {
		switch d {
		case unix:
			quoted[k] = quoteUnix(word)
		case powerShell:
			quoted[k] = quotePowerShell(word)
		case cmdExe:
			quoted[k] = quoteCmd(word)
		}
	}
	return strings.Join(quoted, " ")
}
