package rt

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/value"
)

// What to write in place of code that failed. Each advice is "" or ends a message.

// NotCallable words the refusal of a call such as len(x) or x.items.append(1), whose last word is given.
func NotCallable(word string) string {
	const rule = "only an action can be called, as in std.out(x)"
	switch word {
	case "print":
		return rule
	case "input", "round":
		return rule + "; write std." + word + "(...)"
	case "len":
		return rule + "; write x.length"
	case "range":
		return rule + `; count with "for i = 0 to i < n by i += 1"`
	}
	if advice := builtinAdvice(word); advice != "" {
		return rule + advice
	}
	return rule + "; an ability is called as x::name"
}

// CallAdvice is for x.word(...), which is no action.
func CallAdvice(t *value.Thread, word string) string {
	g := graph.Of(t)
	for kind := value.NodeClass; kind <= value.WalkerClass; kind++ {
		for _, label := range g.TypeNames(kind) {
			if advice := abilityAdvice(g.Type(kind, label), word); advice != "" {
				return advice
			}
		}
	}
	return builtinAdvice(word)
}

func abilityAdvice(class *value.Class, word string) string {
	if class.Lookup(word).Function() == nil {
		return ""
	}
	return "; write x::" + word + " to call the ability"
}

func builtinAdvice(word string) string {
	if Suffix(word) != nil {
		return "; write x." + word
	}
	var forms []string
	for _, of := range [...]string{"str", "list", "dict"} {
		if HasMethod(of, word) {
			forms = append(forms, "x."+of+"::"+word)
		}
	}
	if len(forms) == 0 {
		return ""
	}
	return "; write " + strings.Join(forms, " or ")
}

// memberAdvice is for x.word, where x is an object without that field.
func memberAdvice(class *value.Class, word string) string {
	if word == "jid" || word == "id" {
		return "; its id is &x"
	}
	return abilityAdvice(class, word)
}

// variableAdvice is for a bare name that has no value. Known holds the globals and the variables of its body.
func variableAdvice(t *value.Thread, name string, known []string) string {
	if slices.Contains(known, Key("global", name)) {
		return fmt.Sprintf(" (did you mean global.%s?)", name)
	}
	switch name {
	case "True", "False":
		return "; write " + strings.ToLower(name)
	case "None", "nil":
		return "; write null"
	case "root":
		return "; write net.root()"
	case "self", "this":
		return "; a field of the owner is a bare name"
	}
	if current := walk.Of(t).Current; current != nil {
		switch w := current.Walker; {
		case w.Here != nil && declaredSlot(w.Here.Class(), name) >= 0:
			return fmt.Sprintf(" (did you mean here.%s?)", name)
		case declaredSlot(w.Class(), name) >= 0:
			return fmt.Sprintf(" (did you mean visitor.%s?)", name)
		}
	}
	if slices.Contains(known, name) {
		return `; it has not been set in this step, and only a "has" field lasts from node to node`
	}
	return ""
}

// FieldOfHere is [Field] for here.name in an ability.
func FieldOfHere(t *value.Thread, here value.Value, name string) value.Value {
	explainHere(t, here, name)
	return Field(t, here, name)
}

// SetFieldOfHere is [SetField] for here.name in an ability.
func SetFieldOfHere(t *value.Thread, here value.Value, name string, v value.Value) {
	explainHere(t, here, name)
	SetField(t, here, name, v)
}

func explainHere(t *value.Thread, here value.Value, name string) {
	if n := graph.NodeOf(here); n != nil && !n.Get(name).IsSet() && declaredSlot(n.Class(), name) < 0 && nearField(n.Class(), name) == "" {
		graph.Of(t).RefuseVeiled(here, "use")
		value.Raise(value.AttributeError, "node %s has no field %q; in an ability, here is the node that the walker stands on, and a field of the owner is a bare name",
			n.Class().Label, name)
	}
}
