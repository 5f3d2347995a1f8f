package source

import (
	"archive/zip"
	"bufio"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/workbook"
	"isinglass/engine/internal/message"
)

// openZip returns the table of a workbook, or else the file of the archive that
// holds one. An archive is read from its end, so one that is not to be had
// directly is first copied from r into memory.
func (op *opener) openZip(r io.Reader, direct *io.SectionReader) (member io.Reader, table *Table, err error) {
	if direct == nil {
		direct, err = copyToMemory(r, op.memory)
		if err != nil {
			return nil, nil, err
		}
	}
	packed := &packedFile{ctx: op.ctx, file: direct, directory: op.memory}
	archive, err := zip.NewReader(packed, direct.Size())
	if errors.Is(err, budget.ErrSpent) {
		return nil, nil, err
	}
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, nil, fmt.Errorf("the xlsx or zip file is damaged or cut short: %w", err)
	}
	packed.directory, packed.progress = nil, op.Progress

	if index := workbook.Find(archive, op.guard, op.memory); index != nil {
		table, err = op.openWorkbook(archive, index, direct.Size())
		return nil, table, err
	}
	file, err := op.chooseMember(archive)
	if err != nil {
		return nil, nil, err
	}
	const encrypted = 1
	if file.Flags&encrypted != 0 {
		return nil, nil, errors.New("the archive has a password; unpack it first")
	}
	op.wrappings = append(op.wrappings, "as "+message.Quote(file.Name)+" in a zip archive")
	member, err = file.Open()
	return member, nil, err
}

// chooseMember returns the file that the user named, or else the only table.
func (op *opener) chooseMember(archive *zip.Reader) (*zip.File, error) {
	if err := refuseForeignArchive(archive); err != nil {
		return nil, err
	}
	files := slices.DeleteFunc(slices.Clone(archive.File), isClutter)
	if len(files) == 0 {
		return nil, errors.New("the zip archive holds no file")
	}
	if op.Sheet != "" {
		i := findName(memberNames(files), op.Sheet)
		if i < 0 {
			i = slices.IndexFunc(files, func(f *zip.File) bool { return f.Name == op.Sheet || path.Base(f.Name) == op.Sheet })
		}
		if i >= 0 {
			op.Sheet = ""
			return files[i], nil
		}
	}
	tables := op.likeliestTables(files)
	names := memberNames(tables)
	switch {
	// The name may be that of a sheet of the one workbook in the archive.
	case op.Sheet != "" && (len(tables) > 1 || !strings.EqualFold(path.Ext(tables[0].Name), ".xlsx")):
		return nil, noSuchSheet(op.Sheet, memberNames(files), names[0])
	case len(tables) > 1:
		text := fmt.Sprintf("the archive holds %d files that could be the table: %s", len(tables), message.List(message.QuoteAll(names)))
		return nil, advice.Note(text, advice.Set("to read the first", "Sheet", names[0]))
	case len(files) > 1:
		others := memberNames(slices.DeleteFunc(files, func(f *zip.File) bool { return f == tables[0] }))
		text := fmt.Sprintf("read %s, the only table in the archive, and not %s", message.Quote(names[0]), message.List(message.QuoteAll(others)))
		op.notes = append(op.notes, advice.Note(text))
	}
	return tables[0], nil
}

// isClutter reports whether a file is a folder, or something that a file manager left.
func isClutter(f *zip.File) bool {
	name := strings.ToLower(path.Base(f.Name))
	return f.FileInfo().IsDir() || strings.Contains("/"+f.Name, "/__MACOSX/") ||
		strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || name == "thumbs.db" || name == "desktop.ini"
}

// memberNames names arrays as NumPy does, without their extension.
func memberNames(files []*zip.File) []string {
	var names []string
	for _, f := range files {
		names = append(names, strings.TrimSuffix(f.Name, ".npy"))
	}
	return names
}

// likeliestTables returns the files that share the highest rank.
func (op *opener) likeliestTables(files []*zip.File) []*zip.File {
	var best []*zip.File
	bestRank := 0
	for _, f := range files {
		rank := op.rank(f)
		if rank > bestRank {
			best, bestRank = nil, rank
		}
		if rank == bestRank {
			best = append(best, f)
		}
	}
	return best
}

// rank is 2 for a file that could be a table, 1 for a single column of numbers,
// and 0 for what only goes with a table.
func (op *opener) rank(f *zip.File) int {
	name := strings.ToLower(path.Base(f.Name))
	switch path.Ext(name) {
	case ".npy":
		return op.dimensions(f)
	case ".md", ".pdf", ".html", ".rtf", ".doc", ".docx", ".json", ".png", ".jpg", ".r", ".py":
		return 0
	}
	for _, start := range []string{"readme", "license", "licence", "codebook", "citation"} {
		if strings.HasPrefix(name, start) {
			return 0
		}
	}
	return 2
}

// dimensions counts the axes longer than 1 of an array that can be read, and is
// 0 for any other.
func (op *opener) dimensions(f *zip.File) int {
	r, err := f.Open()
	if err != nil {
		return 0
	}
	a, err := newArray(bufio.NewReader(op.guard(r)))
	if err != nil {
		return 0
	}
	return min(a.records-1, 1) + min(a.length-1, 1)
}

// refuseForeignArchive names the formats that are zip archives underneath.
func refuseForeignArchive(archive *zip.Reader) error {
	for _, f := range archive.File {
		switch f.Name {
		case "analyses.json", "internal.sqlite":
			return notATable("a JASP file")
		case "xdata.json":
			return notATable("a JASP or jamovi file")
		case "META-INF/manifest.xml":
			return notATable("an OpenDocument file")
		case "xl/workbook.bin":
			return notATable("a binary (.xlsb) workbook")
		case "word/document.xml":
			return notATable("a Word document")
		case "indptr.npy":
			return errors.New(`the file is a sparse matrix of SciPy; write it with numpy.save("data.npy", matrix.toarray())`)
		}
	}
	return nil
}
