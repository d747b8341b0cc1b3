package value

// Object is a value written in Go. It must be a pointer, or else comparable:
// two Objects are the same if they are ==. Its methods for programs are the
// members of its class, special ones such as __enter__ too. The interfaces
// below are quicker ways to take part in the common operations.
type Object interface {
	Class() *Class
}

// Iterator gives values one at a time, and then Unset.
type Iterator interface {
	Next(t *Thread) Value
}

// PairIterator is an Iterator of tuples of two, which a loop that unpacks them can take apart. NextPair gives Unset at the end.
type PairIterator interface {
	NextPair(t *Thread) (first, second Value)
}

// Iterable is an Object that a loop can go through.
type Iterable interface {
	Iter(t *Thread) Iterator
}

// Sized is an Object with a length. It is false when empty.
type Sized interface {
	Len(t *Thread) int
}

// Truther is an Object that decides its own truth.
type Truther interface {
	Truth(t *Thread) bool
}

// Container is an Object that answers "in" without a search through its items.
type Container interface {
	Contains(t *Thread, item Value) bool
}

// Indexable is an Object with x[key]. The key may be a [*Slice].
type Indexable interface {
	GetItem(t *Thread, key Value) Value
}

// IndexSetter is an Object with x[key] = v, and with del x[key] when v is Unset.
type IndexSetter interface {
	SetItem(t *Thread, key, v Value)
}

// Attributed is an Object with attributes beside its class's members. Attr gives Unset for an unknown name.
type Attributed interface {
	Attr(t *Thread, name string) Value
}

// AttrSetter is an Object with x.name = v, and with del x.name when v is Unset.
type AttrSetter interface {
	SetAttr(t *Thread, name string, v Value)
}

// Operand is an Object that takes part in arithmetic and comparisons. It is
// the right operand when reflected. Unset means that it has no such operation.
type Operand interface {
	Binary(t *Thread, op Op, other Value, reflected bool) Value
}

// UnaryOperand is an Object with -x, +x or ~x. Unset means that it has no such operation.
type UnaryOperand interface {
	Unary(t *Thread, op Op) Value
}

// Hasher is an Object that hashes by content rather than identity.
type Hasher interface {
	Hash(t *Thread) uint64
}

// Callable is an Object that can be called, with arguments as [Call] takes them.
type Callable interface {
	Call(t *Thread, args []Value, names []string) Value
}

// Reprer is an Object with a printed form.
type Reprer interface {
	Repr(t *Thread) string
}

// Stringer is an Object whose str differs from its repr.
type Stringer interface {
	Str(t *Thread) string
}

// Storable is an Object that a session can keep, such as a date or a deque.
// Freeze names a way to make it again ("datetime.date") and gives the storable
// value to make it from; the run's importer is asked to thaw that pair.
type Storable interface {
	Freeze(t *Thread) (maker string, state Value)
}

// PlainMethod names the method by which an object of another language gives its [PlainForm], or NotImplemented.
const PlainMethod = HiddenPrefix + "plain"

// PlainForm gives the plain data that a foreign object amounts to, as an array does to a list, or Unset.
// Loosely, it may lose more, as when a record becomes a dictionary for a report.
func PlainForm(t *Thread, v Value, loosely bool) Value {
	if plain := CallSpecial(t, v, PlainMethod, Bool(loosely)); !plain.Same(NotImplemented) {
		return plain
	}
	return Unset
}

// Op is an operator.
type Op uint8

// The operators: arithmetic, then comparisons from OpEq, then unary ones from OpNeg.
const (
	OpAdd Op = iota
	OpSub
	OpMul
	OpDiv
	OpFloorDiv
	OpMod
	OpPow
	OpMatMul
	OpAnd
	OpOr
	OpXor
	OpShl
	OpShr

	OpEq
	OpNe
	OpLt
	OpLe
	OpGt
	OpGe
	OpIn
	OpNotIn
	OpIs
	OpIsNot

	OpNeg
	OpPos
	OpInvert
	OpNot
)

var opSymbols = [...]string{
	"+", "-", "*", "/", "//", "%", "**", "@", "&", "|", "^", "<<", ">>",
	"==", "!=", "<", "<=", ">", ">=", "in", "not in", "is", "is not",
	"-", "+", "~", "not",
}

func (op Op) String() string { return opSymbols[op] }

// IsComparison reports whether op is one of OpEq to OpIsNot.
func (op Op) IsComparison() bool { return OpEq <= op && op <= OpIsNot }
