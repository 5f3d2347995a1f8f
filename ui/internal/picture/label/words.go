package label

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// wordPattern matches a number with its sign and unit, a contraction, a word (also
// within camelCase), or one character of a script that has no spaces.
var wordPattern = regexp.MustCompile(`(?:[<>≤≥≠=±]+ ?)?(?:\B[-+−])?[$€£¥]?\pN+(?:[.,:]\pN+)*%?|[<>≤≥≠]=?|\pL+[nN]['’][tT]|` +
	`[\p{Han}\p{Hiragana}\p{Katakana}]|\p{Lu}+[\p{Ll}\pM]*\pN*|[\p{Ll}\pM]+\pN*|[\pL\pM]+|\p{So}`)

// trailingSign matches the sign that ends a word such as 65+ or HER2-.
var trailingSign = regexp.MustCompile(`^(\+|[-−]($|[ /,)]))`)

// word is a part of a name, by its bytes.
type word struct {
	text       string
	start, end int
}

// wordIndex knows the words of each name, and the names that use each word.
type wordIndex struct {
	names []string
	words [][]word
	users map[string][]int
}

func indexWords(names []string) wordIndex {
	index := wordIndex{names: names, words: make([][]word, len(names)), users: map[string][]int{}}
	for i, name := range names {
		for _, span := range wordPattern.FindAllStringIndex(name, -1) {
			if trailingSign.MatchString(name[span[1]:]) {
				_, size := utf8.DecodeRuneInString(name[span[1]:])
				span[1] += size
			}
			if n := len(index.words[i]); n > 0 {
				span[0] = max(span[0], index.words[i][n-1].end) // a sign belongs to one word
			}
			text := name[span[0]:span[1]]
			index.words[i] = append(index.words[i], word{text, span[0], span[1]})
			if users := index.users[text]; len(users) == 0 || users[len(users)-1] != i {
				index.users[text] = append(users, i)
			}
		}
	}
	return index
}

// shorten keeps the words that carry the meaning of name i and those that tell it
// from the others, and then as many more as fit. It returns "" if it cannot.
func (x wordIndex) shorten(i, width int) string {
	telling, needed := x.tellingWords(i), x.meaningWords(i, false)
	for _, keep := range [][]bool{either(telling, x.meaningWords(i, true)), either(telling, needed), needed} {
		label := x.join(i, keep)
		// The words matter more than the marks of what is left out around them.
		bare := strings.Trim(label, ellipsis)
		switch {
		case bare == "":
		case widthOf(label) <= width:
			return x.widen(i, keep, width)
		case widthOf(bare) <= width:
			return bare
		}
	}
	switch {
	case slices.Contains(needed, true):
		return ""
	case slices.Contains(telling, true):
		return cutBetweenNumbers(strings.Trim(x.join(i, telling), ellipsis), width)
	}
	return cutBetweenNumbers(x.names[i], width)
}

func either(a, b []bool) []bool {
	both := slices.Clone(a)
	for k := range both {
		both[k] = a[k] || b[k]
	}
	return both
}

// widen adds words to those that are kept, as long as they fit.
func (x wordIndex) widen(i int, keep []bool, width int) string {
	// What a negation denies comes first.
	for k, w := range x.words[i] {
		const reach = 3
		for next := k + 1; turning.MatchString(w.text) && next < min(k+reach, len(keep)); next++ {
			was := keep[next]
			if keep[next] = true; widthOf(x.join(i, keep)) > width {
				keep[next] = was
			}
		}
	}
	for _, phrase := range x.phrases(i) {
		wider := slices.Clone(keep)
		for _, k := range phrase {
			wider[k] = true
			if widthOf(x.join(i, wider)) > width {
				break
			}
			// Half of a shared stem says nothing, but the start of a name's own words does.
			if k == phrase[len(phrase)-1] || x.uses(i, k) == 1 {
				copy(keep, wider)
			}
		}
	}
	return x.join(i, keep)
}

// uses returns how many names have word k of name i.
func (x wordIndex) uses(i, k int) int { return len(x.users[x.words[i][k].text]) }

// tellingWords marks a few words that no other name has all of. It always takes
// the word that rules out the most names, and of equals the first that is not
// as short as "a" or "of".
func (x wordIndex) tellingWords(i int) []bool {
	const shortest = 3
	words := x.words[i]
	keep := make([]bool, len(words))
	var rivals []int // nil stands for every name
	for left := len(x.names); left > 1; left = len(rivals) {
		best, fewest := -1, rivals
		for k, w := range words {
			remaining := x.users[w.text]
			if rivals != nil {
				remaining = intersection(rivals, remaining)
			}
			if len(remaining) == left {
				continue
			}
			fuller := best >= 0 && len(remaining) == len(fewest) && len(words[best].text) < shortest && len(w.text) >= shortest
			if best < 0 || len(remaining) < len(fewest) || fuller {
				best, fewest = k, remaining
			}
		}
		if best < 0 {
			break
		}
		keep[best], rivals = true, fewest
	}
	return keep
}

// intersection returns those of a few sorted numbers that are also among many.
func intersection(few, many []int) (both []int) {
	for _, i := range few {
		if _, found := slices.BinarySearch(many, i); found {
			both = append(both, i)
		}
	}
	return both
}

// phrases splits name i into runs of words that equally many names use, rarest
// first. Words that every name has are left out.
func (x wordIndex) phrases(i int) (phrases [][]int) {
	for k := range x.words[i] {
		switch {
		case x.uses(i, k) == len(x.names):
		case k > 0 && x.uses(i, k) == x.uses(i, k-1):
			phrases[len(phrases)-1] = append(phrases[len(phrases)-1], k)
		default:
			phrases = append(phrases, []int{k})
		}
	}
	slices.SortStableFunc(phrases, func(a, b []int) int { return x.uses(i, a[0]) - x.uses(i, b[0]) })
	return phrases
}

// join writes the kept words of name i, with an ellipsis for each run of the others.
func (x wordIndex) join(i int, keep []bool) string {
	name, words := x.names[i], x.words[i]
	var label strings.Builder
	for k, w := range words {
		switch afterKept := k > 0 && keep[k-1]; {
		case keep[k] && afterKept:
			label.WriteString(name[words[k-1].end:w.end])
		case keep[k]:
			label.WriteString(w.text)
		case afterKept || k == 0:
			label.WriteString(ellipsis)
		}
	}
	return label.String()
}
