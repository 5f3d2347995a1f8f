package source

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"isinglass/engine/dataset/internal/cell"
)

// Real workbooks shrink some 10 to 30 times when packed.
const (
	maxWorkbookRatio = 200
	smallWorkbook    = 16 << 20
)

// openZip returns the only file of an archive, or the archive if it is a workbook.
func openZip(r io.Reader) (member io.Reader, workbook []byte, err error) {
	packed, err := io.ReadAll(io.LimitReader(r, maxZipBytes+1))
	if err != nil {
		return nil, nil, err
	}
	tooLarge := fmt.Errorf("the file unpacks to more than the limit of %d MiB or %d times its size; save it as CSV",
		maxZipBytes>>20, maxWorkbookRatio)
	if len(packed) > maxZipBytes {
		return nil, nil, tooLarge
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return nil, nil, fmt.Errorf("the xlsx or zip file is damaged or cut short: %w", err)
	}
	var files []*zip.File
	var size uint64 // archive/zip holds each file to its declared size
	isWorkbook := false
	for _, f := range archive.File {
		size += min(f.UncompressedSize64, maxUnpacked+1)
		isWorkbook = isWorkbook || strings.HasPrefix(f.Name, "xl/workbook") && strings.HasSuffix(f.Name, ".xml")
		if !f.FileInfo().IsDir() && !strings.HasPrefix(f.Name, "__MACOSX/") {
			files = append(files, f)
		}
	}
	switch {
	case size > maxUnpacked, isWorkbook && size > min(maxZipBytes, max(smallWorkbook, maxWorkbookRatio*uint64(len(packed)))):
		return nil, nil, tooLarge
	case isWorkbook:
		return nil, packed, nil
	case len(files) != 1:
		return nil, nil, fmt.Errorf("the file is a zip archive of %d files, not an xlsx workbook; unpack the table or save it as CSV", len(files))
	}
	member, err = files[0].Open()
	return member, nil, err
}

// openWorkbook opens the sheet that looks most like data. The workbook stays
// in memory, so there is nothing to close.
func openWorkbook(ctx context.Context, packed []byte) (table *Table, err error) {
	defer recoverDamage(&err)
	book, err := excelize.OpenReader(bytes.NewReader(packed),
		excelize.Options{UnzipSizeLimit: maxZipBytes, UnzipXMLSizeLimit: maxZipBytes})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	best, bestScore, filled := "", 0, 0
	for _, name := range book.GetSheetList() {
		if visible, err := book.GetSheetVisible(name); err != nil || !visible {
			continue
		}
		sample, err := openSheet(ctx, book, name).readSample()
		if errors.Is(err, ErrEmpty) {
			continue
		}
		if err != nil {
			return nil, err
		}
		filled++
		if score := dataScore(sample); score > 2*bestScore {
			best, bestScore = name, score
		}
	}
	if best == "" {
		return nil, ErrEmpty
	}
	table = openSheet(ctx, book, best)
	if filled > 1 {
		table.notes = []string{fmt.Sprintf("read the sheet %q, one of %d in the workbook", best, filled)}
	}
	return table, table.locate()
}

// dataScore tells sheets of data from sheets of notes.
func dataScore(sample []*Record) int {
	score := 1
	for _, r := range sample {
		for i := range min(r.Len(), sampleColumns) {
			switch v := r.Value(i); {
			case v.IsCode():
				score += 20
			case v.Kind == cell.Number:
				score += 4
			case v.Kind == cell.Word:
				score++
			}
		}
	}
	return score
}

func openSheet(ctx context.Context, book *excelize.File, name string) *Table {
	rows, openErr := book.Rows(name)
	number := 0
	return &Table{Unit: "row", read: func(r *Record) (err error) {
		defer recoverDamage(&err)
		if err := errors.Join(ctx.Err(), openErr); err != nil {
			return err
		}
		if !rows.Next() {
			if err := rows.Error(); err != nil {
				return fmt.Errorf("the workbook is damaged: %w", err)
			}
			return io.EOF
		}
		// Raw values, because a number format may round 0.6 to 1.
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return fmt.Errorf("the workbook is damaged: %w", err)
		}
		number++
		r.reset(number)
		for _, text := range cells {
			r.add([]byte(text))
			if len(r.text) > maxLineBytes {
				return fmt.Errorf("row %d is longer than the limit of %d MiB", number, maxLineBytes>>20)
			}
		}
		return nil
	}}
}

// recoverDamage turns a panic of the workbook library on a bad file into an error.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the workbook is damaged: %v", cause)
	}
}
