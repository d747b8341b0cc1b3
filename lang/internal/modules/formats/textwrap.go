package formats

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func buildTextwrap(_ *Thread, m *value.Module) {
	const options = "*, initial_indent?, subsequent_indent?, break_long_words?, break_on_hyphens?, max_lines?, placeholder?)"
	m.Func("wrap(text, width?, "+options, func(t *Thread, a []Value) Value {
		return value.NewList(kit.Strs(newWrapper(t, a).wrap(t, value.AsStr(a[0], "text"))))
	})
	m.Func("fill(text, width?, "+options, func(t *Thread, a []Value) Value {
		return value.Str(kit.Join(t, newWrapper(t, a).wrap(t, value.AsStr(a[0], "text")), "\n"))
	})
	m.Func("shorten(text, width, "+options, func(t *Thread, a []Value) Value {
		w := newWrapper(t, a)
		w.maxLines = 1
		return value.Str(strings.Join(w.wrap(t, strings.Join(strings.Fields(value.AsStr(a[0], "text")), " ")), "\n"))
	})
	m.Func("dedent(text)", func(_ *Thread, a []Value) Value { return value.Str(dedent(value.AsStr(a[0], "text"))) })
	m.Func("indent(text, prefix, predicate?)", func(t *Thread, a []Value) Value {
		var parts []string
		for line := range strings.Lines(value.AsStr(a[0], "text")) {
			wanted := strings.TrimSpace(line) != ""
			if a[2].Given() {
				wanted = value.Truth(t, value.Apply(t, a[2], value.Str(line)))
			}
			if wanted {
				parts = append(parts, value.AsStr(a[1], "prefix"))
			}
			parts = append(parts, line)
		}
		return value.Str(kit.Join(t, parts, ""))
	})
}

func dedent(text string) string {
	lines, margin, found := strings.Split(text, "\n"), "", false
	for i, line := range lines {
		switch content := strings.TrimLeft(line, " \t"); {
		case content == "":
			lines[i] = ""
		case !found:
			margin, found = line[:len(line)-len(content)], true
		default:
			for !strings.HasPrefix(line, margin) {
				margin = margin[:len(margin)-1]
			}
		}
	}
	for i, line := range lines {
		lines[i] = strings.TrimPrefix(line, margin)
	}
	return strings.Join(lines, "\n")
}

type wrapper struct {
	width, maxLines          int
	first, later, ellipsis   string
	breakWords, breakHyphens bool
}

func newWrapper(t *Thread, a []Value) *wrapper {
	w := &wrapper{
		width: kit.IntOr(t, a[1], 70), first: kit.StrOr(a[2], "initial_indent", ""), later: kit.StrOr(a[3], "subsequent_indent", ""),
		breakWords: kit.Flag(t, a[4], true), breakHyphens: kit.Flag(t, a[5], true),
		maxLines: kit.IntOr(t, a[6], math.MaxInt), ellipsis: kit.StrOr(a[7], "placeholder", " [...]"),
	}
	kit.Require(w.width > 0, fmt.Sprintf("invalid width %d (must be > 0)", w.width))
	return w
}

// chunks splits text into runs of spaces and the pieces of words between which a line may break.
func (w *wrapper) chunks(text []rune) (chunks [][]rune) {
	for i, r := range text {
		if strings.ContainsRune(whitespace, r) {
			text[i] = ' '
		}
	}
	letters := func(places ...int) bool {
		return !slices.ContainsFunc(places, func(i int) bool { return i < 0 || i >= len(text) || !unicode.IsLetter(text[i]) })
	}
	for start, i := 0, 1; i <= len(text); i++ {
		if i == len(text) || (text[i] == ' ') != (text[i-1] == ' ') || w.breakHyphens && text[i-1] == '-' && letters(i-3, i-2, i, i+1) {
			chunks, start = append(chunks, text[start:i:i]), i
		}
	}
	return chunks
}

func (w *wrapper) wrap(t *Thread, text string) (lines []string) {
	chunks, size := w.chunks([]rune(value.CallMethod(t, value.Str(text), "expandtabs").Str())), 0
	for indent := w.first; len(chunks) > 0; {
		if len(lines) > 0 && chunks[0][0] == ' ' {
			chunks = chunks[1:]
			continue
		}
		room := w.width - utf8.RuneCountInString(indent)
		var taken [][]rune
		taken, chunks = w.takeLine(chunks, room)
		line := strings.TrimRight(string(slices.Concat(taken...)), " ")
		if line == "" {
			continue
		}
		if len(lines)+1 >= w.maxLines && (len(chunks) > 1 || len(chunks) == 1 && chunks[0][0] != ' ') {
			return append(lines, indent+w.cutShort(taken, room))
		}
		size += len(indent) + len(line)
		t.CheckString(size)
		lines, indent = append(lines, indent+line), w.later
	}
	return lines
}

func (w *wrapper) takeLine(chunks [][]rune, room int) (taken, rest [][]rune) {
	left := room
	for len(chunks) > 0 && len(chunks[0]) <= left {
		left -= len(chunks[0])
		taken, chunks = append(taken, chunks[0]), chunks[1:]
	}
	if len(chunks) == 0 || len(chunks[0]) <= room {
		return taken, chunks
	}
	if len(taken) == 0 {
		left = max(left, 1)
	}
	switch word := chunks[0]; {
	case w.breakWords && left < len(word):
		taken, chunks[0] = append(taken, word[:left]), word[left:]
	case len(taken) == 0:
		taken, chunks = append(taken, word), chunks[1:]
	}
	return taken, chunks
}

// cutShort drops words until the placeholder fits behind them.
func (w *wrapper) cutShort(taken [][]rune, room int) string {
	for ; len(taken) > 0; taken = taken[:len(taken)-1] {
		line := strings.TrimRight(string(slices.Concat(taken...)), " ")
		if line != "" && utf8.RuneCountInString(line+w.ellipsis) <= room {
			return line + w.ellipsis
		}
	}
	return strings.TrimLeft(w.ellipsis, " ")
}
