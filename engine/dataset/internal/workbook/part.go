package workbook

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/cell"
)

// These limits bound what encoding/xml holds. Excel's longest cell has 32,767
// characters, and its elements nest about ten deep.
const (
	maxTokenBytes = 1 << 20
	maxDepth      = 64
	maxAttributes = 256
)

var errLongToken = fmt.Errorf("a piece of it is longer than the limit of %d MiB", maxTokenBytes>>20)

// part streams one XML file of a workbook.
type part struct {
	file    io.Reader
	decoder *xml.Decoder
	memory  *budget.Budget
	depth   int
	pending int // bytes read since the last token
}

func (b *Book) openPart(file *zip.File) (*part, error) {
	r, err := file.Open()
	if err != nil {
		return nil, err
	}
	p := &part{file: cell.Decode(bufio.NewReader(b.guard(r))), memory: b.memory}
	p.decoder = xml.NewDecoder(p)
	p.decoder.CharsetReader = func(label string, input io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToLower(label), "utf") {
			return input, nil // it is UTF-8 by now
		}
		charset, err := htmlindex.Get(label)
		if err != nil {
			return nil, err
		}
		return charset.NewDecoder().Reader(input), nil
	}
	return p, nil
}

// Read feeds the decoder, and stops it from gathering one endless token.
func (p *part) Read(buffer []byte) (int, error) {
	if p.pending > maxTokenBytes {
		return 0, errLongToken
	}
	if err := p.memory.Err(); err != nil {
		return 0, err
	}
	n, err := p.file.Read(buffer)
	p.pending += n
	return n, err
}

func (p *part) token() (xml.Token, error) {
	token, err := p.decoder.Token()
	p.pending = 0
	switch t := token.(type) {
	case xml.StartElement:
		p.depth++
		if p.depth > maxDepth || len(t.Attr) > maxAttributes {
			return nil, errors.New("its XML passes the limits on nesting and attributes")
		}
	case xml.EndElement:
		p.depth--
	}
	return token, err
}

// children visits the elements directly inside the one that has just started.
// What visit leaves unread of a child is skipped.
func (p *part) children(visit func(xml.StartElement) error) error {
	for parent := p.depth; p.depth >= parent; {
		token, err := p.token()
		if err != nil {
			return err
		}
		if start, ok := token.(xml.StartElement); ok && p.depth == parent+1 {
			if err := visit(start); err != nil {
				return err
			}
		}
	}
	return nil
}

// appendText appends the text of the element that has just started.
func (p *part) appendText(text []byte) ([]byte, error) {
	for element := p.depth; p.depth >= element; {
		token, err := p.token()
		if err != nil {
			return nil, err
		}
		if characters, ok := token.(xml.CharData); ok {
			text = append(text, characters...)
		}
		if len(text) > maxTokenBytes {
			return nil, errLongToken
		}
	}
	return text, nil
}

// errEnough, from the visitor of walk, ends the walk without an error.
var errEnough = errors.New("the rest of the part is not needed")

// walk visits every element of a file, which may be nil.
func (b *Book) walk(file *zip.File, visit func(*part, xml.StartElement) error) error {
	if file == nil {
		return nil
	}
	p, err := b.openPart(file)
	for err == nil {
		var token xml.Token
		token, err = p.token()
		if start, ok := token.(xml.StartElement); ok {
			err = visit(p, start)
		}
	}
	if errors.Is(err, io.EOF) || errors.Is(err, errEnough) {
		return nil
	}
	return damaged("in "+file.Name, err)
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isSet(element xml.StartElement, name string) bool {
	value := attribute(element, name)
	return value == "1" || value == "true"
}

func damaged(place string, cause error) error {
	if errors.Is(cause, budget.ErrSpent) {
		return cause
	}
	// The line of an XML file means nothing to the workbook's owner.
	if syntax, ok := errors.AsType[*xml.SyntaxError](cause); ok {
		cause = errors.New(syntax.Msg)
	}
	return fmt.Errorf("the workbook is damaged %s: %w; open it in a spreadsheet and save it again", place, cause)
}
