package source

import (
	"bytes"
	"sync"
)

// Splitting lines into cells is most of the work of reading text. So the text is
// taken in blocks, whose pieces are split side by side. A piece cannot know
// whether it starts within quotes, so it counts only if every line before it in
// the block stood by itself. Other lines are read one by one, to the same effect.
const (
	blockBytes  = 512 << 10
	blockPieces = 4
	// restLines are read one by one after a block has stopped short.
	restLines = 2000
)

// block holds the rows of the last block of text.
type block struct {
	pieces     [blockPieces]piece
	valid      int // how many pieces count
	piece, row int // the next row
}

// piece is a run of whole lines and their rows.
type piece struct {
	rows   Batch
	record Record
	count  int  // of rows
	taken  int  // bytes that were split
	whole  bool // all of them were
	_      cachePad
}

// split splits the lines at the start of text, and returns how many bytes those
// were. It stops short at a line that does not stand by itself.
func (b *block) split(text []byte, separator byte) (taken int, whole bool) {
	text = text[:bytes.LastIndexByte(text, '\n')+1]
	var workers sync.WaitGroup
	for i := range b.pieces {
		end := len(text) / (blockPieces - i)
		end += bytes.IndexByte(text[end:], '\n') + 1
		lines := text[:end]
		text = text[end:]
		workers.Go(func() { b.pieces[i].split(lines, separator) })
	}
	workers.Wait()

	b.valid, b.piece, b.row = 0, 0, 0
	for whole = true; whole && b.valid < blockPieces; b.valid++ {
		taken += b.pieces[b.valid].taken
		whole = b.pieces[b.valid].whole
	}
	return taken, whole && taken > 0
}

func (p *piece) split(text []byte, separator byte) {
	if p.record.text == nil {
		p.record = paddedRecord()
	}
	p.rows.clear()
	p.count, p.taken, p.whole = 0, 0, false
	alone := splitter{&lines{}, separator} // it has no further line for an open quote
	hasCR := bytes.IndexByte(text, '\r') >= 0
	for p.taken < len(text) {
		content := text[p.taken:]
		end := bytes.IndexByte(content, '\n')
		content = content[:end]
		if hasCR {
			content = bytes.TrimSuffix(content, []byte("\r"))
		}
		_, isComment := cutComment(content)
		if isComment || hasCR && bytes.IndexByte(content, '\r') >= 0 || alone.split(&p.record, line{p.count, content}) != nil {
			return
		}
		p.rows.text = append(p.rows.text, p.record.text...)
		p.rows.ends = append(p.rows.ends, p.record.ends...)
		p.rows.endRow(&p.record)
		p.count++
		p.taken += end + 1
	}
	p.whole = true
}

// current returns the rows of the piece that holds the next row, or nil.
func (b *block) current() *Batch {
	for b.piece < b.valid && b.row == b.pieces[b.piece].count {
		b.piece, b.row = b.piece+1, 0
	}
	if b.piece == b.valid {
		return nil
	}
	return &b.pieces[b.piece].rows
}

// fillBlock splits the next block once the last is used up, unless the next line
// is to be read by itself.
func (t *text) fillBlock() {
	if t.block.current() != nil || !t.started || len(t.lines.ahead) > 0 || t.lines.number < t.blocksFrom {
		return
	}
	t.lines.offerBlock(func(text []byte) int {
		taken, whole := t.block.split(text, t.separator)
		if !whole {
			t.blocksFrom = t.lines.number + restLines
			for i := range t.block.valid {
				t.blocksFrom += t.block.pieces[i].count
			}
		}
		return taken
	})
}

// takeRow fills r with the next row of the block, which must have one.
func (t *text) takeRow(r *Record) error {
	row := t.block.current().Row(t.block.row)
	t.block.row++
	row.Line = t.lines.number + 1
	row.text, row.ends = append(r.text[:0], row.text...), append(r.ends[:0], row.ends...)
	*r = row
	return t.lines.pass(1)
}

// takePiece trades the memory of b for the rows of the next piece.
func (t *text) takePiece(b *Batch) error {
	rows := t.block.current()
	*b, *rows = *rows, *b
	b.firstLine = t.lines.number + 1
	t.block.piece++
	return t.lines.pass(b.Len())
}
