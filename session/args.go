package session

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// arguments are the checked arguments of one call, each in one canonical text:
// "true" or "false", decimal digits, JSON, or the code itself.
type arguments struct {
	op       *Operation
	given    map[string]string
	codeFile string            // the path that a Code parameter was read from
	paths    map[string]string // the same by parameter, for an operation that has several
}

// text returns an argument, or the parameter's default.
func (a *arguments) text(name string) string {
	if text, ok := a.given[name]; ok {
		return text
	}
	p, _ := a.op.Param(name)
	return p.Default
}

func (a *arguments) has(name string) bool {
	_, ok := a.given[name]
	return ok
}

func (a *arguments) flag(name string) bool { return a.text(name) == "true" }

func (a *arguments) number(name string) int {
	n, _ := strconv.Atoi(a.text(name))
	return n
}

// texts returns a List argument whose items must be strings.
func (a *arguments) texts(name string) ([]string, error) {
	var items []string
	if json.Unmarshal([]byte(a.text(name)), &items) != nil {
		return nil, usagef("-%s must be a list of strings, not %s", name, brief(a.text(name)))
	}
	return items, nil
}

// dict returns a Dict argument as Jac values.
func (a *arguments) dict(name string) (*value.Dict, error) {
	if !a.has(name) {
		return value.NewDict(0), nil
	}
	v, err := value.ParseJSON(a.text(name))
	if err != nil {
		return nil, usagef("-%s: %v", name, err)
	}
	return v.Dict(), nil
}

// bind checks a request's arguments against the operation's parameters.
func bind(op *Operation, req *Request) (arguments, error) {
	a := arguments{op: op, given: make(map[string]string, len(req.Args)+len(req.JSON)), paths: map[string]string{}}
	for _, spelling := range slices.Sorted(maps.Keys(req.Args)) {
		if err := a.setTyped(spelling, req.Args[spelling], req); err != nil {
			return a, err
		}
	}
	for i := range op.Params {
		p := &op.Params[i]
		if err := a.setSent(p, req.JSON); err != nil {
			return a, err
		}
		if path := req.Paths[p.Name]; p.Type == Code && path != "" {
			a.codeFile, a.paths[p.Name] = path, path
		}
		if p.implied != nil && !a.has(p.Name) {
			if text, ok := p.implied(req.Output); ok {
				a.given[p.Name] = text
			}
		}
		if p.Required && !a.has(p.Name) {
			return a, usagef("%s needs -%s: %s", op.Name, p.Name, p.Help)
		}
	}
	return a, nil
}

// setTyped takes an argument from a command line, where files stand for their text.
func (a *arguments) setTyped(spelling, text string, req *Request) (err error) {
	h, largest := req.host(), int64(req.limits().SourceBytes)
	p, ok := a.op.Param(spelling)
	switch {
	case !ok:
		known := make([]string, len(a.op.Params))
		for i, p := range a.op.Params {
			known[i] = p.Name
		}
		return usagef("%s has no parameter %q%s", a.op.Name, spelling, source.Suggest(spelling, known))
	case a.has(p.Name):
		return usagef("-%s is given twice", p.Name)
	case p.Type == Code && text != "":
		a.codeFile, a.paths[p.Name] = text, text
		text, err = readText(h, text, max(p.sizeLimit, largest))
	case (p.Type == Dict || p.Type == List) && strings.HasPrefix(text, "@"):
		spelling += " " + text
		if text, err = readText(h, text[1:], largest); err == nil && strings.TrimSpace(text) == "" {
			err = usagef("-%s: the file is empty", spelling)
		}
	}
	if err != nil {
		return err
	}
	return a.set(&p, spelling, text)
}

// setSent takes a parameter's argument, if there is one, from a JSON body.
func (a *arguments) setSent(p *Param, body map[string]json.RawMessage) error {
	if len(body) == 0 {
		return nil
	}
	for _, spelling := range append([]string{p.Name}, p.Spellings...) {
		raw := bytes.TrimSpace(body[spelling])
		if a.has(p.Name) || len(raw) == 0 || string(raw) == "null" {
			continue
		}
		text := string(raw)
		if raw[0] == '"' && json.Unmarshal(raw, &text) != nil {
			return usagef("-%s is not a valid JSON string", spelling)
		}
		if err := a.set(p, spelling, text); err != nil {
			return err
		}
	}
	return nil
}

func (a *arguments) set(p *Param, spelling, text string) (err error) {
	switch p.Type {
	case Bool:
		var set bool
		set, err = ParseBool(text)
		text = strconv.FormatBool(set)
	case Int:
		if _, bad := strconv.Atoi(text); bad != nil {
			err = fmt.Errorf("must be a whole number, not %q", brief(text))
		}
	case Dict, List:
		if text = strings.TrimSpace(source.PlainJSONSpaces(text)); text == "" {
			return nil
		}
		err = checkJSON(text, p.Type)
	case ID:
		if text == "None" || text == "" {
			return nil
		}
	}
	if err == nil && p.Choices != nil && !slices.Contains(p.Choices, text) {
		err = fmt.Errorf("must be one of %s, not %q%s", strings.Join(p.Choices, ", "), brief(text), source.Suggest(text, p.Choices))
	}
	if err != nil {
		return usagef("-%s %v", spelling, err)
	}
	a.given[p.Name] = text
	return nil
}

// ParseBool reads the value of a [Bool] parameter.
func ParseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "t", "y", "1":
		return true, nil
	case "false", "no", "off", "f", "n", "0":
		return false, nil
	}
	return false, fmt.Errorf("must be true or false, not %q", brief(text))
}

// brief shortens users' text to fit in a one-line message.
func brief(text string) string {
	const longest = 60
	text = strings.Join(strings.Fields(text[:min(len(text), 8*longest)]), " ")
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "..."
	}
	return source.Printable(text)
}
