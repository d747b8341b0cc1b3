package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/session"
)

const (
	debugPrompt = "(debug) "
	listReach   = 4 // the lines that "list" shows on each side
)

var errAbandoned = errors.New("the walk was abandoned, and nothing has changed")

// pace says how far a walk may go before the debugger stops it. Breakpoints stop it at any pace.
type pace int

const (
	stopped pace = iota
	toLine       // that is in at most debugger.depth calls
	toPlace
	toEnd
)

// breakpoint is a type of node or edge, or a line of a file or of any file.
type breakpoint struct {
	placeType, file string
	line            int
}

func (b breakpoint) String() string {
	switch {
	case b.placeType != "":
		return "type " + b.placeType
	case b.file != "":
		return fmt.Sprintf("%s:%d", b.file, b.line)
	}
	return fmt.Sprintf("line %d", b.line)
}

func (b breakpoint) holds(stop *session.Stop) bool {
	if b.placeType != "" {
		return stop.Arriving() && stop.StandsOn(b.placeType)
	}
	file, line := stop.Line()
	return line == b.line && stop.StartsLine() && (b.file == "" || b.file == file || b.file == filepath.Base(file))
}

// debugger is the prompt of "walker debug". Its breakpoints belong to the shell, and last from walk to walk.
type debugger struct {
	*Shell
	ctx    context.Context
	stop   *session.Stop
	pace   pace
	depth  int
	repeat string // what an empty line does
}

type debugCommand struct {
	name, short, argument, help string
	run                         func(d *debugger, argument string) error
}

func debugCommands() []debugCommand {
	resume := func(p pace) func(*debugger, string) error {
		return func(d *debugger, _ string) error { d.pace = p; return nil }
	}
	within := func(depth func(now int) int) func(*debugger, string) error {
		return func(d *debugger, _ string) error {
			if d.pace, d.depth = toLine, depth(d.stop.Depth()); d.stop.Arriving() {
				d.depth++ // the abilities that fire here are calls
			}
			return nil
		}
	}
	return []debugCommand{
		{"step", "s", "", "go on to the next node", resume(toPlace)},
		{"next", "n", "", "go on to the next line, over any call", within(func(now int) int { return now })},
		{"into", "i", "", "go on to the next line, inside a call too", within(func(int) int { return math.MaxInt32 })},
		{"out", "o", "", "go on until this call has returned", within(func(now int) int { return now - 1 })},
		{"continue", "c", "", "go on to a breakpoint, or to the end", resume(toEnd)},
		{"break", "b", "[TYPE|LINE|FILE:LINE]", "set a breakpoint, or list them", (*debugger).setBreakpoint},
		{"delete", "d", "[NUMBER]", "remove a breakpoint, or all", (*debugger).deleteBreakpoint},
		{"queue", "", "", "show where the walker will go", (*debugger).showQueue},
		{"look", "", "", "show the node's fields and edges", (*debugger).showPlace},
		{"vars", "", "", "show the walker's fields and the local variables", (*debugger).showVariables},
		{"stack", "bt", "", "show the calls in progress", (*debugger).showCalls},
		{"list", "l", "", "show the source around this statement", (*debugger).showSource},
		{"print", "p", "JAC", "run Jac here, as any other line does", (*debugger).evaluate},
		{"quit", "q", "", "abandon the walk and change nothing", func(*debugger, string) error { return errAbandoned }},
		{"help", "h", "", "show this list", (*debugger).showHelp},
	}
}

func (s *Shell) newDebugger(ctx context.Context) session.Debugger {
	d := &debugger{Shell: s, ctx: ctx, pace: toPlace, repeat: "step"}
	return d.consider
}

// consider is called at each node and each statement, and returns when the walk may go on.
func (d *debugger) consider(stop *session.Stop) error {
	hit := slices.IndexFunc(d.breakpoints, func(b breakpoint) bool { return b.holds(stop) })
	if hit < 0 && !d.reached(stop) {
		return nil
	}
	d.stop, d.debugging, d.pace = stop, stop, stopped
	defer func() { d.debugging = nil }()
	defer d.console.pauseProgress()()
	d.announce(hit)
	for d.pace == stopped {
		line, err := d.console.readQuietly(d.ctx, d.console.paint(bold, debugPrompt))
		switch {
		case errors.Is(err, ErrInterrupted) && d.ctx.Err() == nil:
			continue
		case err == io.EOF:
			return errAbandoned
		case err != nil:
			return err
		}
		if err := d.obey(strings.TrimSpace(line)); errors.Is(err, errAbandoned) || d.ctx.Err() != nil {
			return errAbandoned
		} else if err != nil {
			d.console.Report(err)
		}
	}
	return nil
}

// reached reports whether the walk has gone as far as the last command asked.
func (d *debugger) reached(stop *session.Stop) bool {
	if d.pace == toLine {
		return stop.Depth() <= d.depth && (stop.Arriving() || stop.StartsLine())
	}
	return d.pace == toPlace && stop.Arriving()
}

