package cell

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Sign is +1 or -1 for a value that commonly means yes or no, and otherwise 0.
func (v Value) Sign() int {
	switch v.Key {
	case "1", "+", "yes", "true", "t", "on", "up", "present", "yea", "aye", "for", "agree", "correct",
		"active", "high", "positive", "pos", "pass", "checked", "ja", "oui", "si", "sí", "sim", "wahr", "vrai",
		"sì", "tak", "evet", "kyllä", "да", "是", "はい", "vero", "verdadero", "positiv", "positif", "positivo":
		return 1
	case "0", "-1", "-", "no", "false", "f", "off", "down", "absent", "nay", "against", "disagree", "incorrect",
		"inactive", "low", "negative", "neg", "fail", "unchecked", "nein", "nee", "nej", "non", "não", "falsch", "faux",
		"nei", "nie", "hayır", "нет", "否", "いいえ", "falso", "negativ", "négatif", "negativo":
		return -1
	}
	return 0
}

// IsCode reports whether the value is a usual way to write a spin.
func (v Value) IsCode() bool { return v.Sign() != 0 }

// Compare orders the two values of a variable; the greater becomes +1.
func Compare(a, b Value) int {
	if a.Kind == Number && b.Kind == Number {
		return cmp.Compare(a.Number, b.Number)
	}
	return cmp.Or(compareSense(a, b), cmp.Compare(a.Sign(), b.Sign()), cmp.Compare(a.Key, b.Key))
}

// ByAlphabet reports whether Compare has nothing but spelling to order two values by.
func ByAlphabet(a, b Value) bool {
	return (a.Kind != Number || b.Kind != Number) && compareSense(a, b) == 0
}

func compareSense(a, b Value) int {
	a, b = a.withoutCode(), b.withoutCode()
	switch {
	case negates(a, b):
		return -1
	case negates(b, a):
		return 1
	case a.Sign()*b.Sign() < 0:
		return a.Sign()
	}
	return cmp.Compare(a.Sense(), b.Sense())
}

// Sense is like Sign, but also reads phrases. It does not trust a lone letter: F
// may stand for female and N for north. Compare reads such a letter beside its opposite.
func (v Value) Sense() int {
	v = v.withoutCode()
	switch {
	case len(v.Text) == 1 && unicode.IsLetter(rune(v.Text[0])):
		return 0
	case v.MeansNo():
		return -1
	case strings.HasPrefix(v.Key, "yes,") || strings.HasPrefix(v.Key, "yes "):
		return 1
	}
	return v.Sign()
}

// codeBeforeLabel matches the number that statistics packages put before a label,
// as in "2. No", "0 - No", "(1) Yes" and "0_no". Its groups are the number and the label.
var codeBeforeLabel = regexp.MustCompile(`^[(\[]?(-?\d+)[\s.,:=)\]_–-]+(\pL.*)`)

// withoutCode returns the label of a value that has both a code and a label, with
// the code as its Number. It returns any other value as it is.
func (v Value) withoutCode() Value {
	if v.Kind == Word && len(v.Key) <= longestLabel {
		if match := codeBeforeLabel.FindStringSubmatch(v.Key); match != nil {
			v.Text, v.Key = match[2], match[2]
			v.Number, _ = ParseNumber([]byte(match[1]))
		}
	}
	return v
}

// SortedByCode returns values such as "2 = Weekly" in the order of their codes, or
// nil if one of them has no code.
func SortedByCode(values []Value) []Value {
	if slices.ContainsFunc(values, func(v Value) bool { return v.withoutCode().Key == v.Key }) {
		return nil
	}
	return slices.SortedFunc(slices.Values(values), func(a, b Value) int { return cmp.Compare(a.withoutCode().Number, b.withoutCode().Number) })
}

// negation matches the phrases that deny something. The wild type is the lack
// of a mutation.
var negation = regexp.MustCompile(`^(no|non|none|never|without|nil|neg|negative|absent|nicht|kein|keine|ohne|pas|sans|sin)($|[\s_,.:-])` +
	`|(^|[\s_-])not($|[\s_-])|n['’]t($|\s)|[\s_-](neg|negative|absent|free)$|^(wt|wild[\s_-]?type|undetected|undetectable|nd|unselected|unticked)$`)

// MeansNo reports whether the value is a code or a phrase for no.
func (v Value) MeansNo() bool {
	v = v.withoutCode()
	return v.Sign() < 0 || v.Kind == Word && len(v.Key) <= longestLabel && negation.MatchString(v.Key)
}

// negates reports whether a is b with a prefix that denies it, as in unemployed.
func negates(a, b Value) bool {
	prefix, found := strings.CutSuffix(a.Key, b.Key)
	return found && len(b.Key) > 1 && slices.Contains([]string{"not", "no", "non", "un", "in", "im", "dis", "a"}, strings.TrimRight(prefix, " _-"))
}

// UsualPair reports whether a and b form a common coding: 0/1, ±1, 1/2, or a
// word for no with a word for yes.
func UsualPair(a, b Value) bool {
	if Compare(a, b) > 0 {
		a, b = b, a
	}
	a, b = a.withoutCode(), b.withoutCode()
	return a.Kind == b.Kind && (a.Sign() < 0 && b.Sign() > 0 || a.Key == "1" && b.Key == "2")
}

// nonAnswer matches what surveys and spreadsheets write where there is no answer.
var nonAnswer = regexp.MustCompile(`^(-+|\?+|#.*[!?]|dk|d/k|k\.? ?a\.|n\.a\.?|n/?a(_na)?|unk|unknown|missing|refused?|declined?|skipped|unsure|undecided|abstain(ed)?)$` +
	`|\b(do ?n['’o]?t know|not (sure|applicable|available|asked|answered|tested|done|stated|reported|recorded|known|voting)|no (answer|response|opinion|data)|(prefer|rather) not|(refused|declined) to|keine angabe|weiß nicht|ne sait pas|no sabe)\b`)

// LooksMissing reports whether a value is often a code for a missing answer. It
// only guides advice: such a value is read as a value until the user says otherwise.
func (v Value) LooksMissing() bool {
	if v.Kind == Number {
		return IsMissingCode(v.Number)
	}
	v = v.withoutCode()
	return v.Kind == Word && !v.IsCode() && len(v.Key) <= longestLabel && nonAnswer.MatchString(v.Key)
}

var middle = regexp.MustCompile(`^(maybe|perhaps|some\w*|part(ly|ial\w*)|neutral|neither|both|other|mixed|medium|mid\w*|moderate\w*|intermediate|borderline|equivocal)\b`)

// IsMiddle reports whether a word is an answer between yes and no.
func (v Value) IsMiddle() bool { return v.Kind == Word && middle.MatchString(v.withoutCode().Key) }

// IsMissingCode reports whether x is a number that codebooks keep for missing
// answers: 7, 8 or 9, repeated as in 88 or after nines as in 997, of either
// sign; or -1 or -2.
func IsMissingCode(x float64) bool {
	if x != math.Trunc(x) || math.Abs(x) > 1e9 {
		return false
	}
	n := int(math.Abs(x))
	if x == -1 || x == -2 {
		return true
	}
	last, repeated, nines := n%10, true, true
	for n /= 10; n > 0; n /= 10 {
		repeated, nines = repeated && n%10 == last, nines && n%10 == 9
	}
	return last >= 7 && (repeated || nines)
}
