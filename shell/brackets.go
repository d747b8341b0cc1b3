package shell

import "strings"

// bracketScanner follows Jac text of either dialect, line by line, to tell whether it is still open.
// It does not parse, so a block with a mistake in it is read to its end, and the rest
// of a paste is never taken for commands.
type bracketScanner struct {
	closers []byte // of the open brackets
	until   string // the end of the comment or string that spans lines, if one is open
	broken  bool   // a bracket closed the wrong thing, which no more text can cure
	last    byte   // the last character of code
}

func (b *bracketScanner) open() bool { return !b.broken && (len(b.closers) > 0 || b.until != "") }

func (b *bracketScanner) scan(line string) {
	for first := true; line != ""; {
		switch c := line[0]; {
		case b.until != "":
			line = b.skipEnclosed(line)
		case c == ' ' || c == '\t':
			line = line[1:]
		case strings.HasPrefix(line, "/*") || strings.HasPrefix(line, "#*"):
			b.until, line = "*"+line[:1], line[2:]
		case c == '#' || strings.HasPrefix(line, "//") && (first || !endsOperand(b.last)):
			return // after an operand, // is the modern dialect's division
		case strings.HasPrefix(line, `"""`) || strings.HasPrefix(line, "'''"):
			b.until, b.last, line = line[:3], c, line[3:]
		case c == '"' || c == '\'':
			b.until, b.last, line = line[:1], c, line[1:]
		default:
			b.code(c)
			line, first = line[1:], false
		}
	}
	if len(b.until) == 1 {
		b.until = "" // such a string ends with its line
	}
}

func endsOperand(c byte) bool { return c == ')' || c == ']' || isNameByte(c) }

func isNameByte(c byte) bool {
	return c == '_' || c >= 0x80 || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

func (b *bracketScanner) skipEnclosed(line string) string {
	for i := 0; i < len(line); i++ {
		if rest, ok := strings.CutPrefix(line[i:], b.until); ok {
			b.until = ""
			return rest
		}
		if line[i] == '\\' && b.until[0] != '*' {
			i++
		}
	}
	return ""
}

func (b *bracketScanner) code(c byte) {
	b.last = c
	if i := strings.IndexByte("([{", c); i >= 0 {
		b.closers = append(b.closers, ")]}"[i])
	} else if strings.IndexByte(")]}", c) >= 0 {
		i := strings.LastIndexByte(string(b.closers), c)
		if i < 0 && len(b.closers) > 0 && b.closers[0] == '}' {
			return // a stray one within a block, which the parser will point at
		}
		b.closers, b.broken = b.closers[:max(i, 0)], b.broken || i < 0
	}
}
