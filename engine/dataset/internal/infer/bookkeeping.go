package infer

import (
	"slices"
	"strings"
	"unicode"
)

// bookkeepingNames are the columns that survey tools add about each response.
// Some of them have two values, so nothing but their names sets them apart.
var bookkeepingNames = []string{
	"startdate", "enddate", "recordeddate", "submitdate", "datestamp", "lastpage", "startlanguage", "userlanguage",
	"status", "progress", "finished", "durationinseconds", "distributionchannel", "externalreference",
	"responseid", "respondentid", "collectorid", "ipaddress", "locationlatitude", "locationlongitude",
	"recipientlastname", "recipientfirstname", "recipientemail", "emailaddress", "firstname", "lastname", "customdata1",
}

// markBookkeeping leaves out such columns. One or two of the names may be anybody's.
func (g *grid) markBookkeeping() {
	const fewest = 3
	found := g.filter(func(s *series) bool { return !s.isItem && slices.Contains(bookkeepingNames, lettersAndDigits(s.name)) })
	if len(found) < fewest {
		return
	}
	for _, s := range found {
		if !s.demanded && s.leftOut == "" {
			s.leftOut = bookkeeping
		}
	}
}

func lettersAndDigits(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// markLeadingConstants leaves out the constants among the ids and dates with which
// an export starts. Only exports have several rows of headers.
func (g *grid) markLeadingConstants() {
	if g.file.HeaderRows < 2 || g.reshaped || g.Transpose {
		return
	}
	varies := func(s *series) bool { return s.coding != nil && (len(s.levels) > 1 || s.isTicks()) }
	leading := g.series[:max(slices.IndexFunc(g.series, varies), 0)]
	for len(leading) > 0 && leading[len(leading)-1].coding != nil {
		leading = leading[:len(leading)-1] // these may be the first questions
	}
	for _, s := range leading {
		if s.coding != nil && !s.demanded {
			s.coding, s.leftOut = nil, bookkeeping
		}
	}
}
