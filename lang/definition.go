package lang

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/tree"
)

// Definition is a top-level node, edge, graph, walker or other archetype.
type Definition struct {
	Kind, Name string
	Source     string   // its text
	Fields     []string // declared and inherited
	Namespaces []string // of a classic walker
}

// Definitions lists the program's definitions in the order of the source.
func (p *Program) Definitions() []Definition {
	list := make([]Definition, len(p.syntax.Definitions))
	for i, d := range p.syntax.Definitions {
		list[i] = Definition{Kind: d.Kind, Name: d.Name, Source: d.Text(), Fields: d.Fields, Namespaces: d.Namespaces}
	}
	return list
}

func (p *Program) definition(kind, name string) (tree.Definition, bool) {
	for _, d := range slices.Backward(p.syntax.Definitions) {
		if d.Kind == kind && d.Name == name {
			return d, true
		}
	}
	return tree.Definition{}, false
}

// Define returns the program with more code, and the definitions in that code. Each
// takes the place of the one of its kind and name; the rest goes at the end of the main file.
// The name is what errors in the code call it.
func (p *Program) Define(name, code string) (*Program, []Definition, error) {
	options := p.bundle.options()
	options.fragment = true
	if strings.TrimSpace(p.bundle.Files[0].Text) == "" {
		options.Dialect = "" // an empty program has no dialect yet
	}
	addition, err := Compile(name, code, options)
	if err != nil {
		return nil, nil, err
	}
	var inCode, inProgram []edit
	var added []Definition
	for i, d := range addition.Definitions() {
		written := addition.syntax.Definitions[i]
		if written.File != addition.syntax.Main.File {
			continue
		}
		added = append(added, d)
		if old, ok := p.definition(d.Kind, d.Name); ok {
			inProgram, inCode = append(inProgram, edit{old, d.Source}), append(inCode, edit{written, ""})
		}
	}
	bundle := p.edited(inProgram)
	if rest := strings.TrimSpace(addition.edited(inCode).Files[0].Text); rest != "" {
		bundle.Files[0].Text = strings.TrimLeft(strings.TrimRight(bundle.Files[0].Text, "\n")+"\n\n", "\n") + rest + "\n"
	}
	bundle.Dialect = addition.Dialect()
	changed, err := Load(bundle)
	return changed, added, err
}

// Remove returns the program without one definition.
func (p *Program) Remove(kind, name string) (*Program, error) {
	d, ok := p.definition(kind, name)
	if !ok {
		return nil, fmt.Errorf("the program has no %s named %q", kind, name)
	}
	for ok { // removing one may uncover an earlier one that it replaced
		var err error
		if p, err = Load(p.edited([]edit{{d, ""}})); err != nil {
			return nil, err
		}
		d, ok = p.definition(kind, name)
	}
	return p, nil
}

// edit replaces the text of a definition.
type edit struct {
	old  tree.Definition
	text string
}

func (p *Program) edited(edits []edit) Bundle {
	bundle := p.Bundle()
	slices.SortFunc(edits, func(a, b edit) int { return int(b.old.Start - a.old.Start) })
	for _, e := range slices.CompactFunc(edits, func(a, b edit) bool { return a.old.Span == b.old.Span }) {
		file := &bundle.Files[bundle.find(e.old.File.Name)]
		file.Text = file.Text[:e.old.Start] + e.text + file.Text[e.old.End:]
	}
	return bundle
}
