package session

import (
	"crypto/hmac"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/record"
)

// Variables carries the variables of "jac eval" from one call to the next. They are held as a
// node's fields are stored, with ids for nodes, edges and walkers, so they point into no
// transaction. A call that fails leaves them as they were. The zero value is empty.
type Variables struct {
	names   []string // "" for one that has been dropped
	data    []byte   // a value for each name
	session [16]byte // which session the ids in data belong to; zero if there are none
	// recipes holds, for what has no stored form but is safe to make again, the code that made it.
	recipes map[string]string
	// seal shows that a server wrote data for this master, since any id in it would be loaded.
	seal [16]byte
	// python holds the variables that are Python objects. They do not travel to a server.
	python map[string]*lang.KeptPython
}

// travelling is the form in which Variables go to a server and back.
type travelling struct {
	Names         []string
	Data          []byte
	Session, Seal [16]byte
	Recipes       map[string]string
}

// MarshalBinary implements encoding.BinaryMarshaler.
func (v *Variables) MarshalBinary() ([]byte, error) {
	return record.Marshal(travelling{v.names, v.data, v.session, v.seal, v.recipes})
}

// UnmarshalBinary implements encoding.BinaryUnmarshaler.
func (v *Variables) UnmarshalBinary(data []byte) error {
	var t travelling
	err := record.Unmarshal(data, &t)
	*v = Variables{t.Names, t.Data, t.Session, t.Recipes, t.Seal, nil}
	return err
}

func (c *call) sealOf(v *Variables) [16]byte {
	return c.tx.Secret(fmt.Sprintf("variables of %d: %s", c.login.ID, v.data))
}

// fits reports whether the variables came from this session, and from a server's own hand.
func (c *call) fits(v *Variables) bool {
	if c.req.Caller.Remote && len(v.data) > 0 {
		seal := c.sealOf(v)
		return hmac.Equal(v.seal[:], seal[:])
	}
	return v.session == [16]byte{} || v.session == c.tx.Secret("variables")
}

// without gives the variables less those that would hide new definitions.
func (v *Variables) without(hidden []string) *Variables {
	rest := &Variables{slices.Clone(v.names), v.data, v.session, maps.Clone(v.recipes), v.seal, maps.Clone(v.python)}
	for _, name := range hidden {
		if i := slices.Index(rest.names, name); i >= 0 {
			rest.names[i] = ""
		}
		delete(rest.recipes, name)
		delete(rest.python, name)
	}
	return rest
}

// dialect is the modern one if some variable is a module, a function or a Python object, which classic code cannot use.
func (v *Variables) dialect() lang.Dialect {
	if v != nil && len(v.recipes)+len(v.python) > 0 {
		return lang.Modern
	}
	return ""
}

// scope is Variables at work in one run.
type scope struct {
	*call
	run     *execution
	initial map[string]value.Value // the globals before the code ran
	carried Variables
}

// enterScope gives a run the request's variables.
func (c *call) enterScope(x *execution, at *graph.Node) (*scope, error) {
	s := &scope{call: c, run: x}
	if c.req.Variables == nil || c.within != nil {
		return s, nil
	}
	s.carried = *c.req.Variables
	if !c.fits(&s.carried) {
		c.warn("the session has been replaced, so the variables are gone")
		s.carried, *c.req.Variables = Variables{}, Variables{}
	}
	if err := x.Do(s.restore); err != nil {
		*c.req.Variables = Variables{}
		return nil, errors.Join(errors.New("the variables could not be restored, and are gone"), err)
	}
	for _, name := range slices.Sorted(maps.Keys(s.carried.recipes)) {
		if snippet, err := lang.ParseSnippet(typedName, s.carried.recipes[name], lang.Options{Dialect: x.Dialect()}); err == nil {
			_, _ = x.Eval(snippet, &at.Element, nil) // if it fails, the name is undefined, and says so when used
		}
	}
	s.initial = maps.Collect(x.Globals())
	return s, nil
}

func (s *scope) restore(t *value.Thread) {
	for i, v := range s.decodeValues(t, s.carried.data, len(s.carried.names)) {
		if name := s.carried.names[i]; name != "" {
			s.run.SetGlobal(name, v)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.carried.python)) {
		if v := s.carried.python[name].Value(t); v.IsSet() {
			s.run.SetGlobal(name, v)
		} else {
			s.warn("%s is gone, since the Python process that held it has ended", name)
			delete(s.carried.python, name) // from the caller's too, even if this call fails
		}
	}
}

// leave takes the variables that code has set, to be handed back if the transaction succeeds.
func (s *scope) leave(code string) error {
	if s.initial == nil {
		return nil
	}
	next := &Variables{recipes: map[string]string{}, python: map[string]*lang.KeptPython{}}
	s.variables = next
	var values []value.Value
	for name, v := range s.run.Globals() {
		before, existed := s.initial[name]
		switch recipe, unchanged := s.carried.recipes[name], existed && before.Same(v); {
		case !v.IsSet():
		case unchanged && recipe != "":
			next.recipes[name] = recipe
		case unchanged && s.carried.python[name] != nil:
			next.python[name] = s.carried.python[name]
		case !unchanged || slices.Contains(s.carried.names, name):
			next.names, values = append(next.names, name), append(values, v)
		}
	}
	return s.run.Do(func(t *value.Thread) { s.encode(t, next, values, code) })
}

// encode fills in next.data, and drops the variables that have no stored form.
func (s *scope) encode(t *value.Thread, next *Variables, values []value.Value, code string) {
	reach := func(e *graph.Element) {
		next.session = s.tx.Secret("variables")
		s.keepReached(e) // it may be connected by the next line
	}
	for {
		data, err := s.encodeValues(t, values, reach)
		refused, ok := errors.AsType[*record.UnstorableError](err)
		if !ok {
			if next.data = data; s.req.Caller.Remote {
				next.seal = s.sealOf(next)
			}
			return
		}
		i := refused.Index
		if name := next.names[i]; isRecipe(name, code) {
			next.recipes[name] = code
		} else if kept := lang.KeepPython(values[i]); kept != nil && !s.req.Caller.Remote {
			next.python[name] = kept
		} else {
			s.warn("%s lasts for this entry only: a value of type %s cannot be carried to the next", name, value.ClassOf(values[i]).Name)
		}
		next.names, values = slices.Delete(next.names, i, i+1), slices.Delete(values, i, i+1)
	}
}

// isRecipe reports whether code is one statement that only binds name to a function or an import.
func isRecipe(name, code string) bool {
	words := strings.Fields(strings.Replace(code, "=", " = ", 1))
	return !strings.Contains(strings.TrimRight(code, "; \t\n"), ";") && len(words) > 1 &&
		(strings.HasPrefix(words[0], "import") || len(words) > 2 && words[0] == name && strings.HasPrefix(words[2], "lambda"))
}
