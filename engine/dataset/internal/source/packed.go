package source

import (
	"bytes"
	"context"
	"errors"
	"io"

	"isinglass/engine/dataset/internal/budget"
)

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
	if err := p.ctx.Err(); err != nil {
		return 0, err
	}
	if p.directory != nil {
		if err := p.directory.Take(len(buffer), directoryGrowth); err != nil {
			return 0, err
		}
	}
	p.total += int64(len(buffer))
	if p.progress != nil {
		p.progress(p.total)
	}
	return p.file.ReadAt(buffer, offset)
}
