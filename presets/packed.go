package presets

import (
	"encoding/base64"
	"encoding/binary"
	"math"
)

// mostListedEdges bounds an estimate that is saved as lists. Reading those takes
// hundreds of bytes an edge, so a denser one is packed.
const mostListedEdges = 400_000

// pack returns the values as little-endian float64, in base64.
func pack(values []float64) string {
	raw := make([]byte, 0, 8*len(values))
	for _, v := range values {
		raw = binary.LittleEndian.AppendUint64(raw, math.Float64bits(v))
	}
	return base64.StdEncoding.EncodeToString(raw)
}

// unpack fills values, and reports whether the text held exactly that many.
func unpack(text string, values []float64) bool {
	raw, err := base64.StdEncoding.DecodeString(text)
	if err != nil || len(raw) != 8*len(values) {
		return false
	}
	for k := range values {
		values[k] = math.Float64frombits(binary.LittleEndian.Uint64(raw[8*k:]))
	}
	return true
}
