package modern

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

// implementation is an "impl": the body of something that is declared elsewhere in the module.
// Its text cannot be read until that is known, for "{ a, b }" may be an enum's members and "{ def f; }" an obj's.
type implementation struct {
	source.Span
	path  []string
	doc   string
	owner *archetype // that it stands in, or nil
	rest  parser     // stands after the path
}

// meaning is a "sem".
type meaning struct {
	source.Span
	path []string
	text string
}

func (p *parser) dottedName(what string) (path []string) {
	for more := true; more; more = p.accept(".") {
		path = append(path, memberName(p.anyWord(what)))
	}
	return path
}

func (p *parser) atOldImpl() bool {
	return slices.Contains([]string{"obj", "o", "node", "n", "edge", "e", "walker", "w", "class", "cls", "enum", "en", "can", "c"}, p.shortMark())
}

// impl notes "impl T.f ..." or the 0.7 ":obj:T:can:f ...", and skips to its end.
func (p *parser) impl(h heading, owner *archetype) {
	first, impl := p.tok, implementation{doc: h.doc, owner: owner}
	if p.accept("impl") {
		impl.path = p.dottedName("the name of what is implemented")
		p.saw(Modern, p.span(first), `"impl"`)
	} else {
		for p.atOldImpl() {
			p.takeMark()
			impl.path = append(impl.path, memberName(p.anyWord("the name of what is implemented")))
		}
		p.saw(Paper, p.since(first), "the form of an implementation")
	}
	impl.Span, impl.rest = p.since(first), *p
	p.impls = append(p.impls, impl)
	p.skipImpl()
}

func (p *parser) skipImpl() {
	var open []token
	for byModel := false; ; {
		switch p.tok.text {
		case "{", "(", "[":
			open = append(open, p.tok)
		case "by":
			byModel = byModel || len(open) == 0
		case ";", "}", ")", "]":
			if !p.at(";") && len(open) > 0 {
				open = open[:len(open)-1]
			}
			if len(open) == 0 && (p.at(";") || p.at("}") && !byModel) {
				p.next()
				return
			}
		case pythonFence:
			p.python()
			continue
		}
		switch {
		case p.tok.kind == endOfText:
			return // reading it will tell what is missing
		case p.tok.kind == quoted && p.openLiteral().formatted:
			p.string(new(pieces))
		default:
			p.next()
		}
	}
}

// readImpls reads each implementation into its declaration. One may declare what another implements.
func (u *unit) readImpls() (errs source.Errors) {
	for len(u.impls) > 0 {
		waiting := u.impls
		u.impls = nil
		slices.SortStableFunc(waiting, func(a, b implementation) int { return len(a.path) - len(b.path) })
		for _, impl := range waiting {
			p := &impl.rest
			p.errors = nil
			p.attempt(func() { p.implement(impl) })
			errs = append(errs, p.errors...)
		}
	}
	return errs
}

func (p *parser) implement(impl implementation) {
	a, f := p.find(impl.owner, impl.path)
	if a != nil && f == nil {
		if bases := p.bases(); len(a.Bases) == 0 {
			a.Bases = bases
		}
		a.Doc = cmp.Or(a.Doc, impl.doc)
		p.members(a)
		return
	}
	if f == nil {
		p.doubt(impl.Span, "%s is implemented here but declared nowhere, so this code never runs%s",
			strings.Join(impl.path, "."), p.nearDeclaration(impl.path))
		p.skipImpl()
		return
	}
	given := &function{Func: &tree.Func{}}
	p.typeParameters()
	if p.at("with") {
		p.eventClause(given)
	} else {
		p.signature(given)
	}
	if given.hasParams {
		f.Params = mergeParameters(f.Params, given.Params)
	}
	f.Doc, f.Returns, f.Abstract = cmp.Or(f.Doc, impl.doc), cmp.Or(f.Returns, given.Returns), false
	p.body(f, a != nil)
}

