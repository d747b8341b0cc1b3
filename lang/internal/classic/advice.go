package classic

import (
	"slices"
	"strings"
)

// habits are tokens that other languages allow, and what to write in their place.
// In a pattern "|" parts alternatives, and a word in capitals is a kind of token.
var habits = [...]struct{ pattern, advice string }{
	{"else if", `write "elif"`},
	{"+ + ;|{|)", `there is no "++", so write x += 1`},
	{"- - ;|{|)", `there is no "--", so write x -= 1`},
	{"for (", `a loop is "for x in list" or "for i = 0 to i < n by i += 1"`},
	{"return", `there is no "return", so set a field, and leave with "skip"`},
	{", ]|}|)", "no comma may follow the last item"},
	{"[ :", "a slice needs both bounds"},
	{": ]", "a slice needs both bounds"},
	{"ESCAPED_QUOTE", "a backslash does not escape a quote, so put the string in the other kind of quotes"},
	{"f STRING", `there are no f-strings, so join the parts with "+" and .str`},
	{":: length", "write x.length for a list, and x.list.length for a string"},
	{"has NAME :", "a field has no type"},
	{"can NAME (", "an ability has no parameters, but x::name(a=1) sets fields of x first"},
	{"visit -->|<--|<-->|-|[", `write "take"`},
	{"NAME spawn walker", "write spawn PLACE walker::NAME"},
	{"-->|++> FENCE ::", "write spawn PLACE walker::NAME, with no arrow"},
	{"take ++>|+", `a reference is drawn with "-", as in take -->`},
	{"[ edge ::", "the type in an arrow stands alone, as in -[road]->"},
	{";|{|} node :: NAME {|:", `the type before a block stands alone, as in "city { ... }"`},
	{"NAME -> NAME|node", arrowShapes},
	{"- [ NAME ] -->|>|+>", arrowShapes},
	{"+ [ NAME ] ++>|>|->", arrowShapes},
}

const arrowShapes = "an arrow is drawn -->, -[road]->, ++> or +[road]+>"

// advice looks for a habit around a syntax error at the current token, and gives what to add to the message.
func (p *parser) advice() string {
	first, last := max(0, p.pos-1), p.pos
	for first > p.attempted && p.tokens[first].text != ";" {
		first--
	}
	if first == p.attempted && first > 0 {
		first-- // so that a pattern can tell where a statement starts
	}
	for last < len(p.tokens)-1 && !slices.Contains([]string{";", "{", "}"}, p.tokens[last].text) {
		last++
	}
	for pos := first; pos <= last; pos++ {
		for _, habit := range habits {
			if p.fits(pos, habit.pattern) {
				return "; " + habit.advice
			}
		}
	}
	return ""
}

func (p *parser) fits(pos int, pattern string) bool {
	for part := range strings.FieldsSeq(pattern) {
		if !slices.ContainsFunc(strings.Split(part, "|"), p.tokenAt(pos).is) {
			return false
		}
		pos++
	}
	return true
}

// is matches one word of a pattern.
func (t token) is(word string) bool {
	switch word {
	case "NAME":
		return t.kind == name
	case "STRING":
		return t.kind == quoted
	case "FENCE":
		return t.kind == fence
	case "ESCAPED_QUOTE":
		inside := t.text[:max(0, len(t.text)-1)]
		return t.kind == quoted && (len(inside)-len(strings.TrimRight(inside, `\`)))%2 == 1
	}
	return t.text == word
}
