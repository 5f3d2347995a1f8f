package infer

import (
	"bytes"
	"fmt"
	"hash/maphash"
	"regexp"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/internal/message"
)

// warnOfLookAlikes points out the first two names in a column that differ only in
// letter case or a trailing dot. With ignoresCase, the reader has made one value of
// names that differ only in case.
func (p *plan) warnOfLookAlikes(c *column, names []string, ignoresCase bool) {
	plain := func(name string) string { return cell.Fold(strings.TrimRight(name, ".")) }
	if !slices.ContainsFunc(names, func(name string) bool { return plain(name) != name }) {
		return
	}
	const entrySize = 40 // bytes in the map, whose keys are hashes since there may be millions of names
	if p.table.Reserve(len(names), entrySize) != nil {
		return // the table keeps the error
	}
	defer func() { _ = p.table.Reserve(-len(names), entrySize) }()
	seed, firstWith := maphash.MakeSeed(), make(map[uint64]int32, len(names))
	warned := map[bool]bool{}
	for i, name := range names {
		hash := maphash.String(seed, plain(name))
		first, isSeen := firstWith[hash]
		if !isSeen {
			firstWith[hash] = int32(i)
			continue
		}
		earlier := names[first]
		isMerged := ignoresCase && keyOf(earlier) == keyOf(name)
		outcome := "as different; if they are the same, spell them alike"
		if isMerged {
			outcome = "as the same; if they are different, rename one"
		}
		if !warned[isMerged] {
			warned[isMerged] = true
			p.warn(fmt.Sprintf("read %s and %s in %s %s", message.Quote(earlier), message.Quote(name), p.describe(c), outcome))
		}
	}
}

// withThousands matches a number whose digits are grouped in threes, as in 1.046 or 1,046.5.
var withThousands = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([.,' \x{a0}\x{202f}’]\d{3})+([.,]\d+)?$`)

const removeThousands = "save the file without such marks"

// warnOfCommas points out a number whose comma could also mark thousands.
func (p *plan) warnOfCommas(columns ...*column) {
	if i := slices.IndexFunc(columns, func(c *column) bool { return c.CommaNumber != "" }); i >= 0 {
		p.warn(fmt.Sprintf("read %s in %s with a decimal comma; if it marks thousands, %s",
			message.Quote(columns[i].CommaNumber), p.describe(columns[i]), removeThousands))
	}
}

// warnOfPoints points out a number such as 1.046, whose point may mark thousands. The column must keep its
// text. Numbers with three decimals are common, so the warning needs two pieces of evidence. First, every
// point in the column could mark thousands. Second, some number without a point has two digits or more, or
// the file is separated by semicolons, which is usual where the decimal mark is a comma.
func (p *plan) warnOfPoints(c *column) {
	var example []byte
	isLikely := strings.Contains(p.table.File.Format, "semicolons")
	for row := range p.table.Rows {
		switch text, v := c.Text(row), c.At(row); {
		case v.Kind != cell.Number:
		case !bytes.Contains(text, []byte(".")):
			isLikely = isLikely || len(bytes.TrimLeft(text, "+-")) > 1
		case !withThousands.Match(text):
			return
		case example == nil:
			example = text
		}
	}
	if isLikely && example != nil {
		p.warn(fmt.Sprintf("read %s in %s with a decimal point; if it marks thousands, %s", message.Quote(string(example)), p.describe(c), removeThousands))
	}
}
