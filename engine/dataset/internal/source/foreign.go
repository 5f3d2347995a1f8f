package source

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
)

// signature is how the files of some format start.
type signature struct{ start, format string }

var (
	textSignatures = []signature{
		{"<?xml", "XML"}, {"<!DOCTYPE", "HTML"}, {"<!doctype", "HTML"}, {"<html", "HTML"}, {"%PDF-", "PDF"},
		{"version https://git-lfs", "a Git LFS pointer to the data"},
		{"HEADER RECORD*******LIB", "a SAS transport file"}, {"**COMPRESSED** **COMPRESSED**", "a SAS transport file"},
	}
	binarySignatures = []signature{
		{"\xd0\xcf\x11\xe0", "an old (.xls) or password-protected workbook"}, {"PAR1", "Parquet"},
		{"\x89HDF", "HDF5"}, {"MATLAB", "a MATLAB file"}, {"$FL", "an SPSS file"}, {"<stata_dta>", "a Stata file"},
		{"\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xc2\xea\x81\x60", "a SAS file"},
		{"\x80", "a Python pickle"}, {"\x28\xb5\x2f\xfd", "packed with zstd"},
		{"", "binary data of an unknown kind"},
	}

	// What R's save and saveRDS write, in binary or in ASCII.
	rWorkspace = regexp.MustCompile(`^RD[XAB][23]\r?\n[XAB]\r?\n`)
	rObject    = regexp.MustCompile(`^(X\n\x00\x00\x00[\x02\x03]|A\r?\n[23]\r?\n\d{6}\r?\n)`)

	// nestedLists starts JSON, or a matrix as Python prints it.
	nestedLists = regexp.MustCompile(`^(\{\s*"[^"]*"\s*:|\[\s*\{|\[\s*\[[\s\d-])`)
)

// largestTableInR is a line of R that writes the largest data frame or matrix in an
// object, however deep in lists it lies. It writes the row names too, unless they only
// number the rows; as.matrix drops those.
const largestTableInR = `f <- function(x) if (length(dim(x)) == 2) list(x) else if (is.list(x)) do.call(c, lapply(x, f)); ` +
	`x <- f(%s); x <- x[[which.max(sapply(x, function(t) prod(dim(t))))]]; ` +
	`write.csv(x, "data.csv", row.names = !is.null(rownames(as.matrix(x))))`

// refuseForeign names the format of a file that is not a table of text.
func refuseForeign(head []byte, path string) error {
	file := strconv.Quote(cmp.Or(path, "FILE"))
	fromWorkspace := fmt.Sprintf(largestTableInR, "mget(load("+file+"))")
	switch {
	case rWorkspace.Match(head):
		return fmt.Errorf("the file is R data; this line of R writes it as CSV: %s", fromWorkspace)
	case rObject.Match(head):
		return fmt.Errorf("the file is R data; this line of R writes it as CSV: "+largestTableInR, "readRDS("+file+")")
	case bytes.HasPrefix(head, []byte("\xfd7zXZ")):
		return fmt.Errorf("the file is packed with xz; unpack it, or if it is R data, this line of R writes it as CSV: %s", fromWorkspace)
	case IsJSON(head):
		return notATable("JSON")
	}
	signatures := textSignatures
	if isBinary(head) {
		signatures = slices.Concat(textSignatures, binarySignatures)
	}
	for _, s := range signatures {
		if bytes.HasPrefix(head, []byte(s.start)) {
			return notATable(s.format)
		}
	}
	return nil
}

func notATable(format string) error {
	return fmt.Errorf("the file is %s, not a table that can be read; save it as CSV, xlsx or NumPy .npy", format)
}

func isBinary(head []byte) bool {
	controls := 0
	for _, c := range head {
		if c < '\a' || c > '\r' && c < 0x1a {
			controls++
		}
	}
	return controls*50 > len(head)
}

// IsJSON reports whether the start of a file holds JSON lists or objects and
// nothing else. A bracket alone proves nothing: "[1] sad" may be a name.
func IsJSON(head []byte) bool {
	if nestedLists.Match(head) {
		return true
	}
	decoder := json.NewDecoder(bytes.NewReader(head))
	for {
		next := bytes.TrimSpace(head[decoder.InputOffset():])
		if len(next) == 0 {
			return decoder.InputOffset() > 0
		}
		if next[0] != '[' && next[0] != '{' {
			return false
		}
		var value json.RawMessage
		if err := decoder.Decode(&value); err != nil {
			return errors.Is(err, io.ErrUnexpectedEOF)
		}
	}
}

// foreignMembers are the files that give away a format which is a zip archive underneath.
var foreignMembers = map[string]error{
	"analyses.json":         notATable("a JASP file"),
	"internal.sqlite":       notATable("a JASP file"),
	"xdata.json":            notATable("a JASP or jamovi file"),
	"META-INF/manifest.xml": notATable("an OpenDocument file"),
	"xl/workbook.bin":       notATable("a binary (.xlsb) workbook"),
	"word/document.xml":     notATable("a Word document"),
	"indptr.npy":            errors.New(`the file is a sparse matrix of SciPy; write it with numpy.save("data.npy", matrix.toarray())`),
}
