package builtins

import (
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// codec is an encoding, with what to do about a character that does not fit it.
type codec struct {
	name   string // as Python spells it
	errors string
}

const byteOrderMark = "\uFEFF"

func newCodec(encoding, errors Value) codec {
	asked := kit.StrOr(encoding, "encoding", "utf-8")
	c := codec{errors: kit.StrOr(errors, "errors", "strict")}
	switch strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(asked), "-", ""), "_", "") {
	case "utf8", "u8":
		c.name = "utf-8"
	case "utf8sig":
		c.name = "utf-8-sig"
	case "ascii", "usascii":
		c.name = "ascii"
	case "latin1", "iso88591", "l1":
		c.name = "latin-1"
	case "cp1252", "windows1252":
		c.name = "cp1252"
	case "utf16":
		c.name = "utf-16"
	case "utf16le":
		c.name = "utf-16-le"
	case "utf16be":
		c.name = "utf-16-be"
	default:
		value.Raise(value.LookupError, "unknown encoding: %s", asked)
	}
	return c
}

func (c codec) isUTF8() bool  { return strings.HasPrefix(c.name, "utf-8") }
func (c codec) isUTF16() bool { return strings.HasPrefix(c.name, "utf-16") }

// unmarked returns the codec for the rest of a text, and the byte-order mark that comes first, if any.
func (c codec) unmarked() (codec, string) {
	switch c.name {
	case "utf-8-sig":
		return codec{"utf-8", c.errors}, byteOrderMark
	case "utf-16":
		return codec{"utf-16-le", c.errors}, "\xFF\xFE"
	}
	return c, ""
}

func (c codec) encode(s string) string {
	c, mark := c.unmarked()
	if c.isUTF8() {
		return mark + s
	}
	out := []byte(mark)
	if c.isUTF16() {
		order := binary.AppendByteOrder(binary.LittleEndian)
		if c.name == "utf-16-be" {
			order = binary.BigEndian
		}
		for _, unit := range utf16.Encode([]rune(s)) {
			out = order.AppendUint16(out, unit)
		}
		return string(out)
	}
	for position, r := range []rune(s) {
		b, fits := byte(r), int(r) < c.size()
		if c.name == "cp1252" {
			b, fits = charmap.Windows1252.EncodeRune(r)
		}
		if fits {
			out = append(out, b)
		} else {
			out = c.appendMisfit(out, r, position)
		}
	}
	return string(out)
}

// size counts the characters of an encoding that has one byte for each.
func (c codec) size() int {
	if c.name == "ascii" {
		return 128
	}
	return 256
}

func (c codec) appendMisfit(out []byte, r rune, position int) []byte {
	switch c.errors {
	case "ignore":
	case "replace":
		return append(out, '?')
	case "backslashreplace":
		return value.AppendEscapedRune(out, r)
	case "xmlcharrefreplace":
		return fmt.Appendf(out, "&#%d;", r)
	default:
		value.Raise(value.UnicodeEncodeError, "'%s' codec can't encode character '%s' in position %d: ordinal not in range(%d)",
			c.name, value.AppendEscapedRune(nil, r), position, c.size())
	}
	return out
}

func (c codec) decode(data string) string {
	if c.name == "utf-16" && strings.HasPrefix(data, "\xFE\xFF") {
		c.name, data = "utf-16-be", data[2:]
	}
	c, mark := c.unmarked()
	if data = strings.TrimPrefix(data, mark); c.isUTF8() && utf8.ValidString(data) {
		return data
	}
	var out []byte
	for i := 0; i < len(data); {
		r, size, fault := c.next(data[i:])
		switch {
		case fault == "":
			out = utf8.AppendRune(out, r)
		case c.errors == "replace":
			out = utf8.AppendRune(out, utf8.RuneError)
		case c.errors == "backslashreplace":
			for _, b := range []byte(data[i : i+size]) {
				out = value.AppendEscapedRune(out, rune(b))
			}
		case c.errors != "ignore":
			value.Raise(value.UnicodeDecodeError, "'%s' codec can't decode byte 0x%02x in position %d: %s", c.name, data[i], i, fault)
		}
		i += size
	}
	return string(out)
}

// next decodes one character, or says what is wrong with that many bytes.
func (c codec) next(data string) (r rune, size int, fault string) {
	switch {
	case c.isUTF8():
		return nextUTF8(data)
	case c.isUTF16():
		return c.nextUTF16(data)
	case c.name == "cp1252":
		return charmap.Windows1252.DecodeByte(data[0]), 1, ""
	case int(data[0]) >= c.size():
		return 0, 1, "ordinal not in range(128)"
	}
	return rune(data[0]), 1, ""
}

func nextUTF8(data string) (r rune, size int, fault string) {
	if r, size = utf8.DecodeRuneInString(data); r != utf8.RuneError || size > 1 {
		return r, size, ""
	}
	if utf8.FullRuneInString(data[:1]) {
		return 0, 1, "invalid start byte"
	}
	for size < len(data) && !utf8.FullRuneInString(data[:size+1]) {
		size++
	}
	if size == len(data) {
		return 0, size, "unexpected end of data"
	}
	return 0, size, "invalid continuation byte"
}

func (c codec) nextUTF16(data string) (r rune, size int, fault string) {
	unit := func(i int) rune {
		if c.name == "utf-16-be" {
			return rune(data[i])<<8 | rune(data[i+1])
		}
		return rune(data[i+1])<<8 | rune(data[i])
	}
	switch {
	case len(data) < 2:
		return 0, 1, "truncated data"
	case !utf16.IsSurrogate(unit(0)):
		return unit(0), 2, ""
	case len(data) < 4 || utf16.DecodeRune(unit(0), unit(2)) == utf8.RuneError:
		return 0, 2, "illegal UTF-16 surrogate"
	}
	return utf16.DecodeRune(unit(0), unit(2)), 4, ""
}