func (d *debugger) announce(hit int) {
	heading := d.stop.Heading()
	if hit >= 0 {
		heading += fmt.Sprintf(" (breakpoint %d)", hit+1)
	}
	d.console.freshLine()
	d.console.Printf("%s\n", d.console.paint(yellow, harmless("> "+heading)))
	d.listLines(0)
}

func (d *debugger) obey(line string) error {
	if line == "" {
		line = d.repeat
	} else if editor, editing := d.console.lines.(*editor); editing && d.worthKeeping(line) {
		editor.remember(line)
	}
	word, argument, _ := strings.Cut(line, " ")
	argument = strings.TrimSpace(argument)
	for _, command := range debugCommands() {
		named := word == command.name || word == command.short || word == "exit" && command.name == "quit"
		if named && (argument == "" || command.argument != "" && !strings.HasPrefix(argument, "=")) {
			err := command.run(d, argument)
			if d.pace != stopped {
				d.repeat = word
			}
			return err
		}
	}
	return d.evaluate(line)
}

func (d *debugger) evaluate(code string) error {
	code, err := readRest(d.ctx, d.console.lines, code, true)
	if err != nil {
		return err
	}
	text, err := d.stop.Eval(code)
	if text != "" {
		d.print(text + "\n")
	}
	return err
}

func (d *debugger) print(text string) { d.console.Printf("%s", harmless(text)) }

func (d *debugger) setBreakpoint(where string) error {
	if where == "" {
		for i, b := range d.breakpoints {
			d.print(fmt.Sprintf("%4d  %s\n", i+1, b))
		}
		if len(d.breakpoints) == 0 {
			d.print("no breakpoints\n")
		}
		return nil
	}
	colon := strings.LastIndexByte(where, ':')
	b := breakpoint{file: where[:max(colon, 0)]}
	var err error
	if b.line, err = strconv.Atoi(where[colon+1:]); err == nil {
		b.file, err = d.stop.FindLine(b.file, b.line)
	} else {
		b = breakpoint{placeType: where[colon+1:]}
		err = d.stop.FindType(b.placeType)
	}
	if err != nil {
		return err
	}
	if !slices.Contains(d.breakpoints, b) {
		d.breakpoints = append(d.breakpoints, b)
	}
	d.print(fmt.Sprintf("breakpoint %d at %s\n", slices.Index(d.breakpoints, b)+1, b))
	return nil
}

func (d *debugger) deleteBreakpoint(number string) error {
	if number == "" {
		d.breakpoints = nil
		return nil
	}
	n, err := strconv.Atoi(number)
	if err != nil || n < 1 || n > len(d.breakpoints) {
		return fmt.Errorf("there is no breakpoint %s; \"break\" lists them", number)
	}
	d.breakpoints = slices.Delete(d.breakpoints, n-1, n)
	return nil
}

func (d *debugger) showQueue(string) error {
	first, length := d.stop.Queue(edgesShown)
	d.printNumbered(first, length, "the queue is empty")
	return nil
}

// printNumbered shows the first items of a list, and counts the rest.
func (d *debugger) printNumbered(first []string, length int, ifEmpty string) {
	for i, title := range first {
		d.print(fmt.Sprintf("%4d  %s\n", i+1, title))
	}
	if length == 0 {
		d.print(ifEmpty + "\n")
	} else if length > len(first) {
		d.print(fmt.Sprintf("      and %d more\n", length-len(first)))
	}
}

func (d *debugger) showPlace(string) error {
	d.print(describeView(d.stop.Look(edgesShown), false))
	return nil
}

func (d *debugger) showVariables(string) error {
	var text strings.Builder
	describeFields(&text, d.stop.Variables())
	if text.Len() == 0 {
		text.WriteString("no variables\n")
	}
	d.print(text.String())
	return nil
}

func (d *debugger) showCalls(string) error {
	calls := d.stop.Calls()
	d.printNumbered(calls[:min(len(calls), edgesShown)], len(calls), "no call is in progress")
	return nil
}

func (d *debugger) showSource(string) error {
	if d.stop.Arriving() {
		return errors.New(`no statement has begun at this node; "next" goes to the first`)
	}
	d.listLines(listReach)
	return nil
}

func (d *debugger) listLines(reach int) {
	_, current := d.stop.Line()
	for number := current - reach; current > 0 && number <= current+reach; number++ {
		mark := "  "
		if number == current && reach > 0 {
			mark = "=>"
		}
		if text, ok := d.stop.Source(number); ok {
			d.print(strings.TrimRight(fmt.Sprintf("%s%3d | %s", mark, number, text), " ") + "\n")
		}
	}
}

func (d *debugger) showHelp(string) error {
	for _, c := range debugCommands() {
		names := strings.TrimSuffix(c.name+", "+c.short, ", ")
		d.print(fmt.Sprintf("  %-32s %s\n", names+" "+c.argument, c.help))
	}
	d.print("Any other line is Jac. An empty line repeats the last command that went on.\n")
	return nil
}
