package label

import (
	"regexp"
	"strings"
	"unicode"
)

// turning matches the words that turn a name's meaning round or bound it:
// negations in several languages, and comparisons.
var turning = regexp.MustCompile(`(?i)^(no|not|non|none|nor|never|neither|nobody|nothing|without|cannot|hardly|rarely|seldom|lacks?|anti|free|` +
	`\pL+n['’]t|(do|does|did|is|was|ca|wo)nt|\pL{3,}less|less|fewer|more|below|above|under|over|` +
	`nicht|nichts|nie|kein(e[mnrs]?)?|ohne|ne|pas|jamais|sans|aucune?|nunca|sin|não|sem|senza|mai|niet|geen|zonder|ikke|inte|не|нет|без|` +
	`[不没沒無无未非]|な|ず|ん|않\pL*|안|못|없\pL*)$`)

// signs are the marks that belong to a number, or follow a marker as in CD4+.
const signs = "<>≤≥≠=±+-−"

// isNumber reports whether a word is a number on its own, perhaps with a sign or a unit.
func isNumber(text string) bool {
	return strings.ContainsFunc(text, unicode.IsNumber) && !strings.ContainsFunc(text, unicode.IsLetter)
}

// meaningWords marks the words that name i cannot lose: each negation or comparison
// with the word that it bears on, and whatever has a sign. With numbers, it also
// marks those that not every name has.
func (x wordIndex) meaningWords(i int, numbers bool) []bool {
	words := x.words[i]
	keep := make([]bool, len(words))
	for k, w := range words {
		if turning.MatchString(w.text) {
			keep[k] = true
			partner := k + 1
			if partner == len(words) || strings.EqualFold(w.text, "free") {
				partner = max(k-1, 0)
			}
			keep[partner] = true
		}
		keep[k] = keep[k] || strings.ContainsAny(w.text, signs) || numbers && isNumber(w.text) && x.uses(i, k) < len(x.names)
	}
	return keep
}

// endOfNumber matches what is left of a number whose last digits are cut off.
var endOfNumber = regexp.MustCompile(`[$€£¥]?\pN[\pN.,:]*$`)

// cutBetweenNumbers is cut, but drops a whole number rather than its last digits.
func cutBetweenNumbers(text string, width int) string {
	short := cut(text, width)
	start := strings.TrimSuffix(short, ellipsis)
	if short == text || short == "" || !strings.HasPrefix(text, start) {
		return short
	}
	if rest := []rune(strings.TrimLeft(text[len(start):], ".,:")); len(rest) > 0 && unicode.IsNumber(rest[0]) {
		return endOfNumber.ReplaceAllString(start, "") + ellipsis
	}
	return short
}
