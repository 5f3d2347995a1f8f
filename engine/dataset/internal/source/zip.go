package source

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/sliceops"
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

	if book := workbook.Find(archive, op.guard, op.memory); book != nil {
		table, err = op.openWorkbook(archive, book, direct.Size())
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
	for _, f := range archive.File {
		if err := foreignMembers[f.Name]; err != nil {
			return nil, err
		}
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
	tables := slices.MaxFunc(sliceops.Group(files, op.rank), func(a, b []*zip.File) int { return op.rank(a[0]) - op.rank(b[0]) })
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
	return sliceops.Map(files, func(f *zip.File) string { return strings.TrimSuffix(f.Name, ".npy") })
}

// companion matches the names of files that only go with a table.
var companion = regexp.MustCompile(`^(readme|licen[sc]e|codebook|citation)|\.(md|pdf|html|rtf|docx?|json|png|jpg|r|py)$`)

// rank is 2 for a file that could be a table, and 0 for a companion. For an array
// it counts the axes longer than 1, and is 0 if the array cannot be read.
func (op *opener) rank(f *zip.File) int {
	if name := strings.ToLower(path.Base(f.Name)); path.Ext(name) != ".npy" {
		if companion.MatchString(name) {
			return 0
		}
		return 2
	}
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

// rest returns what is left of r if it can be read in any order, as a file can
// and a pipe cannot.
func rest(r io.Reader) *io.SectionReader {
	file, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil
	}
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	end, endErr := file.Seek(0, io.SeekEnd)
	_, err = file.Seek(start, io.SeekStart)
	if err != nil || endErr != nil || end <= start {
		return nil
	}
	return io.NewSectionReader(file, start, end-start)
}

func copyToMemory(r io.Reader, memory *budget.Budget) (*io.SectionReader, error) {
	var data []byte
	buffer := make([]byte, bufferSize)
	for memory.Err() == nil {
		n, err := r.Read(buffer)
		data = budget.Append(memory, data, buffer[:n]...)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), memory.Err()
}

// packedFile watches the reads of archive/zip.
type packedFile struct {
	ctx  context.Context
	file io.ReaderAt
	// directory is charged while the list of files is read, which takes several
	// times its size in memory.
	directory *budget.Budget
	progress  func(int64)
	total     int64
}

func (p *packedFile) ReadAt(buffer []byte, offset int64) (int, error) {
	const directoryGrowth = 12
	err := p.ctx.Err()
	if err == nil && p.directory != nil {
		err = p.directory.Take(len(buffer), directoryGrowth)
	}
	if err != nil {
		return 0, err
	}
	p.total += int64(len(buffer))
	if p.progress != nil {
		p.progress(p.total)
	}
	return p.file.ReadAt(buffer, offset)
}
