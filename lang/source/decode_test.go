package source

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

func asUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func asUTF32(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, r := range text {
		data = order.AppendUint32(data, uint32(r))
	}
	return string(data)
}

func TestEveryEncodingAndLineEndGivesTheSameText(t *testing.T) {
	const clean, mark = "café “5 €”\n\n\tend 一 😀 \x1b[0m\n", "\ufeff"
	for _, newline := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
		text := strings.ReplaceAll(clean, "\n", newline)
		for name, data := range map[string]string{
			"UTF-8":             text,
			"marked UTF-8":      mark + text,
			"marked twice":      mark + mark + text,
			"ended with Ctrl-Z": text + "\x1a",
			"UTF-16LE":          asUTF16(text, binary.LittleEndian),
			"UTF-16BE":          asUTF16(text, binary.BigEndian),
			"marked UTF-16LE":   asUTF16(mark+text, binary.LittleEndian),
			"marked UTF-16BE":   asUTF16(mark+text, binary.BigEndian),
			"marked UTF-32LE":   asUTF32(mark+text, binary.LittleEndian),
			"marked UTF-32BE":   asUTF32(mark+text, binary.BigEndian),
		} {
			if got, err := Decode([]byte(data)); got != clean || err != nil {
				t.Errorf("%s with %q: got %q, %v", name, newline, got, err)
			}
		}
	}
}

func TestDecodeShortAndLegacyText(t *testing.T) {
	for data, want := range map[string]string{
		"":                                    "",
		"\xff\xfe":                            "",
		"\xaba\xe7\xe3o\xbb \xb7\xb7\xb7\xb7": "«ação» ····",
		"a\x00":                               "a",
		"caf\xe9 \x935 \x80\x94\r\n":          "café “5 €”\n",
		"\xc9\x94 \xe9t\xe9":                  "É” été", // its first two bytes happen to be UTF-8
	} {
		if got, err := Decode([]byte(data)); got != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", data, got, err, want)
		}
	}
}

func TestLoadNamesTheFileAndTheCause(t *testing.T) {
	for data, want := range map[string]string{
		"PK\x03\x04\x14\x00\x00\x00":    "office document",
		"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n": "a PDF document, not text",
		"\x89PNG\r\n\x1a\n\x00\x00":     "a picture, not text",
		"\x00\x00\x00\x00":              "binary data",
		"\x01\x00\x02\x00\x03\x00":      "binary data",
		"\x80\x04\x95\x01\x02":          "binary data",
		"a long line of text with\x00.": "binary data",
		"\xff\xfea\x00b":                "cut short",
		"\xff\xfe\n\x00\x00\xd8a\x00":   "line 2 is not valid UTF-16",
		"été\r\nd\xe9j\n":               "line 2 has a byte (0xE9) that is not UTF-8",
		"a\n\xcc\xee\xf1\xea\xe2\xe0":   "line 2 seems to be in a code page other than",
		"one\ntwo\n\x81":                "line 3 has a byte (0x81) that is neither",
	} {
		_, err := Load("my file.jac", []byte(data))
		if err == nil || !strings.HasPrefix(err.Error(), "my file.jac: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "\xff\xfea\x00", "\x00a\x00b", "caf\xe9", "\xff\xfe\x00\x00a\x00\x00\x00"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, _ := Decode(data); !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00") {
			t.Errorf("%q gave %q", data, text)
		}
	})
}

func TestIsBlank(t *testing.T) {
	const blank, others = " \t\u00a0\u2009\u202f\u3000\u200b\ufeff", "\nx_\u200d"
	for _, r := range blank + others {
		if IsBlank(r) != strings.ContainsRune(blank, r) {
			t.Errorf("IsBlank(%U) is %v", r, IsBlank(r))
		}
	}
}

func TestUnexpectedSaysWhatToType(t *testing.T) {
	for r, want := range map[rune]string{
		'“': `type a straight " instead`, '’': "curly quote", '–': "type - or --", '≥': "type >=", '；': "type ; instead",
		'\u00ad': "invisible character U+00AD", '\x1b': "invisible character U+001B", '$': "character '$'", '§': "'§' (U+00A7)",
	} {
		got := Unexpected(r)
		if !strings.Contains(got, want) || IsLookalike(r) != strings.Contains(got, "pasted") {
			t.Errorf("%U: got %q, want %q", r, got, want)
		}
	}
}
