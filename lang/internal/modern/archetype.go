package modern

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/llm"
	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/modules/declare"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// archetype is an obj, node, edge, walker, class or enum.
type archetype struct {
	*tree.Class
	keyword string
	name    token
	// written is its whole text, if it stands at the top of a file.
	written source.Span
	// hasSlots says that each instance has its own "has" fields. Those of a plain class are the class's variables.
	hasSlots bool
	// typeParameters is the names in "obj Pair[K, V]", if its bases may use them.
	typeParameters []string
	methods        []*function
	nested         []*archetype
	// annotations is the "has" fields of a class, and meanings the sem strings of an enum's members.
	// Options is what each field was given by dataclasses.field.
	annotations, meanings, options []tree.DictEntry
}

func kindOf(keyword string) value.ClassKind {
	for kind := value.ObjClass; kind <= value.WalkerClass; kind++ {
		if kind.String() == keyword {
			return kind
		}
	}
	return value.PlainClass
}

func (p *parser) archetype(h heading, owner *archetype) *archetype {
	keyword := p.next()
	p.accessTag()
	a := &archetype{Class: &tree.Class{Kind: kindOf(keyword.text), Doc: h.doc, Sem: p.description()}, keyword: keyword.text}
	a.name = p.name("the name of the " + keyword.text)
	a.Name = a.name.name()
	parameters := p.typeParameters()
	if a.Bases = p.bases(); a.Bases != nil {
		a.typeParameters = parameters
	}
	a.Span = p.since(keyword)
	a.hasSlots = a.Kind != value.PlainClass || mentions(h.decorators, "dataclass") || mentions(a.Bases, "NamedTuple")
	if a.keyword == "enum" {
		a.Bases = append(a.Bases, tree.Constant(a.Span, value.EnumClass.Value()))
	}
	if p.archetypes = append(p.archetypes, a); owner != nil {
		owner.nested = append(owner.nested, a)
	} else if p.function == nil {
		p.topArchetypes[a.Name] = a
	} else {
		p.localArchetypes[a.Name] = a
	}
	if !p.accept(";") {
		p.members(a)
	}
	return a
}

// mentions reports whether one of xs is written as name or module.name, with or without a call.
func mentions(xs []tree.Expr, name string) bool {
	return slices.ContainsFunc(xs, func(x tree.Expr) bool {
		written, _, _ := strings.Cut(x.At().Text(), "(")
		return written == name || strings.HasSuffix(written, "."+name)
	})
}

// bases reads "(A, B)", or the 0.7 ":A, B:", ":A:B:" or "<A, B>". The later "edge E: From --> To" names no base.
func (p *parser) bases() (bases []tree.Expr) {
	open := p.tok
	switch {
	case p.accept("("):
		p.saw(Modern, p.span(open), "bases in brackets")
		p.list(open, ")", func() {
			switch arg := p.argument(nil); {
			case arg.Name == "":
				bases = append(bases, arg.Value)
			case arg.Name != "metaclass": // an option, such as TypedDict's total, is for checkers of types
			case mentions([]tree.Expr{arg.Value}, "ABCMeta"):
				bases = append(bases, tree.Constant(arg.Value.At(), value.ABCClass.Value()))
			default:
				p.report(arg.Value.At(), "jsctl has no metaclasses but ABCMeta; use a decorator or __init_subclass__")
			}
		})
		if p.accept(":") {
			p.endpoints(p.binary(pipeLevel))
		}
	case p.accept("<"):
		p.list(open, ">", func() { bases = append(bases, p.chain()) })
		p.saw(Paper, p.since(open), "bases in angle brackets")
	case p.accept(":"):
		for !p.at("{", ";") {
			if bases = append(bases, p.binary(pipeLevel)); isArrow(p.tok) {
				p.endpoints(bases[0])
				return nil
			}
			if p.at("{") && len(bases) == 1 { // the later "enum Level: int { }"
				return []tree.Expr{enumBase(bases[0])}
			}
			if !p.accept(",") {
				p.expect(":", "after the bases")
			}
		}
		p.saw(Paper, p.since(open), "bases between colons")
	}
	return bases
}

// endpoints reads the rest of "From --> To", which like every type is not checked.
func (p *parser) endpoints(from tree.Expr) {
	if !p.accept("<-->") {
		p.expect("-->", "after "+from.At().Text())
	}
	p.typeText()
}

// members reads the body of an archetype.
func (p *parser) members(a *archetype) {
	p.within(p.function, false, func() {
		p.braced("to start the body of "+a.Name, func() {
			if a.keyword == "enum" && p.tok.isName() && !p.atDeclaration() {
				a.Body = append(a.Body, p.enumMember(a))
			} else if !p.accept(";") && (a.keyword != "enum" || !p.accept(",")) {
				p.memberDeclaration(a)
			}
		})
	})
}