// mergeParameters takes the names that the body uses, and the declaration's defaults where the impl gives none.
func mergeParameters(declared, given []tree.Param) []tree.Param {
	if len(declared) != len(given) {
		return given
	}
	for i, param := range declared {
		if given[i].Default == nil {
			given[i].Default = param.Default
		}
		given[i].Sem = cmp.Or(given[i].Sem, param.Sem)
	}
	return given
}

// find follows a dotted path from within an archetype, or from the top of the module.
// It gives an archetype, or a function with the archetype that it is in, or neither.
func (u *unit) find(within *archetype, path []string) (a *archetype, f *function) {
	if within != nil {
		if a, f = within.find(path); a != nil {
			return a, f
		}
	}
	if f = u.topFunctions[writtenName(path[0])]; f != nil && len(path) == 1 {
		return nil, f
	}
	if a = u.topArchetypes[path[0]]; a != nil {
		return a.find(path[1:])
	}
	return u.findLocal(path)
}

// findLocal looks among what is declared within functions, and still lacks a body.
func (u *unit) findLocal(path []string) (*archetype, *function) {
	if len(path) > 1 && u.topFunctions[path[0]] != nil {
		path = path[1:]
	}
	if a := u.localArchetypes[path[0]]; a != nil {
		return a.find(path[1:])
	}
	if f := u.localFunctions[path[len(path)-1]]; f != nil && !f.hasBody {
		return nil, f
	}
	return nil, nil
}

func (a *archetype) find(path []string) (*archetype, *function) {
	if len(path) == 0 {
		return a, nil
	}
	var found *function
	for _, f := range a.methods {
		if f.Name == strings.Join(path, ".") && (found == nil || found.hasBody) {
			found = f
		}
	}
	if found != nil {
		return a, found
	}
	for _, inner := range a.nested {
		if inner.Name == path[0] {
			return inner.find(path[1:])
		}
	}
	return nil, nil
}

func (u *unit) nearDeclaration(path []string) string {
	known := slices.Concat(slices.Collect(maps.Keys(u.topFunctions)), slices.Collect(maps.Keys(u.topArchetypes)))
	a := u.topArchetypes[path[0]]
	if a == nil || len(path) < 2 {
		return source.Suggest(path[0], known)
	}
	return source.Suggest(path[1], a.memberNames())
}

// memberNames lists the fields, methods and variables that the archetype itself declares.
func (a *archetype) memberNames() (names []string) {
	for _, field := range a.Fields {
		names = append(names, field.Name)
	}
	for _, f := range a.methods {
		names = append(names, memberName(f.name))
	}
	for _, s := range a.Body {
		eachAssigned(s, func(name string) { names = append(names, name) })
	}
	return names
}

// sem reads `sem T.field = "text";`.
func (p *parser) sem() {
	first := p.next()
	p.saw(Modern, p.span(first), `"sem"`)
	m := meaning{path: p.dottedName("the name of what is described")}
	if m.Span = p.since(first); !p.accept("is") {
		p.expect("=", "and the description")
	}
	for m.text = p.plainString(); p.tok.kind == quoted; {
		m.text += p.plainString()
	}
	p.semicolon()
	p.meanings = append(p.meanings, m)
}

// describe gives a sem string to what it names, and reports whether there is such a thing.
func (u *unit) describe(m meaning) bool {
	a, f := u.find(nil, m.path)
	switch {
	case f != nil:
		f.Sem = m.text
		return true
	case a != nil:
		a.Sem = m.text
		return true
	case len(m.path) == 1:
		return false
	}
	name := m.path[len(m.path)-1]
	if a, f = u.find(nil, m.path[:len(m.path)-1]); f != nil {
		i := slices.IndexFunc(f.Params, func(p tree.Param) bool { return p.Name == name })
		if i >= 0 {
			f.Params[i].Sem = m.text
		}
		return i >= 0
	}
	if a == nil || !slices.Contains(a.memberNames(), name) {
		return false
	}
	if i := slices.IndexFunc(a.Fields, func(f tree.Field) bool { return f.Name == name }); i >= 0 {
		a.Fields[i].Sem = m.text
	} else {
		a.meanings = append(a.meanings, tree.DictEntry{Key: tree.Text(m.Span, name), Value: tree.Text(m.Span, m.text)})
	}
	return true
}
