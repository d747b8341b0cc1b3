package llm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// scope is where the names in an annotation are looked up: in the class around it, then in its module.
type scope struct {
	module *value.Module
	owner  *value.Class // may be nil
}

func (s scope) lookup(t *Thread, dotted string) Value {
	first, rest, _ := strings.Cut(dotted, ".")
	v := s.module.Get(first).Or(builtins.Lookup(first))
	if s.owner != nil {
		if inner := s.owner.Lookup(first); inner.Class() != nil {
			v = inner
		} else if first == "self" || first == "Self" || first == s.owner.Name {
			v = s.owner.Value()
		}
	}
	for name := range strings.FieldsFuncSeq(rest, func(r rune) bool { return r == '.' }) {
		if v.IsSet() {
			v = value.FindAttr(t, v, name)
		}
	}
	return v
}

// reader makes shapes of annotations, which the language keeps as text and never evaluates.
type reader struct {
	t       *Thread
	records map[*value.Class]*record
	// loose allows the types that say nothing of what is inside them.
	loose bool
}

func newReader(t *Thread) *reader { return &reader{t: t, records: map[*value.Class]*record{}} }

// read takes the annotation of what, which errors name.
func (r *reader) read(written string, names scope, what string) shape {
	return (&annotation{r, names, what}).shape(written)
}

// shaped reads the annotations of fields. An error names a field after the prefix.
func (r *reader) shaped(fields []field, prefix string) []field {
	for i, f := range fields {
		fields[i].shape = r.read(f.annotation, f.scope, prefix+f.name)
	}
	return fields
}

// annotation is the reading of one annotation.
type annotation struct {
	*reader
	names scope
	what  string
}

func (a *annotation) fail(format string, args ...any) shape {
	value.Raise(value.TypeError, "a model cannot give %s: %s", a.what, fmt.Sprintf(format, args...))
	return nil
}

// split cuts a text at each separator that is outside brackets and quotes, and drops comments.
func split(written string, separator rune) (parts []string) {
	var part strings.Builder
	var until rune // what ends the string or the comment that is open
	depth := 0
	for _, c := range written {
		switch {
		case until != 0 && c == until:
			until = 0
		case until != 0:
		case c == '"' || c == '\'':
			until = c
		case c == '#':
			until = '\n'
		case c == '[' || c == '(':
			depth++
		case c == ']' || c == ')':
			depth--
		case c == separator && depth == 0:
			parts = append(parts, strings.TrimSpace(part.String()))
			part.Reset()
			continue
		}
		if until != '\n' {
			part.WriteRune(c)
		}
	}
	if last := strings.TrimSpace(part.String()); last != "" || parts == nil {
		parts = append(parts, last)
	}
	return parts
}

// inside gives what stands between a pair of the given marks, if they are the ends of the text.
func inside(written string, pairs ...string) (string, bool) {
	if n := len(written); n >= 2 && slices.Contains(pairs, written[:1]+written[n-1:]) {
		return written[1 : n-1], true
	}
	return "", false
}

func (a *annotation) shape(written string) shape {
	a.t.Descend()
	defer a.t.Ascend()
	members := split(written, '|')
	if len(members) > 1 {
		return &union{a.each(members), strings.Join(members, " | ")}
	}
	if inner, ok := inside(members[0], "()", `""`, "''"); ok {
		return a.shape(inner)
	}
	name, rest, _ := strings.Cut(members[0], "[")
	if arguments, ok := inside("["+rest, "[]"); ok {
		return a.generic(strings.TrimSpace(name), split(arguments, ','))
	}
	return a.named(members[0])
}

func (a *annotation) each(written []string) []shape {
	shapes := make([]shape, len(written))
	for i, one := range written {
		shapes[i] = a.shape(one)
	}
	return shapes
}

// generic goes by the name alone, since a program need not import what it only annotates with.
func (a *annotation) generic(name string, args []string) shape {
	whole := name + "[" + strings.Join(args, ", ") + "]"
	sequences := map[string]*value.Class{
		"list": value.ListClass, "sequence": value.ListClass, "iterable": value.ListClass, "set": value.SetClass, "frozenset": value.FrozenSetClass,
	}
	switch kind := strings.ToLower(shortName(name)); {
	case sequences[kind] != nil && len(args) == 1:
		return &sequence{sequences[kind], a.shape(args[0])}
	case kind == "tuple" && len(args) == 2 && args[1] == "...":
		return &sequence{value.TupleClass, a.shape(args[0])}
	case kind == "tuple":
		return &fixedTuple{a.each(args)}
	case (kind == "dict" || kind == "mapping") && len(args) == 2:
		return &mapping{a.shape(args[0]), a.shape(args[1])}
	case kind == "optional" && len(args) == 1:
		return &union{[]shape{a.shape(args[0]), null}, whole}
	case kind == "union":
		return &union{a.each(args), whole}
	case kind == "annotated":
		return a.shape(args[0])
	case kind == "literal":
		return a.literal(args)
	}
	return a.fail("%s has no form in JSON", whole)
}

