package tree

import (
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Stmt is a statement.
type Stmt interface {
	Node
	stmt()
}

// Do evaluates X and drops its value.
type Do struct {
	source.Span
	X Expr
}

// Assign is Target = Value. A target is a [Name], [Global], [Attr], [Index] or [Display].
type Assign struct {
	source.Span
	Target, Value Expr
}

// Update is Target Op= Value. It evaluates the parts of Target once.
type Update struct {
	source.Span
	Target, Value Expr
	Op            value.Op
	// InPlace lets a list or a set change itself, as in Python. Otherwise it is Target = Target Op Value.
	InPlace bool
}

// Delete unbinds a variable, or removes an attribute or an item.
type Delete struct {
	source.Span
	Target Expr
	// Then, if set, is given the value that was there.
	Then func(t *value.Thread, removed value.Value)
}

// If runs Then or Else.
type If struct {
	source.Span
	Test       Expr
	Then, Else []Stmt
}

// While loops. Step runs after each round, also one cut short by a continue; Else runs unless it breaks.
type While struct {
	source.Span
	Test             Expr
	Body, Step, Else []Stmt
}

// For loops over Iter. Else runs unless it breaks.
type For struct {
	source.Span
	Target, Iter Expr
	Body, Else   []Stmt
}

// Break leaves the innermost loop.
type Break struct{ source.Span }

// Continue goes on with the innermost loop's next round.
type Continue struct{ source.Span }

// Block is statements that a [Leave] can jump to the end of.
type Block struct {
	source.Span
	Body []Stmt
}

// Leave jumps to the end of a block that encloses it in the same function.
type Leave struct {
	source.Span
	Block *Block
}

// Return ends the function with X, or with None if that is nil.
type Return struct {
	source.Span
	X Expr
}

// Raise throws X, an exception or its class. With no X it throws the one being handled.
type Raise struct {
	source.Span
	X, Cause Expr
}

// Try is Python's try statement.
type Try struct {
	source.Span
	Body          []Stmt
	Handlers      []Handler
	Else, Finally []Stmt
}

// Handler is one except clause. While it runs, [value.Thread.Handling] has the exception and its trace.
type Handler struct {
	Type   Expr // nil catches all
	Target Expr // may be nil
	Body   []Stmt
}

// Assert raises AssertionError if Test is false, and notes the values in Test.
type Assert struct {
	source.Span
	Test, Message Expr
}

// Entry is a top-level block of the main file that runs only when the program is
// started, and not when it is loaded for one of its walkers or tests.
type Entry struct {
	source.Span
	Body []Stmt
}

// ImportAll makes each public variable of the module From a global of this one.
type ImportAll struct {
	source.Span
	From Expr
}

func (*Do) stmt()        {}
func (*Assign) stmt()    {}
func (*Update) stmt()    {}
func (*Delete) stmt()    {}
func (*If) stmt()        {}
func (*While) stmt()     {}
func (*For) stmt()       {}
func (*Break) stmt()     {}
func (*Continue) stmt()  {}
func (*Block) stmt()     {}
func (*Leave) stmt()     {}
func (*Return) stmt()    {}
func (*Raise) stmt()     {}
func (*Try) stmt()       {}
func (*Assert) stmt()    {}
func (*Entry) stmt()     {}
func (*ImportAll) stmt() {}
