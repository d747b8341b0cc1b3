package llm

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

const instruction = "You stand in for a function of a program. The user gives its purpose and its inputs. " +
	"Reply with its result alone, without any explanation."

// prompt gives the two messages that open a conversation. More is a further instruction, or "".
func (k *task) prompt(t *Thread, o *options, more string) []message {
	system := []string{instruction}
	if more != "" {
		system = append(system, more)
	}
	system = append(system, o.context...)

	lines := []string{k.description}
	var pictures []part
	for _, in := range slices.Concat(k.inputs, o.info) {
		if in.meaning != "" {
			system = append(system, "The input "+in.name+" is: "+in.meaning)
		}
		lines = append(lines, in.name+" = "+value.ToStr(t, in.value))
		pictures = append(pictures, picturesIn(in.value)...)
	}
	if len(lines) > 1 {
		lines[0] += "\n"
	}
	user := content{text: kit.Join(t, lines, "\n"), pictures: pictures}
	return []message{{Role: "system", Content: &content{text: kit.Join(t, system, "\n")}}, {Role: "user", Content: &user}}
}
