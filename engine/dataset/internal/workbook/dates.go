package workbook

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// maxStyles is just above the number of cell formats that Excel allows.
const maxStyles = 1 << 16

// readStyles notes which styles show a number as a date or a time. A workbook
// has no other mark for a date.
func (b *Book) readStyles(file *zip.File) error {
	custom := map[int]bool{}
	return b.walk(file, func(p *part, element xml.StartElement) error {
		if element.Name.Local == "numFmt" && len(custom) < maxStyles {
			custom[formatID(element)] = showsDate(attribute(element, "formatCode"))
		}
		if element.Name.Local != "cellXfs" {
			return nil
		}
		err := p.children(func(style xml.StartElement) error {
			isDate, isCustom := custom[formatID(style)]
			if !isCustom {
				isDate = isBuiltInDate(formatID(style))
			}
			b.isDateStyle = append(b.isDateStyle, isDate)
			if len(b.isDateStyle) == maxStyles {
				return errEnough
			}
			return nil
		})
		return cmp.Or(err, errEnough)
	})
}

func formatID(element xml.StartElement) int {
	id, _ := strconv.Atoi(attribute(element, "numFmtId")) // 0 is the general format
	return id
}

// isBuiltInDate follows ECMA-376 §18.8.30, with its East Asian and Thai formats.
func isBuiltInDate(id int) bool {
	return 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58 || 71 <= id && id <= 81
}

// literals are the parts of a format that stand for no digits: quoted and escaped
// text, padding, and colours or locales in brackets.
var literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`)

func showsDate(format string) bool {
	letters := strings.ToLower(literals.ReplaceAllString(format, ""))
	return strings.ContainsAny(letters, "ymdhs") && !strings.Contains(letters, "standard") // LibreOffice's "General" in German
}

// asDate writes a number as the date that its style shows, as a CSV export would.
func (b *Book) asDate(number []byte, style string) []byte {
	const (
		lastDay       = 2958465 // 31 December 9999
		secondsPerDay = 24 * 60 * 60
	)
	if style == "" {
		return number
	}
	i, err := strconv.Atoi(style)
	if err != nil || i < 0 || i >= len(b.isDateStyle) || !b.isDateStyle[i] {
		return number
	}
	days, err := strconv.ParseFloat(string(number), 64)
	// A 0 or a 1 is more likely a spin in a wrongly formatted cell.
	if err != nil || !(days > 0 && days <= lastDay) || days == 1 {
		return number
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	layout := time.DateTime
	if days < 1 {
		layout = time.TimeOnly
	} else if days == math.Trunc(days) {
		layout = time.DateOnly
	}
	moment := time.Unix(epoch.Unix()+int64(math.Round(days*secondsPerDay)), 0)
	return moment.UTC().AppendFormat(nil, layout)
}
