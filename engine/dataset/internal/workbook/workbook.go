// Package workbook streams the cells of an xlsx workbook (ECMA-376, part 1).
//
// Libraries for the format build its styles and strings in memory, at up to a
// hundred times their size, cannot be stopped while they do, and end a damaged
// sheet without an error.
package workbook

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"io"
	"path"
	"strings"

	"isinglass/engine/dataset/internal/budget"
)

// entrySize is about what a map or list holds for an entry, besides its text.
const entrySize = 128

// Book is an open workbook.
type Book struct {
	// Sheets are those that hold cells, in the order of their tabs.
	Sheets []Sheet

	index  *zip.File            // lists the sheets
	files  map[string]*zip.File // by partName
	guard  func(io.Reader) io.Reader
	memory *budget.Budget

	texts       []byte   // to which cells refer by number, end to end
	ends        []uint32 // where each ends in texts
	isDateStyle []bool
	from1904    bool // dates count from 1904, as on old Macs
	stale       bool // the writer asks for every formula to be calculated on opening
}

// Sheet is a tab of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	file   *zip.File
}

// Find returns the workbook in an archive, not yet loaded, or nil if there is none.
// The package's relationships say where its index is (ECMA-376, part 2); without
// them it is looked for in its usual place. Every file is read through guard,
// which may stop the reading.
func Find(archive *zip.Reader, guard func(io.Reader) io.Reader, memory *budget.Budget) *Book {
	b := &Book{files: map[string]*zip.File{}, guard: guard, memory: memory}
	for _, f := range archive.File {
		b.files[partName(f.Name)] = f
	}
	_ = b.walk(b.files["_rels/.rels"], func(_ *part, element xml.StartElement) error {
		if path.Base(attribute(element, "Type")) == "officeDocument" {
			b.index = b.files[partName(path.Clean(attribute(element, "Target")))]
		}
		return nil
	})
	isWorkbook := false
	_ = b.walk(b.index, func(_ *part, root xml.StartElement) error {
		isWorkbook = root.Name.Local == "workbook"
		return errEnough
	})
	if isWorkbook {
		return b
	}
	for _, f := range archive.File {
		if name := partName(f.Name); strings.HasPrefix(name, "xl/workbook") && strings.HasSuffix(name, ".xml") {
			b.index = f
			return b
		}
	}
	return nil
}

// partName evens out the ways in which writers spell a path in the archive.
func partName(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// Load reads all of a workbook but its cells.
func (b *Book) Load() error {
	sheets := map[string]*zip.File{} // by id; nil for a file that the archive lacks
	texts, styles := b.files["xl/sharedstrings.xml"], b.files["xl/styles.xml"]
	folder, name := path.Split(partName(b.index.Name))
	err := b.walk(b.files[folder+"_rels/"+name+".rels"], func(_ *part, element xml.StartElement) error {
		target := attribute(element, "Target")
		if !strings.HasPrefix(target, "/") {
			target = path.Join(folder, target)
		}
		file, id := b.files[partName(target)], attribute(element, "Id")
		switch path.Base(attribute(element, "Type")) {
		case "worksheet":
			sheets[id] = file
			return b.memory.Take(1, entrySize+len(id))
		case "sharedStrings":
			texts = file
		case "styles":
			styles = file
		}
		return nil
	})
	if err == nil {
		err = b.readIndex(sheets)
	}
	if err == nil {
		err = b.readStyles(styles)
	}
	if err == nil {
		err = b.readStrings(texts)
	}
	return cmp.Or(err, b.memory.Err())
}

func (b *Book) readIndex(sheets map[string]*zip.File) error {
	return b.walk(b.index, func(_ *part, element xml.StartElement) error {
		switch element.Name.Local {
		case "workbookPr":
			b.from1904 = b.from1904 || isSet(element, "date1904")
		case "calcPr":
			b.stale = isSet(element, "fullCalcOnLoad")
		case "sheet":
			file, hasCells := sheets[attribute(element, "id")]
			if !hasCells {
				return nil // a chart
			}
			name, state := attribute(element, "name"), attribute(element, "state")
			b.Sheets = append(b.Sheets, Sheet{Name: name, Hidden: state == "hidden" || state == "veryHidden", file: file})
			return b.memory.Take(1, entrySize+len(name))
		}
		return nil
	})
}
