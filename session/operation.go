package session

import (
	"slices"
	"strings"
	"sync"
)

// Operation is one row of the table: all that a command line, a help screen
// or a REST route needs to know about a command.
type Operation struct {
	Name    string   // the words that call it, such as "graph get"
	Aliases []string // other words that call it
	Topic   Topic
	Summary string // one line
	Help    string // what the summary leaves out; may be empty
	Example string // command lines without the program's name, one a line
	Level   Level
	Writes  bool // whether it may change the session
	Quiet   bool // a null result is not printed
	Params  []Param

	writesIf  string // the flag without which it only reads, if any
	permanent bool   // undo leaves it alone
	byLogin   bool   // its level applies to the master who logged in, not the acting one
	scratch   bool   // it runs in an empty session of its own, which sees a copy of the globals

	// run gives a *Result, or anything that appendJSON can write.
	run func(*call) (any, error)
}

// Level says who may call an operation.
type Level int

// The levels, from the most open to the least.
const (
	Public Level = iota // anyone, without logging in
	User                // any master
	Admin               // an administrator
	Local               // only where the session is, never through a server
)

func (l Level) String() string { return [...]string{"public", "user", "admin", "local"}[l] }

// Topic is the heading under which help lists an operation.
type Topic string

// The topics.
const (
	TopicRun     Topic = "Run code"
	TopicCode    Topic = "Manage code"
	TopicGraphs  Topic = "Work with graphs"
	TopicUsers   Topic = "Users and access"
	TopicMachine Topic = "Set up the machine"
	TopicSession Topic = "Session and shell"
)

// Topics returns the topics in the order that help shows them.
func Topics() []Topic {
	return []Topic{TopicRun, TopicCode, TopicGraphs, TopicUsers, TopicMachine, TopicSession}
}

// Param is a parameter of an operation, given as -name x or --name x.
type Param struct {
	Name      string
	Spellings []string // other names for it
	Help      string
	Type      Type
	Default   string // as it would be typed
	// OnTerminal, if set, is what a command line gives in place of Default when the result goes to a terminal.
	OnTerminal string
	Required   bool
	Bare       bool     // may be given without its name; an operation has one at most
	Choices    []string // the only values allowed, if any
	Complete   Completion
	Secret     bool // must stay out of history and logs

	// implied gives the value, if any, that the name of Request.Output stands for.
	implied func(output string) (string, bool)
	// sizeLimit bounds the file of a Code parameter, if it is above the limit on source.
	sizeLimit int64
}

// Type is the kind of value that a parameter takes.
type Type int

// The types of parameters.
const (
	Text Type = iota
	Bool      // true/false, yes/no, on/off, t/f, y/n or 1/0
	Int
	Dict // a JSON object, or @file at the command line
	List // a JSON array, or @file at the command line
	ID   // an object's id, or an alias of it
	Code // a file's path at the command line, and the text itself in JSON
)

func (t Type) String() string {
	return [...]string{"text", "bool", "int", "dict", "list", "id", "file"}[t]
}

// Completion says where the likely values of a parameter come from.
type Completion int

// The sources of completions. Each names the operation that lists the values.
const (
	CompleteNothing  Completion = iota
	CompleteFile                // paths
	CompleteAlias               // the keys of "alias list"
	CompleteWalker              // each "name" of "walker list"
	CompleteFields              // the "fields" of the named walker in "walker list -detailed true"
	CompleteMaster              // each "name" of "master list"
	CompleteAction              // "actions list"
	CompleteSetting             // "config index"
	CompleteRelation            // each word of the value, from "graph relations"
)

// groups lists the command groups. Each lives in a file of its own.
func groups() []func() []Operation {
	return []func() []Operation{
		jacOperations,
		promptOperations,
		walkerOperations,
		spawnOperations,
		sentinelOperations,
		architypeOperations,
		graphOperations,
		nodeOperations,
		exchangeOperations,
		queryOperations,
		aliasOperations,
		objectOperations,
		shareOperations,
		masterOperations,
		userOperations,
		globalOperations,
		configOperations,
		actionOperations,
		loggerOperations,
		undoOperations,
		maintenanceOperations,
		infoOperations,
	}
}

type operationTable struct {
	rows   []Operation
	byName map[string]*Operation
}

var (
	tableOnce  sync.Once
	builtTable operationTable
)

// table is not a sync.OnceValue, because handlers refer back to it.
func table() *operationTable {
	tableOnce.Do(func() {
		t := &builtTable
		for _, group := range groups() {
			t.rows = append(t.rows, group()...)
		}
		t.byName = make(map[string]*Operation, len(t.rows))
		for i := range t.rows {
			op := &t.rows[i]
			t.byName[op.Name] = op
			for _, alias := range op.Aliases {
				t.byName[alias] = op
			}
		}
	})
	return &builtTable
}

// Operations returns the table. The slices within its rows are shared, and must not be changed.
func Operations() []Operation { return slices.Clone(table().rows) }

// Lookup finds an operation by its name or one of its aliases.
func Lookup(name string) (Operation, bool) {
	if op := table().byName[name]; op != nil {
		return *op, true
	}
	return Operation{}, false
}

// Param finds a parameter by its name or one of its other spellings.
func (op Operation) Param(name string) (Param, bool) {
	for _, p := range op.Params {
		if p.Name == name || slices.Contains(p.Spellings, name) {
			return p, true
		}
	}
	return Param{}, false
}

// joinedName is the operation's name in a route or an action: "graph_get".
func joinedName(name string) string { return strings.ReplaceAll(name, " ", "_") }
