package tree

import (
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Node is any part of the tree. Its span is what an error there underlines.
type Node interface {
	At() source.Span
}

// Expr is an expression.
type Expr interface {
	Node
	expr()
}

// Const is a value that is known already. It must be immutable.
type Const struct {
	source.Span
	Value value.Value
}

// Name is a variable, found by Python's rules: assigned in this function, else
// in an enclosing one, else global, else built in.
type Name struct {
	source.Span
	Name string
}

// Global is a variable of the module, whatever the locals are called.
type Global struct {
	source.Span
	Name string
}

// Attr is X.Name.
type Attr struct {
	source.Span
	X    Expr
	Name string
	// Rules, if set, stand in for Python's whenever X is not an instance that has Name as a declared field.
	Rules *AttrRules
}

// AttrRules is a dialect's own meaning of x.name.
type AttrRules struct {
	Get func(t *value.Thread, x value.Value, name string) value.Value
	// Set removes the attribute if v is Unset. It is asked for every removal.
	Set func(t *value.Thread, x value.Value, name string, v value.Value)
}

// Index is X[Key].
type Index struct {
	source.Span
	X, Key Expr
}

// Slice is the key Start:Stop:Step. Any part may be nil.
type Slice struct {
	source.Span
	Start, Stop, Step Expr
}

// Unary is Op X.
type Unary struct {
	source.Span
	Op value.Op
	X  Expr
}

// Binary is X Op Y, for arithmetic and for one comparison.
type Binary struct {
	source.Span
	Op   value.Op
	X, Y Expr
}

// Logical is "X and Y" or "X or Y". It stops early and gives an operand.
type Logical struct {
	source.Span
	IsOr bool
	X, Y Expr
}

// Cond is "Then if Test else Else".
type Cond struct {
	source.Span
	Test, Then, Else Expr
}

// IsA tells whether X is an instance of Type, a class or a tuple of classes.
type IsA struct {
	source.Span
	X, Type Expr
}

// Call is Func(Args).
type Call struct {
	source.Span
	Func Expr
	Args []Arg
}

// Arg is one argument of a call. Value may be a [Spread].
type Arg struct {
	Name  string // "" if it is positional
	Value Expr
}

// Spread is *X in a call, a display or a target, or **X in a call.
type Spread struct {
	source.Span
	X       Expr
	Mapping bool
}

// IsSpread reports whether x is a [Spread].
func IsSpread(x Expr) bool {
	_, ok := x.(*Spread)
	return ok
}

// Native calls a Go function on the values of Args. It must not keep the slice.
type Native struct {
	source.Span
	Name string // for listings
	Func value.BuiltinFunc
	Args []Expr
	// Truncates promises that Func takes one argument and makes a float an int, so that on a quotient it is integer division.
	Truncates bool
}

// Collection is which container a display or a comprehension makes.
type Collection uint8

// The collections.
const (
	ListOf Collection = iota
	TupleOf
	SetOf
	DictOf
	GeneratorOf
)

// Display is a list, tuple or set written out. As a target it unpacks.
type Display struct {
	source.Span
	Of    Collection
	Items []Expr
}

// Dict is a dictionary written out.
type Dict struct {
	source.Span
	Entries []DictEntry
}

// DictEntry is Key: Value, or **Value if Key is nil.
type DictEntry struct{ Key, Value Expr }

// Comprehension makes a list, set, dictionary or generator. Its targets are its own variables.
type Comprehension struct {
	source.Span
	Of         Collection
	Key, Value Expr // Key is for a dictionary
	Clauses    []Clause
}

// Clause is "for Target in Iter if Tests...".
type Clause struct {
	Target, Iter Expr
	Tests        []Expr
}

// Format joins the text of its parts, as an f-string does.
type Format struct {
	source.Span
	Parts []FormatPart
}

// FormatPart is {X!Conversion:Spec}. Literal text is a Const.
type FormatPart struct {
	X          Expr
	Conversion byte // 0, 'r', 's' or 'a'
	Spec       Expr // may be nil
}

// Let assigns Value to Target and gives it.
type Let struct {
	source.Span
	Target, Value Expr
}

// Seq runs statements and then gives Result. They must not jump out of it.
type Seq struct {
	source.Span
	Stmts  []Stmt
	Result Expr
}

// Yield hands X, or with From each item of X, to the caller of a generator.
type Yield struct {
	source.Span
	X    Expr
	From bool
}

// Import runs a module unless that has begun already, and gives it.
type Import struct {
	source.Span
	Module *Module
}

// Func makes a function. It is a generator if its body has a [Yield].
type Func struct {
	source.Span
	Name    string // as traces show it: "total", "Cart.total"
	Params  []Param
	Returns string // the result's type, as written
	Body    []Stmt
	// Globals and Nonlocals are the names that assignment does not make local.
	Globals, Nonlocals []string
	// Owner, if set, names a parameter whose instance lends its attributes as variables:
	// a name that is not a set local is read from it, or written to it, if it has that attribute.
	Owner    string
	Doc, Sem string
	Abstract bool
}

// Param is a parameter. Its Default, if any, is evaluated when the function is made.
type Param struct {
	value.Param
	Default Expr
}

// Class makes a class. Functions within it see it as the variable "__class__".
type Class struct {
	source.Span
	Name   string
	Label  string // what its instances are stored as, if not Name
	Kind   value.ClassKind
	Bases  []Expr
	Fields []Field
	// Flat says that Fields has the inherited ones too, in the order wanted.
	Flat bool
	// Body runs in a scope of its own, and the variables that it sets become members.
	Body []Stmt
	// Abilities fire in walks. Each that has a name is a member too.
	Abilities []Ability
	Policy    *value.WalkPolicy
	Doc, Sem  string
}

// Field is a declared field. Its value.Field has no Default yet.
type Field struct {
	value.Field
	// Default, if any, is evaluated for each new instance, which it sees as the variable [FieldOwner].
	Default Expr
	// Lends lets Default read the instance's attributes as variables, as with [Func.Owner].
	Lends bool
}

// FieldOwner is the variable that holds the new instance in a field's default.
const FieldOwner = "%owner"

// Ability is a [value.Ability] to be made. Func has its three parameters.
type Ability struct {
	Name    string
	Event   value.Event
	Trigger Expr // may be nil; evaluated at first need
	Func    *Func
}

func (*Const) expr()         {}
func (*Name) expr()          {}
func (*Global) expr()        {}
func (*Attr) expr()          {}
func (*Index) expr()         {}
func (*Slice) expr()         {}
func (*Unary) expr()         {}
func (*Binary) expr()        {}
func (*Logical) expr()       {}
func (*Cond) expr()          {}
func (*IsA) expr()           {}
func (*Call) expr()          {}
func (*Spread) expr()        {}
func (*Native) expr()        {}
func (*Display) expr()       {}
func (*Dict) expr()          {}
func (*Comprehension) expr() {}
func (*Format) expr()        {}
func (*Let) expr()           {}
func (*Seq) expr()           {}
func (*Yield) expr()         {}
func (*Import) expr()        {}
func (*Func) expr()          {}
func (*Class) expr()         {}
