package classic

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

// LooksModern reports whether code that this grammar accepts at the prompt was probably meant for
// the modern one. Here len(x) is refused when it runs, and 7 // 2 ends in a comment.
func LooksModern(file *source.File, isAction func(name string) bool) (modern bool) {
	p := newReader(tree.Files{}, map[string]bool{}).newParser(file)
	for previous := ""; !p.atEnd(); previous = p.next().text {
		t, following := p.tok(), p.peek(1)
		switch {
		case t.kind == name && following.text == "." && p.peek(3).text == "(" && isAction(t.text+"."+p.peek(2).text):
			return false
		case t.kind == name && following.text == "(" && previous != "::",
			t.kind == name && previous != "." && previous != "::" && slices.Contains([]string{"True", "False", "None", "root"}, t.text),
			t.text != ";" && t.text != "}" && t.text != "{" && strings.HasPrefix(strings.TrimLeft(file.Text[p.span(t).End:], " "), "//"):
			modern = true
		}
	}
	return modern
}
