package session

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// checkJSON says what keeps text from being a JSON object or array.
func checkJSON(text string, t Type) error {
	opener, wanted := byte('{'), `a JSON object such as {"name": "value"}`
	if t == List {
		opener, wanted = '[', `a JSON list such as ["a", "b"]`
	}
	if json.Valid([]byte(text)) {
		if text[0] != opener {
			return fmt.Errorf("must be %s, not %s", wanted, brief(text))
		}
		return nil
	}
	var syntax *json.SyntaxError
	if err := json.Unmarshal([]byte(text), new(json.RawMessage)); !errors.As(err, &syntax) {
		return fmt.Errorf("must be %s", wanted)
	}
	at := int(max(0, syntax.Offset-1))
	cause := cmp.Or(quotingMistake(text, text[at:]), laxJSON(text[:at], text[at:]))
	if strings.Contains(text, "\n") {
		return fmt.Errorf("is not valid JSON: line %d: %s", strings.Count(text[:at], "\n")+1, cmp.Or(cause, syntax.Error()))
	}
	cause = cmp.Or(cause, fmt.Sprintf("%v at byte %d", syntax, syntax.Offset))
	return fmt.Errorf("is not valid JSON: %s: %s", brief(text), cause)
}

// quotingMistake recognises what shells, word processors and habits from Python
// do to JSON. The text is good up to rest.
func quotingMistake(text, rest string) string {
	const useFile = `escape the double quotes as \", or put the JSON in a file and give @FILE`
	switch {
	case text[0] == '\'':
		return "the single quotes around it reached jsctl, as they do in cmd.exe; use double quotes around it and " + useFile
	case strings.IndexAny(rest, "“”‘’„") == 0:
		return `it has curly quotes, as text pasted from a PDF does; type straight ones (")`
	case rest[0] == '\'':
		return "JSON strings take double quotes, not single quotes"
	case strings.HasPrefix(rest, "True"), strings.HasPrefix(rest, "False"), strings.HasPrefix(rest, "None"):
		return "JSON spells them true, false and null"
	case !strings.Contains(text, `"`) && strings.ContainsAny(text[:1], "{[") && strings.ContainsFunc(text, isLetter):
		return "it has no double quotes; if a shell stripped them, as Windows shells do, " + useFile
	}
	return ""
}

// laxJSON recognises what JavaScript and Python allow, and JSON does not. The fault is at the start of rest.
func laxJSON(before, rest string) string {
	switch {
	case strings.HasSuffix(strings.TrimSpace(before), ",") && strings.IndexAny(rest, "}]") == 0:
		return "JSON allows no comma after the last item"
	case strings.IndexAny(rest, "/#") == 0:
		return "JSON allows no comments"
	case strings.HasPrefix(rest, "NaN"), strings.HasPrefix(rest, "Infinity"):
		return "JSON has no NaN or Infinity"
	}
	return ""
}

func isLetter(r rune) bool { return 'a' <= r|0x20 && r|0x20 <= 'z' }