func (a *annotation) literal(args []string) shape {
	s := new(selection)
	for _, written := range args {
		v := map[string]Value{"True": value.True, "False": value.False, "None": value.None}[written]
		if parsed, err := value.ParseJSON(written); err == nil && parsed.Kind() <= value.KindStr {
			v = parsed
		} else if quoted, ok := inside(written, "''"); ok {
			v = value.Str(quoted)
		} else if !v.IsSet() {
			return a.fail("%s in a Literal is not a string, a number, a bool or None", written)
		}
		s.options = append(s.options, option{data: v, value: v})
	}
	return s
}

func (a *annotation) named(name string) shape {
	switch shortName(name) {
	case "None":
		return null
	case "", "any", "Any", "object":
		return a.vague(anything, name, "str")
	}
	v := a.names.lookup(a.t, name)
	if united, ok := v.Object().(*value.Union); ok {
		s := &union{written: name}
		for _, member := range united.Classes() {
			s.members = append(s.members, a.ofClass(member.Class()))
		}
		return s
	}
	if !v.IsSet() {
		return a.fail("no type named %s is declared at the top of its file%s", name, source.Suggest(name, a.names.module.Names()))
	}
	if v.Class() == nil {
		return a.fail("%s is not a type written in Jac", name)
	}
	return a.ofClass(v.Class())
}

func (a *annotation) vague(s scalar, name, example string) shape {
	if !a.loose {
		return a.fail("%s does not say what it holds; write a type such as %s", name, example)
	}
	return s
}

func (a *annotation) ofClass(c *value.Class) shape {
	switch c {
	case value.StrClass:
		return text
	case value.IntClass:
		return integer
	case value.FloatClass:
		return number
	case value.BoolClass:
		return boolean
	case value.NoneClass:
		return null
	case value.ListClass, value.SetClass, value.FrozenSetClass, value.TupleClass:
		return &sequence{c, a.vague(anything, c.Name, c.Name+"[str]")}
	case value.DictClass:
		return a.vague(anyDict, c.Name, "dict[str, int]")
	}
	if c.IsEnum() {
		return a.enum(c)
	}
	if known := a.records[c]; known != nil {
		return known
	}
	s := &record{name: c.Name, meaning: meaningOf(c), class: c, fields: declaredFields(c)}
	if c.Module == nil || c.Kind == value.PlainClass && s.fields == nil {
		return a.fail("%s has no form in JSON", c.Name)
	}
	a.records[c] = s
	a.shaped(s.fields, "the field "+c.Name+".")
	return s
}

// enum offers the members by their values, or by their names if JSON cannot hold the values.
func (a *annotation) enum(c *value.Class) shape {
	s, plain := &selection{meaning: meaningOf(c)}, true
	for member := range value.Each(a.t, c.Value()) {
		name, _ := value.MemberName(member)
		o := option{value.GetAttr(a.t, member, "value"), member, name}
		if meanings := c.Lookup(MemberMeanings).Dict(); meanings != nil && meanings.GetStr(name).IsStr() {
			o.label += " (" + meanings.GetStr(name).Str() + ")"
		}
		s.options, plain = append(s.options, o), plain && o.data.Kind() <= value.KindStr
	}
	if s.options == nil {
		return a.fail("the enum %s has no members", c.Name)
	}
	for i := 0; !plain && i < len(s.options); i++ {
		s.options[i].data = value.GetAttr(a.t, s.options[i].value, "name")
	}
	return s
}

// declaredFields gives what a class is called with: the parameters of its own init, or else its fields.
func declaredFields(c *value.Class) (fields []field) {
	for _, f := range c.Fields {
		if !f.NoInit {
			fields = append(fields, field{name: f.Name, meaning: f.Sem, annotation: f.Annotation, scope: declarer(c, f.Name), optional: f.Default != nil})
		}
	}
	init := c.Lookup("__init__").Function()
	if init == nil || len(fields) > 0 && !c.Own("__init__").IsSet() {
		return fields
	}
	var params []field
	for _, param := range parametersOf(init, c) {
		if i := slices.IndexFunc(fields, func(f field) bool { return f.name == param.name }); i >= 0 && param.meaning == "" {
			param.meaning = fields[i].meaning
		}
		params = append(params, param)
	}
	return params
}

// declarer finds the scope of a field's annotation, which for an inherited one may be another file.
func declarer(c *value.Class, name string) scope {
	found := c
	for _, ancestor := range c.MRO() {
		if ancestor.Module != nil && slices.ContainsFunc(ancestor.Fields, func(f value.Field) bool { return f.Name == name }) {
			found = ancestor
		}
	}
	return scope{found.Module, found}
}

// parametersOf gives those that can be given by name. Owner is set for a method, whose self is left out.
func parametersOf(f *value.Function, owner *value.Class) (fields []field) {
	for i, p := range f.Signature.Params {
		if (i > 0 || owner == nil) && p.Kind != value.RestPositional && p.Kind != value.RestKeyword {
			optional := f.Defaults != nil && f.Defaults[i].IsSet()
			fields = append(fields, field{name: p.Name, meaning: p.Sem, annotation: p.Annotation, scope: scope{f.Module, owner}, optional: optional})
		}
	}
	return fields
}
