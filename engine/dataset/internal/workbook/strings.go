package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"unicode/utf16"

	"isinglass/engine/dataset/internal/budget"
)

func (b *Book) readStrings(file *zip.File) error {
	var text []byte
	return b.walk(file, func(p *part, element xml.StartElement) (err error) {
		if element.Name.Local != "si" {
			return nil
		}
		text, err = p.appendRichText(text[:0])
		if err != nil {
			return err
		}
		b.texts = budget.Append(b.memory, b.texts, unescape(text)...)
		b.ends = budget.Append(b.memory, b.ends, uint32(len(b.texts)))
		return nil // the part's next read reports a spent budget
	})
}

func (b *Book) sharedText(number []byte) ([]byte, error) {
	i, err := strconv.Atoi(string(bytes.TrimSpace(number)))
	switch {
	case err != nil || i < 0 || i >= len(b.ends):
		return nil, fmt.Errorf("a cell refers to text %.20q, which it lacks", number)
	case i == 0:
		return b.texts[:b.ends[0]], nil
	}
	return b.texts[b.ends[i-1]:b.ends[i]], nil
}

// appendRichText appends the runs of a text, without their phonetic guides.
func (p *part) appendRichText(text []byte) ([]byte, error) {
	err := p.children(func(child xml.StartElement) (err error) {
		switch child.Name.Local {
		case "t":
			text, err = p.appendText(text)
		case "r":
			text, err = p.appendRichText(text)
		}
		return err
	})
	return text, err
}

// escaped is how a workbook spells a character that XML cannot hold, in
// units of UTF-16. One character may take two of them.
var escaped = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)

func unescape(text []byte) []byte {
	if !bytes.Contains(text, []byte("_x")) {
		return text
	}
	return escaped.ReplaceAllFunc(text, func(match []byte) []byte {
		var units []uint16
		for escape := range slices.Chunk(match, len("_x0000_")) {
			unit, _ := strconv.ParseUint(string(escape[2:6]), 16, 16)
			units = append(units, uint16(unit))
		}
		return []byte(string(utf16.Decode(units)))
	})
}
