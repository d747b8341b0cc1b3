package classic

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/actions"
	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// operand reads an atom with its trailers, and any prefix, which covers them all.
func (p *parser) operand() tree.Expr {
	first := p.pos
	if prefix, fn := p.tok().text, p.prefix(); fn != nil {
		x := p.afterPrefix(p.operand)
		return tree.Invoke(p.since(first), prefix, fn, x)
	}
	x := p.atom()
	for {
		switch {
		case p.accept("."):
			x = p.member(first, x)
		case p.at("["):
			x = p.index(first, x)
		case p.at("::") && p.peek(1).kind == name:
			x = p.abilityCall(first, x)
		case p.at("("):
			callee := p.tokens[p.pos-1].text
			p.bracketed(p.argument(new(arguments)))
			x = p.refusal(p.since(first), rt.NotCallable(callee))
		default:
			return x
		}
	}
}

func (p *parser) prefix() value.BuiltinFunc {
	switch following := p.peek(1); {
	case p.at("&"):
		return rt.ID
	case p.at("*"):
		return rt.ByID
	case p.at("sync") && (following.kind == name || following.text == "(" || following.text == "spawn"):
		return rt.Sync
	}
	return nil
}

func (p *parser) atom() tree.Expr {
	t, first := p.tok(), p.pos
	switch {
	case t.kind == numeral:
		return tree.Constant(p.span(t), p.number())
	case t.kind == quoted:
		s := p.strings()
		return tree.Text(p.since(first), s)
	case p.atReference():
		return p.reference()
	case t.text == "global" && p.peek(1).text == ".":
		return p.global()
	case t.kind == name && p.peek(1).text == "." && p.peek(2).isWord() && p.peek(3).text == "(":
		return p.actionCall()
	case t.kind == name:
		return p.variable(p.span(p.next()), t.text)
	}
	switch t.text {
	case "(":
		x := p.afterPrefix(p.expression)
		p.close(first)
		return x
	case "[":
		return p.list()
	case "{":
		return p.dict()
	case "::":
		return p.abilityCall(first, p.owner(p.span(t)))
	case "spawn":
		return p.afterPrefix(func() tree.Expr { return p.spawn(first) })
	}
	v := wordValue(t.text)
	if !v.IsSet() {
		p.expected("a value")
	}
	return tree.Constant(p.span(p.next()), v)
}

func (p *parser) global() tree.Expr {
	first := p.pos
	p.pos += 2 // "global" and the dot
	switch word := p.word("the name of a global"); word {
	case "context":
		return tree.CallOf(p.since(first), &tree.Global{Span: p.since(first), Name: allGlobals})
	case "info", "details":
		return tree.Invoke(p.since(first), "global.info", func(t *value.Thread, _ []value.Value) value.Value {
			return rt.RunInfo(t, value.Local[actions.Lent](t).RequestContext())
		})
	default:
		return p.use(p.since(first), "global", word)
	}
}

// member reads what follows a dot.
func (p *parser) member(first int, x tree.Expr) tree.Expr {
	if p.at("{") {
		var keys []string
		p.bracketed(func() { keys = append(keys, p.word("a key")) })
		return tree.Invoke(p.since(first), ".{}", rt.Pick(keys), x)
	}
	if of := p.methodType(); of != "" {
		p.pos += 2 // the type and "::"
		method, args := p.next().text, []tree.Expr{x}
		if p.at("(") {
			p.bracketed(func() { args = append(args, p.connection()) })
		}
		return tree.Invoke(p.since(first), of+"::"+method, rt.Method(of, method), args...)
	}
	word := p.word("a field or a built-in after the dot")
	at := p.since(first)
	if word == "edge" {
		return tree.Invoke(at, ".edge", rt.Edges, x, p.origin(source.Span{}))
	}
	if _, isRef := x.(*tree.Ref); isRef && word == "length" {
		return tree.CallOf(at, tree.Constant(at, builtins.Lookup("len")), asList(x)) // which the executor does with no list
	}
	if suffix := rt.Suffix(word); suffix != nil {
		return &tree.Native{Span: at, Name: "." + word, Func: suffix, Args: []tree.Expr{x}, Truncates: word == "int"}
	}
	return p.fieldOf(at, x, word)
}

// methodType gives "str", "list" or "dict" if the parser stands before a built-in such as "str::upper" or "s::upper".
func (p *parser) methodType() string {
	method := p.peek(2)
	if p.peek(1).text != "::" || method.kind != name && method.text != "keys" {
		return ""
	}
	for _, of := range [...]string{"str", "list", "dict"} {
		// A field may be named s, and hold a node that has abilities.
		if p.at(of) || p.at(of[:1]) && (rt.HasMethod(of, method.text) || !p.declares("can", method.text)) {
			return of
		}
	}
	return ""
}

func (p *parser) index(first int, x tree.Expr) tree.Expr {
	open := p.pos
	key := p.afterPrefix(p.expression)
	if p.accept(":") {
		stop := p.expression()
		key = &tree.Slice{Span: key.At().To(stop.At()), Start: key, Stop: stop}
	}
	p.close(open)
	return &tree.Index{Span: p.since(first), X: x, Key: key}
}

// abilityCall reads "::name(fields)" or "::parent:name(fields)".
func (p *parser) abilityCall(first int, owner tree.Expr) tree.Expr {
	p.next()
	parent, ability := "", p.name("the name of an ability")
	if p.at(":") && p.peek(1).kind == name {
		p.next()
		parent, ability = ability, p.next().text
	}
	fields := p.fieldValues()
	args := slices.Concat([]tree.Expr{owner, p.here(source.Span{}), p.visitor(source.Span{})}, fields.values)
	return tree.Invoke(p.since(first), "::"+ability, rt.CallAbility(parent, ability, fields.names), args...)
}

// arguments are the values of a call or of a spawn. The names belong to the last of them.
type arguments struct {
	names  []string
	values []tree.Expr
}

// fieldValues reads "(name=value, ...)", if that comes.
func (p *parser) fieldValues() (fields arguments) {
	if p.at("(") {
		p.bracketed(func() {
			fields.names = append(fields.names, p.word("field=value"))
			p.expect("=", "and the field's value")
			fields.values = append(fields.values, p.expression())
		})
	}
	return fields
}

// argument returns the reader of one argument of an action.
func (p *parser) argument(into *arguments) func() {
	return func() {
		if p.tok().isWord() && p.peek(1).text == "=" {
			into.names = append(into.names, p.next().text)
			p.next()
		} else if len(into.names) > 0 {
			p.expected("name=value, since an argument with a name came before")
		}
		into.values = append(into.values, p.expression())
	}
}

func (p *parser) actionName() string {
	set := p.word("the name of an action, as in std.out")
	p.expect(".", "in the name of an action")
	return set + "." + p.word("the name of an action, as in std.out")
}

func (p *parser) actionCall() tree.Expr {
	first := p.pos
	action := p.actionName()
	var args arguments
	p.bracketed(p.argument(&args))
	return callAction(p.since(first), action, args)
}

func callAction(at source.Span, action string, args arguments) tree.Expr {
	return tree.Invoke(at, action, func(t *value.Thread, values []value.Value) value.Value {
		return actions.Call(t, action, values, args.names)
	}, args.values...)
}
