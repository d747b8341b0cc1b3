package vault

import (
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// Whatever an import accepts must be a session that can be exported and imported again.
func FuzzImport(f *testing.F) {
	seed := newFixture(f, "")
	seed.write(func(c command) {
		item, shared := c.define(value.NodeClass, "item", "a"), list(value.Tuple(c.root.Value()))
		c.connect(c.add(c.root, item, shared), c.add(c.root, item, list(shared)), true)
		w := c.g.NewWalker(c.define(value.WalkerClass, "w"))
		w.SetMeta(w.Meta.WithGrant(guest, graph.Read))
		c.Keep(&w.Element)
	})
	var export strings.Builder
	_, err := seed.Export(f.Context(), &export)
	seed.must(err)
	f.Add(export.String())
	f.Fuzz(func(t *testing.T, text string) {
		first, second := openFixture(t, ""), openFixture(t, "")
		if _, err := first.Import(t.Context(), "export", text, false); err != nil {
			return
		}
		var again strings.Builder
		_, err := first.Export(t.Context(), &again)
		first.must(err)
		_, err = second.Import(t.Context(), "export", again.String(), false)
		second.must(err)
	})
}
