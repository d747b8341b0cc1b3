package record

import (
	"math/bits"
	"slices"
)

// A column is one number for each row of a page. It is stored as the least of
// them and each one's distance from that, in as few bytes as the greatest needs.
// So a row is read without the others, and a column of equal numbers takes no room.
type column struct {
	least int64
	start uint32 // in the page
	width uint32
}

// wordSize is how many bytes [column.at] loads at once.
const wordSize = 8

// appendColumn encodes one number or more.
func appendColumn(out []byte, numbers []int64) []byte {
	least := slices.Min(numbers)
	width := (bits.Len64(uint64(slices.Max(numbers)-least)) + 7) / 8
	out = appendBytesHead(AppendInt(out, least), width*len(numbers))
	for i := 0; width > 0 && i < len(numbers); i++ {
		end := len(out) + width
		out = bigEndian.AppendUint64(out, uint64(numbers[i]-least)<<(64-8*width))[:end]
	}
	return out
}

// column reads a column of one row or more.
func (r *Reader) column(rows int) column {
	least, size := r.Int(), len(r.Bytes())
	if size%rows != 0 || size/rows > wordSize {
		r.fail()
		return column{}
	}
	return column{least, uint32(r.at - size), uint32(size / rows)}
}

// at gives a row's number. It loads the word that ends with the row and drops
// the bytes before, of which the page's list of slots makes sure there are enough.
func (c *column) at(page []byte, row int) int64 {
	if c.width == 0 {
		return c.least
	}
	end := int(c.start) + (row+1)*int(c.width)
	return c.least + int64(bigEndian.Uint64(page[end-wordSize:])&(1<<(8*c.width)-1))
}

// below reports whether every number is from zero up to but not including limit.
func (c *column) below(page []byte, rows, limit int) bool {
	if c.width == 0 {
		rows = 1
	}
	for row := range rows {
		if uint64(c.at(page, row)) >= uint64(limit) {
			return false
		}
	}
	return true
}

// A strip is some bytes for each row of a page: a column of where each ends, and then all of them.
type strip struct {
	ends  column
	start int // in the page
}

func (r *Reader) strip(rows int) strip {
	ends, size := r.column(rows), len(r.Bytes())
	last := int64(0)
	for row := 0; row < rows && !r.bad; row++ {
		end := ends.at(r.data, row)
		if end < last {
			r.fail()
		}
		last = end
	}
	if last != int64(size) {
		r.fail()
	}
	return strip{ends, r.at - size}
}

func (s *strip) at(page []byte, row int) []byte {
	start, end := s.start, s.start+int(s.ends.at(page, row))
	if row > 0 {
		start += int(s.ends.at(page, row-1))
	}
	return page[start:end:end]
}

// A stripWriter gathers the rows of a [strip].
type stripWriter struct {
	ends [PageLen]int64
	data []byte
}

func (w *stripWriter) set(row int, data []byte) {
	if row == 0 {
		w.data = w.data[:0]
	}
	w.data = append(w.data, data...)
	w.ends[row] = int64(len(w.data))
}

func (w *stripWriter) append(out []byte, rows int) []byte {
	return AppendBytes(appendColumn(out, w.ends[:rows]), w.data)
}
