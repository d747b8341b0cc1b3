package session

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/session/internal/vault"
)

const (
	sentinels vault.Table[sentinel] = "sentinel"
	// sources holds each sentinel's files, apart, so that a program that is compiled already is not read.
	sources     vault.Table[lang.Bundle] = "source"
	definitions vault.Table[definition]  = "architype"
)

const walkerKind = "walker"

// sentinel is a registered program.
type sentinel struct {
	identity    `msgpack:",inline"`
	Version     string     `msgpack:"version"`
	Dialect     string     `msgpack:"dialect"`
	Signature   string     `msgpack:"signature"`
	Sealed      bool       `msgpack:"sealed"`           // as in runnable
	Folder      string     `msgpack:"folder,omitempty"` // likewise
	Definitions []vault.ID `msgpack:"architypes"`       // in the order of the source
}

// definition gives an id and permissions to one definition in a sentinel's source.
type definition struct {
	identity `msgpack:",inline"`
	Sentinel vault.ID `msgpack:"sentinel"`
}

func (c *call) sentinelNamed(owner *master, name string) *sentinel {
	for _, s := range records(c, sentinels, owner.ID) {
		if s.Name == name {
			return s
		}
	}
	return nil
}

func (s *sentinel) save(c *call)         { sentinels.PutID(c.tx, s.ID, *s) }
func (s *sentinel) title(c *call) string { return s.titleAs(c, "sentinel") }
func (s *sentinel) alias() string        { return "sentinel:" + s.Name }

func (s *sentinel) setMeta(c *call, meta *graph.Meta) {
	s.takeAccess(meta)
	s.save(c)
}

func (s *sentinel) describe(c *call, detailed bool) object {
	o := object{{"version", nil}}
	if s.Version != "" {
		o[0].value = s.Version
	}
	o = append(o, s.describeAs(c, "sentinel", detailed)...).with("code_sig", s.Signature)
	if detailed {
		o = o.with("dialect", s.Dialect).with("arch_ids", jids(c, s.definitions(c)))
	}
	return o
}

func (s *sentinel) bundle(c *call) lang.Bundle {
	bundle, _ := sources.GetID(c.tx, s.ID)
	return bundle
}

// code returns the sentinel's program, compiling it if this process has not yet.
func (s *sentinel) code(c *call) (code runnable, err error) {
	code = runnable{
		Program: c.session.programs.get(s.Signature), author: cmp.Or(c.master(s.Owner), c.me),
		sealed: s.Sealed, folder: s.Folder, sentinel: s.ID, signature: s.Signature,
	}
	if code.Program == nil {
		if code.Program, err = lang.Load(s.bundle(c)); err != nil {
			return code, fmt.Errorf("the code of sentinel %q no longer compiles:\n%w", s.Name, err)
		}
		c.session.programs.put(s.Signature, code.Program)
	}
	return code, nil
}

func (s *sentinel) definitions(c *call) (list []*definition) {
	for _, id := range s.Definitions {
		if d, ok := definitions.GetID(c.tx, id); ok {
			list = append(list, &d)
		}
	}
	return list
}

// replaceCode gives the sentinel a new program, whose globals start from their first values.
func (s *sentinel) replaceCode(c *call, program *lang.Program, folder string, sealed bool) {
	s.Folder = folder
	s.setCode(c, program, sealed)
	changedGlobals.DeleteID(c.tx, s.ID)
}