func (p *parser) memberDeclaration(a *archetype) {
	h := p.heading()
	if h.doc != "" && p.at("}", ";") {
		a.Doc = cmp.Or(a.Doc, h.doc)
		return
	}
	a.Body = append(a.Body, p.declaration(h, a)...)
}

func (p *parser) enumMember(a *archetype) tree.Stmt {
	name := p.next()
	at := p.span(name)
	if p.accept(":") {
		if p.tok.kind == quoted {
			a.meanings = append(a.meanings, tree.DictEntry{Key: tree.Text(at, name.name()), Value: tree.Text(at, p.description())})
			p.accept(":")
		}
		if !p.at("=", ",", "}") {
			p.typeText()
		}
	}
	x := tree.Expr(tree.Constant(at, value.Auto))
	if p.accept("=") {
		x = p.expression()
	}
	if !p.accept(",") && p.tok.isName() && !p.atDeclaration() {
		p.report(p.file.Span(p.last.end, p.last.end), `expected "," between the members of an enum`)
	}
	return assign(p.since(name), tree.Variable(at, name.name()), x)
}

// fields reads "has a: int, b: str = "";". Those of a class, and static ones, are variables of its body.
func (p *parser) fields(a *archetype, static bool) (stmts []tree.Stmt) {
	p.next()
	p.accessTag()
	for more := true; more; more = p.accept(",") {
		name := p.name("the name of a field")
		at, field := p.span(name), p.typedField(name)
		switch {
		case p.at("{"):
			if stmts = append(stmts, p.accessors(a, name)); !p.at(",") {
				return stmts
			}
			continue
		case !static && a.hasSlots:
			p.fieldOptions(a, &field)
			a.Fields = append(a.Fields, field)
			continue
		case !static:
			a.annotations = append(a.annotations, tree.DictEntry{Key: tree.Text(at, field.Name), Value: tree.Text(at, field.Annotation)})
		}
		if field.Default != nil {
			stmts = append(stmts, assign(p.since(name), tree.Variable(at, field.Name), field.Default))
		}
	}
	p.semicolon()
	return stmts
}

func (p *parser) typedField(name token) tree.Field {
	field := tree.Field{Field: value.Field{Name: name.name()}}
	if !p.accept(":") {
		p.fail(p.span(name), "the field %q needs a type, as in %s: int", field.Name, field.Name)
	}
	field.Annotation, field.Sem = p.describedType()
	switch {
	case p.accept("="):
		field.Default = p.expression()
	case p.accept("by"):
		p.expect("postinit", `after "by"`)
		field.NoInit = true
	default:
		field.NoInit = p.accept("postinit")
	}
	return field
}

// settle finishes the class, now that each method has its body and the file's spelling is known.
func (a *archetype) settle(rules *rt.Rules) {
	if a.Kind == value.WalkerClass {
		a.Policy = rules.Policy()
	}
	for _, f := range a.methods {
		if f.ability == nil {
			a.settleMethod(f)
		}
		if f.Name = a.Name + "." + cmp.Or(f.Name, "<ability>"); f.ability != nil {
			a.settleAbility(f)
		}
		if a.isPlace() {
			rename(f.origins, "self")
			rename(f.others, "visitor")
		}
	}
	a.Body = append(a.Body, a.tables()...)
}

// tables gives the members through which a class tells the libraries what its source says of its fields.
func (a *archetype) tables() (stmts []tree.Stmt) {
	add := func(name string, entries []tree.DictEntry) {
		if entries != nil {
			stmts = append(stmts, assign(a.Span, tree.Variable(a.Span, name), &tree.Dict{Span: a.Span, Entries: entries}))
		}
	}
	add("__annotations__", a.annotations)
	add(llm.MemberMeanings, a.meanings)
	add(declare.FieldOptions, a.options)
	return stmts
}

func (a *archetype) isPlace() bool { return a.Kind == value.NodeClass || a.Kind == value.EdgeClass }

func rename(names []*tree.Name, to string) {
	for _, name := range names {
		name.Name = to
	}
}

func plainParameter(name string) tree.Param {
	return tree.Param{Param: value.Param{Name: name, Kind: value.Ordinary}}
}

// settleMethod gives a method the "self" that only a class writes out.
func (a *archetype) settleMethod(f *function) {
	first := ""
	if len(f.Params) > 0 {
		first = f.Params[0].Name
	}
	self, ofClass := plainParameter("self"), f.ofClass || f.hasDecorator("classmethod") || f.Name == "__init_subclass__"
	if ofClass {
		self.Name = "cls"
	}
	switch {
	case f.static || f.hasDecorator("staticmethod") || first == self.Name:
	case a.keyword == "class" && first != "":
	default:
		if first != "" {
			self.Kind = min(self.Kind, f.Params[0].Kind)
		} else if a.Kind == value.PlainClass {
			self.Default = tree.Constant(f.Span, value.None) // as in Python, it can be called on the class
		}
		f.Params, first = slices.Insert(f.Params, 0, self), self.Name
	}
	rename(f.selves, cmp.Or(first, "self"))
}
