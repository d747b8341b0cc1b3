package classic

import (
	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// archetype reads a node or an edge.
func (p *parser) archetype() *definition {
	first := p.pos
	d := p.named()
	class := &tree.Class{Span: p.since(first), Name: d.Name, Kind: value.NodeClass}
	if d.value = class; d.Kind == "edge" {
		class.Kind = value.EdgeClass
	}
	for p.at(":") && p.peek(1).kind != keyword {
		p.next()
		if at := p.span(p.tok()); p.tok().kind == numeral && class.Kind == value.NodeClass {
			defineMember(class, rt.DimensionMember, tree.Constant(at, p.number()))
		} else {
			d.parents = append(d.parents, &tree.Global{Span: at, Name: rt.Key(d.Kind, p.name("the name of a parent"))})
		}
	}
	fields := p.declaredFields()
	p.members(func() {
		if !p.hasOrCan(class, fields) {
			p.expected(`"has" or "can"`)
		}
	})
	return d
}

// members reads "{ member... }", ": member" or ";".
func (p *parser) members(member func()) {
	switch {
	case p.accept(":"):
		member()
	case !p.accept(";"):
		p.braced(`or ":" or ";" after the name`, member)
	}
}

// hasOrCan reads a member of a class, if one comes.
func (p *parser) hasOrCan(class *tree.Class, fields map[string]bool) bool {
	switch {
	case p.at("has"):
		class.Fields = append(class.Fields, p.has(defaultBody)...)
	case p.at("can"):
		p.can(class, fields)
	default:
		return false
	}
	return true
}

// declaredFields looks through the braces that come for the names that "has" declares, since an ability may precede them.
func (p *parser) declaredFields() map[string]bool {
	fields, declaring := map[string]bool{}, false
	for pos := p.pos + 1; pos < int(p.tok().match); pos = p.skip(pos) {
		switch t := p.tokens[pos]; {
		case t.text == "has" || t.text == ";":
			declaring = t.text == "has"
		case declaring && t.kind == name:
			switch p.tokens[pos-1].text {
			case "has", ",", "private", "anchor":
				fields[t.text] = true
			}
		}
	}
	return fields
}

func (p *parser) has(defaults bodyKind) (fields []tree.Field) {
	p.next()
	p.commaList(func() {
		f := tree.Field{Lends: true, Default: tree.Constant(source.Span{}, value.None)}
		for p.at("private", "anchor") && p.peek(1).isWord() {
			f.Private, f.Anchor = f.Private || p.at("private"), f.Anchor || p.at("anchor")
			p.next()
		}
		if f.Name = p.name("the name of a field"); p.accept("=") {
			p.within(body{kind: defaults}, func() { f.Default = p.expression() })
		}
		fields = append(fields, f)
	})
	p.semicolon()
	return fields
}

func defineMember(class *tree.Class, name string, x tree.Expr) {
	class.Body = append(class.Body, &tree.Assign{Target: tree.Variable(x.At(), name), Value: x})
}

// can reads an ability, or a list of actions, each of which may be a preset.
func (p *parser) can(class *tree.Class, fields map[string]bool) {
	inside := body{kind: abilityBody, fields: fields}
	if class.Kind == value.NodeClass {
		inside.kind = nodeAbilityBody
	}
	p.next()
	p.within(inside, func() {
		if p.peek(1).text != "." {
			p.ability(class)
			return
		}
		p.commaList(func() { p.preset(class) })
		p.semicolon()
	})
}

func (p *parser) ability(class *tree.Class) {
	first := p.pos - 1
	name := p.name("the name of an ability")
	ability, fires := p.event()
	at := p.since(first)
	ability.Name, ability.Func = name, function(at, class.Name+"::"+name, p.block("to start the ability"))
	if fires && class.Kind == value.NodeClass {
		class.Abilities = append(class.Abilities, ability)
	} else {
		defineMember(class, name, ability.Func)
	}
}

// preset reads "set.action::args::>place with entry". Without its arguments and event it only declares the action.
func (p *parser) preset(class *tree.Class) {
	first := p.pos
	action := p.actionName()
	isPreset := p.at("::", "::>")
	var args arguments
	if p.accept("::") && !p.at("::", "::>") {
		p.commaList(p.argument(&args))
	}
	call := callAction(p.since(first), action, args)
	if p.accept("::>") {
		place := p.connection()
		p.checkTarget(place)
		call = assignment(p.since(first), place, call)
	} else if isPreset {
		p.expect("::", `or "::>" after the arguments`)
	}
	if ability, fires := p.event(); fires && isPreset && class.Kind == value.NodeClass {
		ability.Func = function(call.At(), class.Name+"::"+action, []tree.Stmt{tree.Effect(call)})
		class.Abilities = append(class.Abilities, ability)
	}
}

// event reads "with walkers entry", if that comes, and reports whether a walk triggers it.
func (p *parser) event() (ability tree.Ability, fires bool) {
	if !p.accept("with") {
		return ability, false
	}
	if first := p.pos; p.tok().kind == name {
		var walkers []tree.Expr
		p.commaList(func() {
			at := p.span(p.tok())
			walkers = append(walkers, p.use(at, "walker", p.name("the name of a walker")))
		})
		ability.Trigger = tree.Tuple(p.since(first), walkers...)
	}
	moment := p.moment()
	if ability.Event = value.OnEntry; moment == "exit" {
		ability.Event = value.OnExit
	}
	return ability, moment != "activity"
}

func (p *parser) moment() string {
	if !p.at("entry", "exit", "activity") {
		p.expected(`"entry", "exit" or "activity"`)
	}
	return p.next().text
}

func (p *parser) walker() *definition {
	async := p.accept("async")
	if !p.at("walker") {
		p.expected(`"walker" after "async"`)
	}
	d := p.named()
	if p.accept(":") {
		p.commaList(func() { d.Namespaces = append(d.Namespaces, p.name("a namespace")) })
	}
	d.value = p.walkerBlock(d.Name, async)
	return d
}

// walkerBlock reads a walker's braces. All its statements make one ability, which runs at every node:
//
//	{ if first step { entry }; body }   // what a skip leaves
//	if last step { exit }
func (p *parser) walkerBlock(name string, async bool) *tree.Class {
	class := &tree.Class{Span: p.span(p.tokens[p.pos-1]), Name: name, Kind: value.WalkerClass, Policy: rt.Policy(async)}
	fields, main := p.declaredFields(), &tree.Block{}
	var entry, exit []tree.Stmt
	p.within(body{kind: walkerBody, fields: fields, exit: main}, func() {
		p.braced("to start the walker", func() {
			if p.hasOrCan(class, fields) {
				return
			}
			if !p.accept("with") {
				main.Body = append(main.Body, p.statement()...)
				return
			}
			switch moment := p.moment(); moment {
			case "entry":
				entry = append(entry, p.block(`after "entry"`)...)
			case "exit":
				p.within(body{kind: walkerBody, fields: fields}, func() { exit = append(exit, p.block(`after "exit"`)...) })
			default:
				main.Body = append(main.Body, p.block(`after "activity"`)...)
			}
		})
	})
	nowhere, stmts := source.Span{}, []tree.Stmt{main}
	if len(entry) > 0 {
		isFirst := tree.Invoke(nowhere, "first step", rt.IsFirstStep, tree.Variable(nowhere, ownerParam))
		main.Body = append([]tree.Stmt{tree.When(isFirst, entry...)}, main.Body...)
	}
	if len(exit) > 0 {
		stmts = append(stmts, tree.When(tree.Invoke(nowhere, "last step", rt.IsLastStep), exit...))
	}
	class.Abilities = []tree.Ability{{Event: value.OnEntry, Func: function(class.Span, name, stmts)}}
	return class
}