// setCode changes the program. A definition whose kind and name stay keeps its id.
func (s *sentinel) setCode(c *call, program *lang.Program, sealed bool) {
	defer c.asOwner(s)()
	bundle := program.Bundle()
	s.Version, s.Dialect, s.Signature, s.Sealed = program.Version(), string(bundle.Dialect), signature(bundle), sealed
	sources.PutID(c.tx, s.ID, bundle)
	c.session.programs.put(s.Signature, program)

	type key struct{ kind, name string }
	old, placed := map[key]*definition{}, map[key]bool{}
	for _, d := range s.definitions(c) {
		old[key{d.Kind, d.Name}] = d
	}
	var current []*definition
	s.Definitions = nil
	for _, written := range program.Definitions() {
		k := key{written.Kind, written.Name}
		if placed[k] {
			continue
		}
		d := old[k]
		if d == nil {
			d = &definition{identity: c.newIdentity(vault.Architype, k.kind, k.name), Sentinel: s.ID}
			d.Everyone = s.Everyone
			definitions.PutID(c.tx, d.ID, *d)
		}
		delete(old, k)
		placed[k], current, s.Definitions = true, append(current, d), append(s.Definitions, d.ID)
	}
	for _, d := range old {
		d.delete(c, s)
	}
	s.save(c)
	s.setAliases(c, current)
}

func (s *sentinel) setAliases(c *call, list []*definition) {
	c.pointAlias(s.alias(), s.ID)
	for _, walkers := range []bool{true, false} {
		for _, d := range list {
			if (d.Kind == walkerKind) == walkers {
				c.pointAlias(d.alias(s), d.ID)
			}
		}
	}
}

// publish sets what everyone may do with the sentinel and its definitions.
func (s *sentinel) publish(c *call, level graph.Level) {
	c.setEveryone(s, level)
	for _, d := range s.definitions(c) {
		c.setEveryone(d, level)
	}
}

func (s *sentinel) rename(c *call, name string) error {
	defer c.asOwner(s)()
	if c.sentinelNamed(c.me, name) != nil {
		return fmt.Errorf("%s already has a sentinel named %q", c.me.Name, name)
	}
	list := s.definitions(c)
	c.dropAlias(s.alias(), s.ID)
	for _, d := range list {
		c.dropAlias(d.alias(s), d.ID)
	}
	s.Name = name
	s.save(c)
	s.setAliases(c, list)
	return nil
}

func (s *sentinel) delete(c *call) {
	defer c.asOwner(s)()
	for _, d := range s.definitions(c) {
		d.delete(c, s)
	}
	c.dropAlias(s.alias(), s.ID)
	if c.activeSentinelID(c.me) == s.ID {
		c.activateSentinel(0, false)
	}
	if c.globalSentinelID() == s.ID {
		globals.Delete(c.tx, vault.Shared, globalSentinelName)
	}
	sources.DeleteID(c.tx, s.ID)
	changedGlobals.DeleteID(c.tx, s.ID)
	sentinels.DeleteID(c.tx, s.ID)
}

func (d *definition) title(c *call) string { return d.titleAs(c, "architype") }

func (d *definition) alias(s *sentinel) string {
	if d.Kind == walkerKind {
		return s.Name + ":walker:" + d.Name
	}
	return s.Name + ":architype:" + d.Name
}

func (d *definition) setMeta(c *call, meta *graph.Meta) {
	d.takeAccess(meta)
	definitions.PutID(c.tx, d.ID, *d)
}

func (d *definition) describe(c *call, detailed bool) object {
	o := d.describeAs(c, "architype", detailed)
	if !detailed {
		return o
	}
	written, _, _ := c.written(d.Sentinel, d.Kind, d.Name)
	return o.with("j_parent", c.jid(d.Sentinel)).with("fields", slices.Clone(written.Fields))
}

func (d *definition) delete(c *call, s *sentinel) {
	c.dropAlias(d.alias(s), d.ID)
	definitions.DeleteID(c.tx, d.ID)
}

// written finds a definition in a sentinel's source. It does not check access.
func (c *call) written(snt vault.ID, kind, name string) (lang.Definition, runnable, error) {
	s, ok := c.load(snt).(*sentinel)
	if !ok {
		return lang.Definition{}, runnable{}, fmt.Errorf("the sentinel that defined %s %q has been deleted", kind, name)
	}
	code, err := s.code(c)
	if err != nil {
		return lang.Definition{}, code, err
	}
	d, ok := findDefinition(code.Program, kind, name)
	if !ok {
		return d, code, fmt.Errorf("sentinel %q no longer defines %s %q", s.Name, kind, name)
	}
	return d, code, nil
}
