// Package cloud is the names that programs import from jac_cloud, the server
// that they were written for. The session does that server's work here, so the
// names load, and only reaching for its database is an error.
package cloud

import (
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// Modules gives jac_cloud and its inner modules, under both spellings of "archetype".
func Modules() map[string]kit.Builder {
	empty := func(*kit.Thread, *value.Module) {}
	return map[string]kit.Builder{
		"jac_cloud": empty, "jac_cloud.core": empty, "jac_cloud.core.architype": buildAnchors, "jac_cloud.core.archetype": buildAnchors,
	}
}

func buildAnchors(_ *kit.Thread, m *value.Module) {
	for _, name := range []string{"NodeAnchor", "EdgeAnchor", "WalkerAnchor"} {
		kit.Export(m, kit.NewClass(m.Name+"."+name, func(c *value.Class) {
			collection := value.NewModule(name + ".Collection")
			collection.Missing = func(*kit.Thread, string) kit.Value {
				value.Raise(value.NotImplementedError, `%s is jac_cloud's MongoDB, which jsctl does not have; find nodes with graph_query("x : Type")`, collection.Name)
				return value.Unset
			}
			c.Define("Collection", collection.Value())
		}))
	}
}
