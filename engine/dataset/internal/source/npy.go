package source

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"isinglass/engine/dataset/internal/budget"
)

const (
	npyMagic     = "\x93NUMPY"
	maxNpyHeader = 1 << 16
)

var errNpyHeader = errors.New("the header of the NumPy file is damaged")

// array streams a NumPy file. Libraries for the format load the whole array
// and allocate whatever its header claims.
type array struct {
	r               *bufio.Reader
	kind            byte // b, i, u or f
	size            int
	order           binary.ByteOrder
	records, length int
	fortran         bool // a record is a column
	done            int
	room            *rowRoom
}

func (op *opener) openArray(r *bufio.Reader) (*Table, error) {
	a, err := newArray(r)
	if err != nil {
		return nil, err
	}
	t := op.newTable("NumPy array", "row")
	t.Width, t.Array, t.ByColumn, t.read = a.length, true, a.fortran, a.next
	a.room = t.room
	return t, nil
}

func newArray(r *bufio.Reader) (*array, error) {
	header, err := readNpyHeader(r)
	if err != nil {
		return nil, err
	}
	a := &array{r: r, order: binary.LittleEndian}
	element := regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)(b1|[iu][1248]|f[248])['"]`).FindStringSubmatch(header)
	if element == nil {
		return nil, errors.New("the NumPy array does not hold plain numbers or booleans; convert it with astype(float)")
	}
	a.kind, a.size = element[2][0], int(element[2][1]-'0')
	if element[1] == ">" {
		a.order = binary.BigEndian
	}
	a.records, a.length, err = parseShape(header)
	if err != nil {
		return nil, err
	}
	a.fortran = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*True`).MatchString(header)
	if a.fortran {
		a.records, a.length = a.length, a.records
	}
	return a, nil
}

func readNpyHeader(r *bufio.Reader) (string, error) {
	start, err := r.Peek(12)
	if err != nil || start[6] < 1 || start[6] > 3 {
		return "", errNpyHeader
	}
	prefix, length := 10, uint32(binary.LittleEndian.Uint16(start[8:]))
	if start[6] > 1 {
		prefix, length = 12, binary.LittleEndian.Uint32(start[8:])
	}
	if length > maxNpyHeader {
		return "", errNpyHeader
	}
	header := make([]byte, prefix+int(length))
	if _, err := io.ReadFull(r, header); err != nil {
		return "", errNpyHeader
	}
	return string(header[prefix:]), nil
}

func parseShape(header string) (rows, columns int, err error) {
	match := regexp.MustCompile(`['"]shape['"]\s*:\s*\(([0-9L, ]*)\)`).FindStringSubmatch(header)
	if match == nil {
		return 0, 0, errNpyHeader
	}
	axes := strings.FieldsFunc(match[1], func(r rune) bool { return r < '0' || r > '9' })
	if len(axes) != 1 && len(axes) != 2 {
		return 0, 0, fmt.Errorf("the NumPy array has %d dimensions; reshape it to samples × variables", len(axes))
	}
	shape := [2]int64{1, 1}
	for i, axis := range axes {
		shape[i], _ = strconv.ParseInt(axis, 10, 64) // too many digits give the greatest value
	}
	switch {
	case shape[0] == 0 || shape[1] == 0:
		return 0, 0, ErrEmpty
	case max(shape[0], shape[1]) > MaxLines:
		return 0, 0, fmt.Errorf("the NumPy array of shape (%.50s) is beyond the limit of %d rows", match[1], MaxLines)
	case shape[0]*shape[1] > budget.Usable:
		return 0, 0, budget.ErrSpent
	}
	return int(shape[0]), int(shape[1]), nil
}

func (a *array) next(r *Record) error {
	if a.done == a.records {
		// Reading on to the end lets an enclosing gzip stream verify its checksum.
		if _, err := a.r.Peek(1); err != nil {
			return err
		}
		return errors.New("the NumPy file goes on after its first array; save one array a file")
	}
	a.done++
	r.reset(a.done)
	r.plain = true
	for left := a.length; left > 0; {
		chunk, err := a.r.Peek(min(left*a.size, bufferSize))
		if errors.Is(err, io.EOF) {
			return errors.New("the NumPy file is cut short")
		}
		if err != nil {
			return err
		}
		if err := a.addCells(r, chunk); err != nil {
			return err
		}
		left -= len(chunk) / a.size
		_, _ = a.r.Discard(len(chunk))
	}
	return nil
}

// addCells keeps the record plain for as long as it can.
func (a *array) addCells(r *Record, chunk []byte) error {
	for i := 0; i < len(chunk); i += a.size {
		x := a.element(chunk[i:])
		if r.plain && math.Abs(x) <= 1 && x == math.Trunc(x) {
			r.text = append(r.text, [...]byte{MinusOne, Zero, One}[int(x)+1])
			continue
		}
		if r.plain {
			// Rewrite the cells so far as text.
			if err := a.room.fit(2 * splitGrowth * r.Len()); err != nil {
				return err
			}
			codes := r.Clone()
			r.reset(r.Line)
			for k := range codes.Len() {
				r.add(codes.Cell(k))
			}
		}
		r.text = strconv.AppendFloat(r.text, x, 'g', -1, 64)
		r.endCell()
	}
	return a.room.fit(3 * r.Size())
}

func (a *array) element(data []byte) float64 {
	bits := uint64(data[0])
	switch a.size {
	case 2:
		bits = uint64(a.order.Uint16(data))
	case 4:
		bits = uint64(a.order.Uint32(data))
	case 8:
		bits = a.order.Uint64(data)
	}
	switch {
	case a.kind == 'i':
		unused := 64 - 8*a.size
		return float64(int64(bits<<unused) >> unused)
	case a.kind != 'f':
		return float64(bits)
	case a.size == 2:
		return halfFloat(uint16(bits))
	case a.size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// halfFloat decodes an IEEE 754 binary16 number.
func halfFloat(bits uint16) float64 {
	sign := 1 - 2*float64(bits>>15)
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}
