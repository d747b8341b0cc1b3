package value

import "fmt"

// Limits bound what one run may use. They lie well above real use: they are
// there to turn a runaway program into a quick, clear error.
type Limits struct {
	SourceBytes    int // one file of code, or another that a command reads
	CodeNesting    int // brackets and blocks inside one another
	CallDepth      int // calls in progress
	Nesting        int // containers inside one another, when printed, compared or stored
	StringBytes    int // one string
	ListItems      int // one list, tuple, dictionary or set
	IntBits        int // one integer
	QueueItems     int // one walker's queue
	PatternSeconds int // one match of a regular expression
	HTTPSeconds    int // one request, to the last byte of its answer
	// MemoryMB bounds the whole process, so only its owner can enforce it. Zero leaves the size to the owner.
	MemoryMB int
}

// The most that the limits on recursion may be raised to. Past them, Go's own stack could overflow.
const (
	MostCodeNesting = 1000
	MostCallDepth   = 150_000
	MostNesting     = 100_000
)

// DefaultLimits returns the limits that hold unless the user raises them.
func DefaultLimits() Limits {
	return Limits{
		SourceBytes:    64 << 20,
		CodeNesting:    200,
		CallDepth:      20_000,
		Nesting:        2_000,
		StringBytes:    256 << 20,
		ListItems:      32_000_000,
		IntBits:        4_000_000,
		QueueItems:     32_000_000,
		PatternSeconds: 5,
		HTTPSeconds:    60,
	}
}

// RaiseLimit raises for a limit that was passed. The message has one %d for
// the limit's size, and name is what the user calls that limit.
func RaiseLimit(class *Class, message, name string, size int) {
	Raise(class, "%s", limitMessage(message, name, size))
}

func limitMessage(message, name string, size int) string {
	return fmt.Sprintf(message+" (raise the limit with -limits %s=N)", size, name)
}

const (
	tooManyItems = "a container would hold more than %d items"
	tooManyBits  = "an integer would have more than %d bits"
)

// CodeTooDeep is a front end's refusal of code that is nested past a limit.
func CodeTooDeep(limit int) string {
	return limitMessage("this code is nested more than %d deep", "code", limit)
}

// CheckInt raises unless an integer of that many bits may be made.
func (t *Thread) CheckInt(bits int) {
	if bits > t.Limits.IntBits {
		RaiseLimit(OverflowError, tooManyBits, "int", t.Limits.IntBits)
	}
}

// CheckString raises unless a string of that many bytes may be made.
func (t *Thread) CheckString(bytes int) {
	if uint(bytes) > uint(t.Limits.StringBytes) {
		RaiseLimit(MemoryError, "a string would be longer than %d bytes", "string", t.Limits.StringBytes)
	}
}

// CheckItems raises unless a container of that many items may be made.
func (t *Thread) CheckItems(items int) {
	if uint(items) > uint(t.Limits.ListItems) {
		RaiseLimit(MemoryError, tooManyItems, "items", t.Limits.ListItems)
	}
}
