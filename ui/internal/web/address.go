// Package web runs the explorer in a browser. This package turns an address into
// a command line and back. The folder wasm has the Go program that runs in a Web
// Worker, and page has the page around it. .ci/site builds them.
package web

import (
	"cmp"
	"net/url"
	"slices"
	"strings"
)

// lessonKey stands for the lesson command. Every other key of an address is a flag.
const lessonKey = "lesson"

// screenKeys are the flags that the reproduce command leaves out, and that an address keeps.
var screenKeys = []string{"theme", "graphics", "ascii", "pace"}

// isTracker reports a key that a mail program or a social network adds to every link.
func isTracker(key string) bool {
	return strings.HasPrefix(key, "utm_") || slices.Contains([]string{"fbclid", "gclid", "msclkid", "igshid"}, key)
}

// Arguments returns the command line that an address's query stands for:
// "preset=chain&refine" is --preset=chain --refine. It checks nothing, so that a
// wrong key or value gets the command's own message.
func Arguments(query string) []string {
	var flags, lesson []string
	for part := range strings.SplitSeq(strings.TrimPrefix(query, "?"), "&") {
		key, value, hasValue := strings.Cut(part, "=")
		key, value = unescape(key), unescape(value)
		switch flag := "--" + flagName(key); {
		case key == "" || isTracker(key):
		case key == lessonKey:
			lesson = []string{"--", value}
		case hasValue && value != "":
			flags = append(flags, flag+"="+value)
		default:
			flags = append(flags, flag)
		}
	}
	if lesson != nil {
		return slices.Concat([]string{lessonKey}, flags, lesson)
	}
	return flags
}

func flagName(key string) string { return strings.ReplaceAll(key, "_", "-") }

// Without returns a query without the keys that stand for the named flags, and those keys as it spelt them.
func Without(query string, flags []string) (rest string, keys []string) {
	var kept []string
	for part := range strings.SplitSeq(strings.TrimPrefix(query, "?"), "&") {
		key, _, _ := strings.Cut(part, "=")
		if key = unescape(key); slices.Contains(flags, flagName(key)) {
			keys = append(keys, key)
		} else {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, "&"), keys
}

// unescape leaves text as it is if its percent signs are not escapes.
func unescape(text string) string {
	plain, _ := url.QueryUnescape(text)
	return cmp.Or(plain, text)
}

// Query is the inverse of Arguments, for the arguments of the reproduce command.
// It keeps the flags of the screen from the query that was opened. For a user's
// file it keeps only those, since even the names of its columns must stay in the page.
func Query(arguments []string, opened string) string {
	var parts []string
	inLesson := len(arguments) > 0 && arguments[0] == lessonKey
	onFile := len(arguments) > 0 && !inLesson && !strings.HasPrefix(arguments[0], "--") ||
		len(arguments) > 1 && strings.HasSuffix(strings.ToLower(arguments[1]), ".toml")
	for k, word := range arguments {
		flag, isFlag := strings.CutPrefix(word, "--")
		switch {
		case onFile:
		case isFlag || k == 0:
			parts = append(parts, flag)
		default:
			parts[len(parts)-1] += "=" + readable.Replace(url.QueryEscape(word))
		}
	}
	for part := range strings.SplitSeq(strings.TrimPrefix(opened, "?"), "&") {
		key, _, _ := strings.Cut(part, "=")
		if slices.Contains(screenKeys, key) && (key != "pace" || !inLesson) { // a lesson sets its own pace
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, "&")
}

// readable undoes the escapes that a query does not need, as in compare=pl,pl:ridge.
var readable = strings.NewReplacer("%2C", ",", "%3A", ":")
