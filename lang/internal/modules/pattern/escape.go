package pattern

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// members gives the inside of the set for \d, \s or \w.
func (x *translator) members(class rune) string {
	ascii := x.plain || x.flags&asciiOnly != 0
	switch {
	case class == 'd' && ascii:
		return `0-9`
	case class == 'd':
		return `\p{Nd}`
	case class == 'w' && ascii:
		return `a-zA-Z0-9_`
	case class == 'w':
		return `\p{L}\p{N}_`
	case x.flags&asciiOnly != 0:
		return `\t-\r `
	case ascii:
		return `\t-\r\x1c- `
	}
	return `\t-\r\x1c- \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000`
}

func (x *translator) escape(start int) {
	switch r := x.peek(); {
	case strings.ContainsRune("dsw", r):
		x.emitAtom("[" + x.members(x.next()) + "]")
	case strings.ContainsRune("DSW", r):
		x.emitAtom("[^" + x.members(unicode.ToLower(x.next())) + "]")
	case x.skip("A"):
		x.emitMark(`\A`)
	case x.skip("Z"):
		x.emitMark(`\z`)
	case (r == 'b' || r == 'B') && (x.plain || x.flags&asciiOnly == 0):
		x.emitMark(`\` + string(x.next()))
	case x.skip("b"):
		x.emitMark(fmt.Sprintf(`(?:(?<=[%s])(?![%[1]s])|(?<![%[1]s])(?=[%[1]s]))`, x.members('w')))
	case x.skip("B"):
		x.emitMark(fmt.Sprintf(`(?:(?<=[%s])(?=[%[1]s])|(?<![%[1]s])(?![%[1]s]))`, x.members('w')))
	case x.atGroupNumber():
		number, _ := strconv.Atoi(x.run(digits, 2))
		x.backReference(start, number)
	default:
		x.emitAtom(literal(x.character(start)))
	}
}

// atGroupNumber tells the digits after a backslash from those of a character in octal.
func (x *translator) atGroupNumber() bool {
	start := x.at
	octal := x.run(digits[:8], 3)
	x.at = start
	return '1' <= x.peek() && x.peek() <= '9' && len(octal) < 3
}

// character reads what follows the backslash at start, where that stands for one character.
func (x *translator) character(start int) rune {
	if octal := x.run(digits[:8], 3); octal != "" {
		code, _ := strconv.ParseInt(octal, 8, 32)
		return rune(code)
	}
	r := x.next()
	switch control, wide := strings.IndexRune("abfnrtv", r), strings.IndexRune("xuU", r); {
	case r == end:
		x.fail(start, "bad escape (end of pattern)")
	case control >= 0:
		return rune("\a\b\f\n\r\t\v"[control])
	case wide >= 0:
		hex := x.run(digits+"abcdefABCDEF", 2<<wide)
		code, _ := strconv.ParseInt(hex, 16, 64)
		if len(hex) < 2<<wide || code > unicode.MaxRune {
			x.fail(start, `incomplete escape \%c%s`, r, hex)
		}
		return rune(code)
	case r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r)):
		x.fail(start, `bad escape \%c`, r)
	}
	return r
}

// member reads one item of a set: a character, or else the letter of a class such as \d.
func (x *translator) member(setStart int) (r rune, isClass bool) {
	start := x.at
	switch r = x.next(); {
	case r == end:
		x.fail(setStart, "unterminated character set")
	case r == '\\' && strings.ContainsRune("dswDSW", x.peek()):
		return x.next(), true
	case r == '\\':
		return x.character(start), false
	}
	return r, false
}

func (x *translator) set(start int) {
	negated, inside := x.skip("^"), []byte(nil)
	var choices []string // a class such as \W cannot be spelled inside a set
	for first := true; first || !x.skip("]"); first = false {
		from := x.at
		low, isClass := x.member(start)
		switch {
		case x.peek() == '-' && x.at+1 < len(x.source) && x.source[x.at+1] != ']':
			x.next()
			high, endsInClass := x.member(start)
			if isClass || endsInClass || high < low {
				x.fail(from, "bad character range %s", string(x.source[from:x.at]))
			}
			inside = append(inside, literal(low)+"-"+literal(high)...)
		case !isClass:
			inside = append(inside, literal(low)...)
		case unicode.IsLower(low):
			inside = append(inside, x.members(low)...)
		default:
			choices = append(choices, "[^"+x.members(unicode.ToLower(low))+"]")
		}
	}
	x.emitAtom(joinSet(negated, string(inside), choices))
}

func joinSet(negated bool, inside string, choices []string) string {
	switch {
	case choices == nil && negated:
		return "[^" + inside + "]"
	case choices == nil:
		return "[" + inside + "]"
	case inside != "":
		choices = append(choices, "["+inside+"]")
	}
	if negated {
		return "(?:(?!" + strings.Join(choices, "|") + ")(?s:.))"
	}
	return "(?>" + strings.Join(choices, "|") + ")"
}
