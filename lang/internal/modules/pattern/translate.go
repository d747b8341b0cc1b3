package pattern

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/value"
)

// Python's flags.
const (
	ignoreCase = 2
	multiline  = 8
	dotAll     = 16
	unicodeSet = 32
	verbose    = 64
	asciiOnly  = 256
)

const flagLetters = "imsuxa"

var flagValues = [len(flagLetters)]int{ignoreCase, multiline, dotAll, unicodeSet, verbose, asciiOnly}

// translator rewrites a pattern of Python's for regexp2, whose syntax is .NET's.
// Every literal is escaped and every group is numbered, so that nothing means more there than it does here.
type translator struct {
	source []rune
	at     int
	flags  int
	plain  bool // the subject is all ASCII, so short sets will do

	out      []byte
	atom     int // where in out the last item starts that can be repeated, or -1
	repeated bool
	open     []openGroup
	groups   int
	names    *value.Dict
}

type openGroup struct{ at, out, flags, number int }

// maxOpenGroups keeps regexp2 from recursing without bound.
const maxOpenGroups = 500

func translate(source []rune, flags int, plain bool) *translator {
	x := &translator{source: source, flags: flags, plain: plain, atom: -1, names: new(value.Dict)}
	for x.at < len(source) {
		x.item()
	}
	if len(x.open) > 0 {
		x.fail(x.open[len(x.open)-1].at, "missing ), unterminated subpattern")
	}
	return x
}

func (x *translator) fail(at int, format string, args ...any) {
	raiseAt(at, fmt.Sprintf(format, args...))
}

func raiseAt(at int, message string) {
	exception := value.NewException(errorClass, value.Str(fmt.Sprintf("%s at position %d", message, at)))
	exception.Instance().Set("msg", value.Str(message))
	exception.Instance().Set("pos", value.Int(at))
	value.Throw(exception)
}

const end = -1

func (x *translator) peek() rune {
	if x.at < len(x.source) {
		return x.source[x.at]
	}
	return end
}

func (x *translator) next() rune {
	r := x.peek()
	if r != end {
		x.at++
	}
	return r
}

func (x *translator) skip(prefix string) bool {
	found := string(x.source[x.at:min(x.at+len(prefix), len(x.source))]) == prefix
	if found {
		x.at += len(prefix)
	}
	return found
}

// run takes at most that many characters of a set.
func (x *translator) run(set string, most int) string {
	start := x.at
	for x.at-start < most && x.peek() != end && strings.ContainsRune(set, x.peek()) {
		x.at++
	}
	return string(x.source[start:x.at])
}

// until takes the text before a character, and that character.
func (x *translator) until(last rune, complaint string) string {
	size := slices.Index(x.source[x.at:], last)
	if size < 0 {
		x.fail(x.at, "missing %c, %s", last, complaint)
	}
	x.at += size + 1
	return string(x.source[x.at-size-1 : x.at-1])
}

func (x *translator) emitAtom(text string) {
	x.atom, x.repeated, x.out = len(x.out), false, append(x.out, text...)
}

func (x *translator) emitMark(text string) { x.atom, x.out = -1, append(x.out, text...) }

func literal(r rune) string {
	if r < utf8.RuneSelf && !unicode.IsLetter(r) && !unicode.IsDigit(r) || 0xD800 <= r && r <= 0xDFFF {
		return fmt.Sprintf(`\u%04X`, r)
	}
	return string(r)
}

func (x *translator) item() {
	start := x.at
	switch r := x.next(); {
	case x.flags&verbose != 0 && strings.ContainsRune(" \t\n\r\v\f", r):
	case x.flags&verbose != 0 && r == '#':
		for r != '\n' && r != end {
			r = x.next()
		}
	case r == '\\':
		x.escape(start)
	case r == '[':
		x.set(start)
	case r == '(':
		x.group(start)
	case r == ')':
		x.closeGroup(start)
	case r == '*', r == '+', r == '?':
		x.repeat(start, string(r))
	case r == '{':
		x.braces(start)
	case r == '^', r == '$', r == '|':
		x.emitMark(string(r))
	case r == '.':
		x.emitAtom(".")
	default:
		x.emitAtom(literal(r))
	}
}

const digits = "0123456789"

func (x *translator) braces(start int) {
	least := x.run(digits, 9)
	most := least
	if x.skip(",") {
		most = x.run(digits, 9)
	}
	if x.at == start+1 || !x.skip("}") {
		x.at = start + 1
		x.emitAtom(literal('{'))
		return
	}
	low, _ := strconv.Atoi(least)
	if high, _ := strconv.Atoi(most); most != "" && high < low {
		x.fail(start+1, "min repeat greater than max repeat")
	}
	x.repeat(start, fmt.Sprintf("{%d,%s}", low, most))
}

