package source

import (
	"context"
	"io"
	"slices"

	"isinglass/engine/dataset/internal/budget"
)

const (
	// headBytes of rows are kept: the whole of most files, and few enough to be
	// read again in some ten milliseconds.
	headBytes = 2 << 20
	// wideHeadBytes may be kept to have sampleMinRows of a very wide file.
	wideHeadBytes = 16 << 20
	recordBytes   = 96 // besides its cells
)

// Head is a copy of the first rows of a file, on which other options can be tried.
type Head struct {
	// Cut means that the file goes on beyond these rows.
	Cut bool

	rows  []*Record
	size  int
	table Table // as it was before any row was read
}

func (h *Head) keep(r *Record) {
	h.size += r.length() + recordBytes
	h.Cut = h.size > wideHeadBytes || h.size > headBytes && len(h.rows) >= sampleMinRows
	if !h.Cut {
		h.rows = append(h.rows, r.Clone())
	}
}

// IsEmpty reports that even the first row was too long to keep.
func (h *Head) IsEmpty() bool { return len(h.rows) == 0 }

// Open is like the function Open, for a file that holds only these rows.
func (h *Head) Open(ctx context.Context, memory *budget.Budget, o Options) (*Table, error) {
	t, rows := h.table, h.rows
	t.Head, t.lists, t.stop = &Head{Cut: true, rows: h.rows}, o.Lists, func() {}
	t.room = &rowRoom{ctx: ctx, memory: memory}
	t.read = func(r *Record) error {
		if len(rows) == 0 {
			return io.EOF
		}
		r.set(rows[0])
		rows = rows[1:]
		return ctx.Err()
	}
	return &t, t.locate(o)
}

// HeadRows returns the first rows of data. The caller must not change them.
func (t *Table) HeadRows() []*Record {
	const most = 4096
	rows := slices.DeleteFunc(slices.Clone(t.Head.rows), func(r *Record) bool { return r.Line < t.FirstLine || r.Used() == 0 })
	return rows[:min(len(rows), most)]
}
