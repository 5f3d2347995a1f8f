package cell

import (
	"math"
	"regexp"
)

// nonAnswer matches what surveys and spreadsheets write where there is no answer.
var nonAnswer = regexp.MustCompile(`^(-+|\?+|#.*[!?]|dk|d/k|k\.? ?a\.|n\.a\.?|unk|unknown|missing|refused?|declined?|skipped|unsure|undecided|abstain(ed)?)$` +
	`|\b(do ?n['’o]?t know|not (sure|applicable|available|asked|answered|tested|done|stated|reported|voting)|no (answer|response|opinion|data)|(prefer|rather) not)\b`)

// LooksMissing reports whether a value is often a code for a missing answer. It
// only guides advice: such a value is read as a value until the user says otherwise.
func (v Value) LooksMissing() bool {
	if v.Kind == Number {
		return IsMissingCode(v.Number)
	}
	return v.Kind == Word && !v.IsCode() && len(v.Key) <= longestLabel && nonAnswer.MatchString(v.Key)
}

var middle = regexp.MustCompile(`^(maybe|perhaps|some\w*|part(ly|ial\w*)|neutral|neither|both|other|mixed|medium|mid\w*|moderate\w*|intermediate|borderline|equivocal)\b`)

// IsMiddle reports whether a word is an answer between yes and no.
func (v Value) IsMiddle() bool { return v.Kind == Word && middle.MatchString(v.Key) }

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
