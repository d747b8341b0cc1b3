package declare

import (
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// FieldOptions names the member of a class that maps each of its own fields to the options that "field" was given for it.
const FieldOptions = "__field_options__"

// optionsOf gives the options of a field from the nearest class that has some for it.
func optionsOf(c *value.Class, field string) *value.Dict {
	for _, ancestor := range c.MRO() {
		if table := ancestor.Own(FieldOptions).Dict(); table != nil && table.GetStr(field).Dict() != nil {
			return table.GetStr(field).Dict()
		}
	}
	return new(value.Dict)
}

// fieldsFor names the fields that have not turned off an option, such as "compare".
func fieldsFor(t *Thread, c *value.Class, option string) (names []string) {
	for _, field := range c.Fields {
		if kit.Flag(t, optionsOf(c, field.Name).GetStr(option), true) {
			names = append(names, field.Name)
		}
	}
	return names
}

func fieldValues(t *Thread, v Value, names []string) Value {
	var items []Value
	for _, name := range names {
		items = append(items, value.GetAttr(t, v, name))
	}
	return value.Tuple(items...)
}

type dataclassOptions struct{ eq, order, hash, frozen bool }

// apply makes a class an obj, which is constructed and printed from its fields.
func (o dataclassOptions) apply(t *Thread, a []Value) Value {
	c := kit.OwnClass(a[0])
	c.Kind = max(c.Kind, value.ObjClass)
	o.defineComparisons(c, fieldsFor(t, c, "compare"))
	if shown := fieldsFor(t, c, "repr"); len(shown) < len(c.Fields) && !c.Own("__repr__").IsSet() {
		c.Method("__repr__(self)", func(t *Thread, a []Value) Value {
			return value.Str(kit.ReprOnce(t, a[0], func() string {
				return kit.CallRepr(t, value.TypeName(a[0]), fieldValues(t, a[0], shown).Tuple(), shown)
			}))
		})
	}
	if o.frozen {
		c.Method("__setattr__(self, name, value)", kit.Void(func(t *Thread, a []Value) {
			value.Raise(frozenError, "cannot assign to field %s", value.Repr(t, a[1]))
		}))
	}
	return a[0]
}

func (o dataclassOptions) defineComparisons(c *value.Class, compared []string) {
	for op := value.OpEq; op <= value.OpGe; op++ {
		if wanted := op == value.OpEq && o.eq || op >= value.OpLt && o.order; !wanted || c.Own(op.Method()).IsSet() {
			continue
		}
		c.Method(op.Method()+"(self, other)", func(t *Thread, a []Value) Value {
			if value.ClassOf(a[0]) != value.ClassOf(a[1]) {
				return value.NotImplemented
			}
			return value.Binary(t, op, fieldValues(t, a[0], compared), fieldValues(t, a[1], compared))
		})
	}
	if (o.hash || o.frozen && o.eq) && !c.Own("__hash__").IsSet() {
		c.Method("__hash__(self)", func(t *Thread, a []Value) Value {
			return value.Int(int64(value.Hash(t, fieldValues(t, a[0], compared))))
		})
	}
}
