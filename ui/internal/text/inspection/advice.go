// Package inspection words how a file was read, for the commands, the explorer
// and the report alike. Its advice names flags, quoted so that they can be pasted.
package inspection

import (
	"errors"
	"strings"
	"unicode"

	"isinglass/engine/dataset"
	"isinglass/engine/dataset/reading"
	"isinglass/ui/internal/terminal/shell"
)

// Warnings returns the warnings about a table.
func Warnings(t *dataset.Table) []string {
	if t.Report == nil {
		return t.Warnings
	}
	return Sentences(t.Report.Notes)
}

// Sentences words each of the notes.
func Sentences(notes []reading.Note) []string {
	sentences := make([]string, len(notes))
	for i, note := range notes {
		sentences[i] = sentence(note)
	}
	return sentences
}

// Explain returns the text of an error, with any advice of the reader put as flags.
func Explain(err error) string {
	note, ok := errors.AsType[reading.Note](err)
	if !ok {
		return err.Error()
	}
	return strings.Replace(err.Error(), note.Error(), sentence(note), 1)
}

func sentence(note reading.Note) string {
	text := note.Text
	if note.Option != "" {
		text = flagOf(note.Option) + " " + text
	}
	for _, remedy := range note.Remedies {
		text += "; " + remedy.When + ", pass " + shell.Join(Arguments(remedy)...)
	}
	return text
}

// Arguments returns a remedy as words of a command line.
func Arguments(remedy reading.Remedy) []string {
	var words []string
	for _, setting := range remedy.Settings {
		flag, first := flagOf(setting.Option), setting.Values[0]
		switch setting.Option {
		case "KeepMissing":
			words = append(words, "--missing", "impute")
		case "Transpose", "Counts", "Sets", "KeepRows", "Series":
			if first != "true" {
				flag += "=" + first
			}
			words = append(words, flag)
		case "Columns", "NA", "Plus", "Long", "SetsIn", "Adjust", "Categories":
			words = append(words, flag, shell.List(setting.Values))
		default:
			for _, value := range setting.Values {
				words = append(words, flag, value)
			}
		}
	}
	return words
}

// flagOf spells a field of dataset.Options as its flag: MinCount is --min-count.
func flagOf(option string) string {
	flag, afterLower := "--", false
	for _, r := range option {
		if afterLower && unicode.IsUpper(r) {
			flag += "-"
		}
		flag += string(unicode.ToLower(r))
		afterLower = unicode.IsLower(r)
	}
	return flag
}
