package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"
)

// growth is a program that can be written at any size, with the answer that it prints.
type growth struct {
	name    string
	size    int
	program func(size int) (source string, answer int)
}

// linear is the goal for ten times the work.
var linear = goal{cost: 13, memory: 11}

const aTenth = "a tenth of the size"

func scalingBenchmarks(*lab) (list []benchmark) {
	for _, g := range []growth{
		{"build", 1_000_000, buildTree},
		{"walk", 1_000_000, walkTree},
		{"delete", 1_000_000, deleteTree},
		{"parse", 20_000, manyFunctions},
		{"parse.classic", 20_000, manyWalkers},
	} {
		list = append(list, benchmark{name: "scale-" + g.name, against: aTenth, goal: linear, measure: g.measure})
	}
	return list
}

func (g growth) measure(l *lab) (large, small sample, err error) {
	var commands [2][]string
	var answers [2]string
	for i, size := range [...]int{g.size, g.size / 10} {
		source, answer := g.program(size)
		path := l.path(fmt.Sprintf("%s%d.jac", g.name, size))
		if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
			return large, small, err
		}
		commands[i], answers[i] = l.jacRun(path), strconv.Itoa(answer)
	}
	if large, small, err = l.pair(l.runs, commands[0], commands[1]); err != nil {
		return large, small, err
	}
	if err := large.expect(answers[0]); err != nil {
		return large, small, err
	}
	return large, small, small.expect(answers[1])
}

// onTree is a program that builds a tree of that many nodes, and then runs the statements.
func onTree(size int, statements string) string {
	return fmt.Sprintf(`node Twig { has n: int; }
walker Count {
    has seen: int = 0;
    can step with Twig entry { self.seen += 1; visit [-->]; }
}
with entry {
    twigs = [Twig(n=i) for i in range(%d)];
    for i in range(1, len(twigs)) { twigs[(i - 1) // 3] ++> twigs[i]; }
    %s
}
`, size, statements)
}

func buildTree(size int) (string, int) { return onTree(size, "print(len(twigs));"), size }

func walkTree(size int) (string, int) {
	return onTree(size, "print(sum([(twigs[0] spawn Count()).seen for _ in range(10)]));"), 10 * size
}

func deleteTree(size int) (string, int) {
	return onTree(size, "for twig in twigs[1:] { del twig; } print((twigs[0] spawn Count()).seen);"), 1
}

func manyFunctions(size int) (string, int) {
	var b strings.Builder
	for i := range size {
		fmt.Fprintf(&b, "def f%d(n: int) -> int {\n    if n > 0 { return n + %[1]d; }\n    return len([k * 2 for k in range(n)]);\n}\n", i)
	}
	fmt.Fprintf(&b, "with entry { print(f%d(1)); }\n", size-1)
	return b.String(), size
}

func manyWalkers(size int) (string, int) {
	var b strings.Builder
	for i := range size {
		fmt.Fprintf(&b, "walker w%d {\n    has anchor n = 1;\n    if (n > 0): n += %[1]d;\n    take -->;\n}\n", i)
	}
	fmt.Fprintf(&b, "walker init { std.out(spawn here walker::w%d); }\n", size-1)
	return b.String(), size
}