func (x *translator) repeat(start int, count string) {
	if x.atom < 0 {
		x.fail(start, "nothing to repeat")
	} else if x.repeated {
		x.fail(start, "multiple repeat")
	}
	x.out, x.repeated = append(x.out, count...), true
	if x.skip("?") {
		x.out = append(x.out, '?')
	} else if x.skip("+") {
		x.out = append(slices.Insert(x.out, x.atom, []byte("(?>")...), ')')
	}
}

func (x *translator) openGroup(start int, opening string, number int) {
	if len(x.open) == maxOpenGroups {
		x.fail(start, "groups are nested more than %d deep", maxOpenGroups)
	}
	x.open = append(x.open, openGroup{start, len(x.out), x.flags, number})
	x.emitMark(opening)
}

func (x *translator) closeGroup(start int) {
	if len(x.open) == 0 {
		x.fail(start, "unbalanced parenthesis")
	}
	g := x.open[len(x.open)-1]
	x.open, x.out = x.open[:len(x.open)-1], append(x.out, ')')
	x.atom, x.repeated, x.flags = g.out, false, g.flags
}

func (x *translator) group(start int) {
	for _, opening := range []string{"?:", "?=", "?!", "?<=", "?<!", "?>"} {
		if x.skip(opening) {
			x.openGroup(start, "("+opening, 0)
			return
		}
	}
	switch {
	case x.skip("?#"):
		x.until(')', "unterminated comment")
	case x.skip("?P="):
		x.backReference(start, x.groupNumber())
	case x.skip("?("):
		x.openGroup(start, fmt.Sprintf("(?(%d)", x.groupNumber()), 0)
	case x.skip("?P<"):
		x.nameGroup()
		fallthrough
	case !x.skip("?"):
		x.groups++
		x.openGroup(start, "(", x.groups)
	default:
		x.inlineFlags(start)
	}
}

func (x *translator) nameGroup() {
	at, name := x.at, ""
	if name = x.until('>', "unterminated name"); name == "" {
		x.fail(at, "missing group name")
	}
	if strings.Contains(digits, name[:1]) || strings.ContainsFunc(name, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		x.fail(at, "bad character in group name '%s'", name)
	}
	if earlier := x.names.GetStr(name); earlier.IsSet() {
		x.fail(at, "redefinition of group name '%s' as group %d; was group %d", name, x.groups+1, earlier.Int())
	}
	x.names.SetStr(name, value.Int(x.groups+1))
}

// groupNumber reads a group's name or number, up to a closing parenthesis.
func (x *translator) groupNumber() int {
	at := x.at
	name := x.until(')', "unterminated name")
	if n, err := strconv.Atoi(name); err == nil && n > 0 {
		return n
	}
	if !x.names.GetStr(name).IsSet() {
		x.fail(at, "unknown group name '%s'", name)
	}
	return int(x.names.GetStr(name).Int())
}

func (x *translator) backReference(start, number int) {
	if number > x.groups {
		x.fail(start+1, "invalid group reference %d", number)
	}
	if slices.ContainsFunc(x.open, func(g openGroup) bool { return g.number == number }) {
		x.fail(start, "cannot refer to an open group")
	}
	x.emitAtom(fmt.Sprintf(`\k<%d>`, number))
}

func (x *translator) flagSet() (flags int) {
	for _, letter := range x.run(flagLetters, len(x.source)) {
		flags |= flagValues[strings.IndexRune(flagLetters, letter)]
	}
	return flags
}

func (x *translator) inlineFlags(start int) {
	flags := x.flags | x.flagSet()
	if x.skip("-") {
		flags &^= x.flagSet()
	}
	switch {
	case x.at == start+2 && x.peek() == end:
		x.fail(x.at, "unexpected end of pattern")
	case x.at == start+2:
		x.fail(start+1, "unknown extension ?%c", x.peek())
	case x.skip(":"):
		x.openGroup(start, scope(flags), 0)
	case !x.skip(")"):
		x.fail(x.at, "missing -, : or )")
	case len(x.out) > 0:
		x.fail(start, "global flags not at the start of the expression")
	}
	x.flags = flags
}

// scope opens a group that has exactly these of the flags that regexp2 knows.
func scope(flags int) string {
	on, off := "", "-x"
	for i := range 3 {
		if flags&flagValues[i] != 0 {
			on += flagLetters[i : i+1]
		} else {
			off += flagLetters[i : i+1]
		}
	}
	return "(?" + on + off + ":"
}
