package exec

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

func (c *compiler) format(e *tree.Format) expr {
	parts, at := make([]*operand, len(e.Parts)), c.place(e)
	for i, part := range e.Parts {
		parts[i] = c.formatPart(part)
	}
	return func(fr *frame) value.Value {
		var room [128]byte
		text := room[:0]
		for _, part := range parts {
			v := fr.read(part)
			if fr.at = at; v.IsInt() {
				text = strconv.AppendInt(text, v.Int(), 10)
				continue
			}
			if !v.IsStr() {
				v = value.Str(value.Format(fr.thread, v, ""))
			}
			fr.thread.CheckString(len(text) + len(v.Str()))
			text = append(text, v.Str()...)
		}
		return fr.thread.CopyText(text)
	}
}

// formatPart applies the conversion and the spec. With neither, it leaves the value as it is.
func (c *compiler) formatPart(part tree.FormatPart) *operand {
	x := c.operand(part.X)
	if part.Conversion == 0 && part.Spec == nil {
		return x
	}
	spec, at := c.exprOr(part.Spec, value.Str("")), c.place(part.X)
	return computed(func(fr *frame) value.Value {
		t, v, how := fr.thread, fr.read(x), spec(fr)
		switch fr.at = at; part.Conversion {
		case 's':
			v = value.Str(value.ToStr(t, v))
		case 'r':
			v = value.Str(value.Repr(t, v))
		case 'a':
			v = value.Str(escapeBeyondASCII(value.Repr(t, v)))
		}
		return value.Str(value.Format(t, v, value.ToStr(t, how)))
	})
}

func escapeBeyondASCII(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r < 0x80:
			b.WriteRune(r)
		case r <= 0xff:
			fmt.Fprintf(&b, `\x%02x`, r)
		case r <= 0xffff:
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			fmt.Fprintf(&b, `\U%08x`, r)
		}
	}
	return b.String()
}
