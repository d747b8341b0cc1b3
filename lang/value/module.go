package value

// Module is a named set of global variables.
type Module struct {
	Name string
	File string // "" if it is written in Go
	// Missing, if set, is asked for an attribute that the module lacks. It may give Unset.
	Missing func(t *Thread, name string) Value

	cells map[string]*Cell
	order []string
	self  Value
}

// ModuleClass is the class of modules.
var ModuleClass = NewBuiltinClass("module", nil)

// NewModule returns a module with no variables.
func NewModule(name string) *Module {
	m := &Module{Name: name, cells: map[string]*Cell{}}
	m.self = Wrap(m)
	return m
}

// Value returns the module as a Value.
func (m *Module) Value() Value { return m.self }

// Class implements [Object].
func (m *Module) Class() *Class { return ModuleClass }

// Cell returns the variable of that name, which it makes, unset, if need be.
func (m *Module) Cell(name string) *Cell {
	cell := m.cells[name]
	if cell == nil {
		cell = new(Cell)
		m.cells[name], m.order = cell, append(m.order, name)
	}
	return cell
}

// Get returns a variable's value, or Unset.
func (m *Module) Get(name string) Value {
	if cell := m.cells[name]; cell != nil {
		return cell.V
	}
	return Unset
}

// Define sets a variable.
func (m *Module) Define(name string, v Value) { m.Cell(name).V = v }

// Func defines a function written in Go. The signature is as [NewBuiltin] takes it.
func (m *Module) Func(signature string, fn BuiltinFunc) {
	b := NewBuiltin(signature, fn)
	m.Define(b.Name, b.Value())
}

// Names returns the names of the variables that are set.
func (m *Module) Names() []string {
	var names []string
	for _, name := range m.order {
		if m.cells[name].V.IsSet() {
			names = append(names, name)
		}
	}
	return names
}

// Clear unsets every variable. Compiled code that holds their cells stays valid.
func (m *Module) Clear() {
	for _, cell := range m.cells {
		cell.V = Unset
	}
}

// Attr implements [Attributed].
func (m *Module) Attr(t *Thread, name string) Value {
	switch v := m.Get(name); {
	case v.IsSet():
		return v
	case name == "__name__":
		return Str(m.Name)
	case m.Missing != nil:
		return m.Missing(t, name)
	}
	return Unset
}

// SetAttr implements [AttrSetter].
func (m *Module) SetAttr(_ *Thread, name string, v Value) { m.Define(name, v) }

// Repr implements [Reprer].
func (m *Module) Repr(*Thread) string { return "<module '" + m.Name + "'>" }
