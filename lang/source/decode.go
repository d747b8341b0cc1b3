package source

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Load decodes the bytes of a file as [Decode] does. Its errors name the file.
func Load(name string, data []byte) (*File, error) {
	text, err := Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(text) > math.MaxInt32 {
		return nil, fmt.Errorf("%s: the text is longer than 2 GiB", name)
	}
	return NewFile(name, text), nil
}

// Decode turns text as people save it into UTF-8 with "\n" between lines.
// It takes UTF-8 and UTF-16 with or without a byte-order mark, UTF-32 with one,
// and Windows-1252, and refuses data that is no text.
func Decode(data []byte) (string, error) {
	text, err := toUTF8(data)
	if err != nil {
		return "", err
	}
	if strings.IndexByte(text, 0) >= 0 {
		return "", notText(data)
	}
	// Tools that add a mark do not look for one, and DOS ends a file with Ctrl-Z.
	text = strings.TrimSuffix(strings.TrimLeft(text, "\ufeff"), "\x1a")
	return unifyNewlines(text), nil
}

func unifyNewlines(text string) string {
	if strings.IndexByte(text, '\r') < 0 {
		return text
	}
	// "\r\r\n" is what Windows makes of a "\r\n" that is written in text mode.
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
}

func toUTF8(data []byte) (string, error) {
	switch {
	case startsWith(data, "\xff\xfe\x00\x00"):
		return fromUTF32(data, binary.LittleEndian)
	case startsWith(data, "\x00\x00\xfe\xff"):
		return fromUTF32(data, binary.BigEndian)
	case startsWith(data, "\xff\xfe"):
		return fromUTF16(data, binary.LittleEndian)
	case startsWith(data, "\xfe\xff"):
		return fromUTF16(data, binary.BigEndian)
	case bytes.IndexByte(data, 0) >= 0:
		return fromUnmarkedUTF16(data)
	case utf8.Valid(data):
		return string(data), nil
	}
	return fromCodePage(data)
}

func startsWith(data []byte, prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }

func fromUTF32(data []byte, order binary.ByteOrder) (string, error) {
	if len(data)%4 != 0 {
		return "", errors.New("the UTF-32 text ends within a character; the file may be cut short")
	}
	text := make([]byte, 0, len(data)/4)
	for ; len(data) > 0; data = data[4:] {
		r := rune(order.Uint32(data))
		if !utf8.ValidRune(r) {
			return "", fmt.Errorf("line %d is not valid UTF-32; save the file as UTF-8", lastLine(text))
		}
		text = utf8.AppendRune(text, r)
	}
	return string(text), nil
}

func fromUTF16(data []byte, order binary.ByteOrder) (string, error) {
	if len(data)%2 != 0 {
		return "", errors.New("the UTF-16 text ends within a character; the file may be cut short")
	}
	text := make([]byte, 0, len(data)/2)
	for ; len(data) > 0; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			var low rune
			if len(data) >= 4 {
				data = data[2:]
				low = rune(order.Uint16(data))
			}
			if r = utf16.DecodeRune(r, low); r == utf8.RuneError {
				return "", fmt.Errorf("line %d is not valid UTF-16; save the file as UTF-8", lastLine(text))
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return string(text), nil
}

// fromUnmarkedUTF16 finds the byte order from the zero that pads each ASCII character.
func fromUnmarkedUTF16(data []byte) (string, error) {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	var order binary.ByteOrder = binary.LittleEndian
	if zeros[0] > zeros[1] {
		order = binary.BigEndian
	}
	padding, others := max(zeros[0], zeros[1]), min(zeros[0], zeros[1])
	if padding*16 < len(data) || padding < 4*others {
		return "", notText(data)
	}
	text, err := fromUTF16(data, order)
	if err != nil || looksBinary(text) {
		return "", notText(data)
	}
	return text, nil
}

// fromCodePage reads data that is not UTF-8 as Windows-1252, unless it is
// UTF-8 with a few stray bytes: that reading would garble all its other accents.
func fromCodePage(data []byte) (string, error) {
	if binaryKind(data) != "" || looksBinary(string(data)) {
		return "", notText(data)
	}
	sound, stray, first := 0, 0, len(data)
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		switch {
		case size > 1:
			sound++
		case r == utf8.RuneError:
			stray++
			first = min(first, i)
		}
		i += size
	}
	if sound >= stray || startsWith(data, "\ufeff") {
		return "", fmt.Errorf("line %d has a byte (0x%02X) that is not UTF-8, though other text is; save the file as UTF-8",
			lastLine(data[:first]), data[first])
	}
	if start := otherScript(data); start >= 0 {
		return "", fmt.Errorf("line %d seems to be in a code page other than Windows-1252; save the file as UTF-8", lastLine(data[:start]))
	}
	text := make([]byte, 0, len(data)+2*stray)
	for i, b := range data {
		r := charmap.Windows1252.DecodeByte(b)
		if r == utf8.RuneError {
			return "", fmt.Errorf("line %d has a byte (0x%02X) that is neither UTF-8 nor Windows-1252; save the file as UTF-8",
				lastLine(data[:i]), b)
		}
		text = utf8.AppendRune(text, r)
	}
	return string(text), nil
}

// otherScript gives the offset of text in a Cyrillic, Greek or Asian code page,
// or -1. Such words have no ASCII in them, while Western accents stand among it.
func otherScript(data []byte) int {
	const word = 4
	first, run, inWords, all := -1, 0, 0, 0
	for i, b := range data {
		switch {
		case b <= 0xa0: // ASCII, or Western quotes and dashes
			run = 0
			continue
		case i > 0 && b == data[i-1]: // a rule, or an ellipsis
			continue
		}
		all++
		if run++; run == word {
			inWords += word
			if first < 0 {
				first = i
			}
		} else if run > word {
			inWords++
		}
	}
	if 2*inWords <= all {
		return -1
	}
	return first
}

// lastLine gives the number of the line on which text ends.
func lastLine(text []byte) int { return strings.Count(unifyNewlines(string(text)), "\n") + 1 }

// looksBinary reports whether text has more control characters than people's text does.
func looksBinary(text string) bool {
	controls := 0
	for i := range len(text) {
		if c := text[i]; c < ' ' && !strings.ContainsRune("\t\n\v\f\r\x1a\x1b", rune(c)) {
			controls++
		}
	}
	return controls*50 > len(text)
}

func notText(data []byte) error {
	if kind := binaryKind(data); kind != "" {
		return fmt.Errorf("this is %s, not text", kind)
	}
	return errors.New("this is binary data, not text")
}

// binaryKind names the kinds of file that people mistake for text.
func binaryKind(data []byte) string {
	switch {
	case startsWith(data, "PK\x03\x04"):
		return "a ZIP archive or an office document (such as .xlsx or .docx)"
	case startsWith(data, "\xd0\xcf\x11\xe0"):
		return "an office document (such as .xls or .doc)"
	case startsWith(data, "%PDF-"):
		return "a PDF document"
	case startsWith(data, "\x1f\x8b"):
		return "a gzip archive"
	case startsWith(data, "\x89PNG"), startsWith(data, "\xff\xd8\xff"):
		return "a picture"
	}
	return ""
}
