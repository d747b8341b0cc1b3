package modern

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// fieldOptions reads the options of "has x: T = field(...)". They concern the class, but a default
// is not evaluated until an instance needs it, so they are taken from the source.
func (p *parser) fieldOptions(a *archetype, field *tree.Field) {
	call, ok := field.Default.(*tree.Call)
	if !ok || !p.isFieldFunction(call.Func) {
		return
	}
	field.Default = nil
	options := &tree.Dict{Span: call.Span}
	for _, arg := range call.Args {
		switch arg.Name {
		case "", "default", "default_factory":
			field.Default = call
		case "init":
			k, isConstant := arg.Value.(*tree.Const)
			field.NoInit = isConstant && k.Value.Same(value.False)
		default:
			options.Entries = append(options.Entries, tree.DictEntry{Key: tree.Text(call.Span, arg.Name), Value: arg.Value})
		}
	}
	if options.Entries != nil {
		a.options = append(a.options, tree.DictEntry{Key: tree.Text(call.Span, field.Name), Value: options})
	}
}

func (p *parser) isFieldFunction(x tree.Expr) bool {
	written := x.At().Text()
	return written == "dataclasses.field" || slices.ContainsFunc(p.imports, func(imported importedName) bool {
		return imported.bound == written && imported.module == "dataclasses" && imported.name == "field"
	})
}
