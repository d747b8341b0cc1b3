package main

import (
	"os"
	"strings"
)

// programGoals are the goals of the workloads that must do better than keep up with Python.
var programGoals = map[string]goal{
	"loop":  {speedUp: 2},
	"walk":  {speedUp: 2, memory: 1},
	"hops":  {speedUp: 2, memory: 1},
	"calls": {speedUp: 1.5},
	"words": {speedUp: 1.2},
}

// programBenchmarks holds each NAME.jac and NAME.classic.jac in testdata/bench against NAME.py.
func programBenchmarks(l *lab) []benchmark {
	list := []benchmark{{name: "start", against: "python3 -c pass", goal: goal{cost: 1.5}, measure: measureStart}}
	files, _ := os.ReadDir(l.workload("")) // with none, there are no such rows
	for _, file := range files {
		name, isJac := strings.CutSuffix(file.Name(), ".jac")
		if !isJac {
			continue
		}
		stem := strings.TrimSuffix(name, ".classic")
		aim, ok := programGoals[stem]
		if !ok {
			aim = goal{speedUp: 1}
		}
		list = append(list, benchmark{name: name, against: "plain Python", goal: aim, measure: func(l *lab) (sample, sample, error) {
			return l.againstPython(l.runs, l.workload(file.Name()), l.workload(stem+".py"))
		}})
	}
	return list
}

// againstPython times a Jac program and Python with the given arguments. They must print the same first line.
func (l *lab) againstPython(runs int, program string, pythonArgs ...string) (ours, python sample, err error) {
	if l.python == "" {
		return ours, python, errNoPython
	}
	ours, python, err = l.pair(runs, l.jacRun(program), append([]string{l.python}, pythonArgs...))
	if err != nil {
		return ours, python, err
	}
	return ours, python, ours.expect(firstLine(python.output))
}

func measureStart(l *lab) (ours, python sample, err error) {
	program := l.path("empty.jac")
	if err := os.WriteFile(program, []byte("with entry { x = 1; }\n"), 0o600); err != nil {
		return ours, python, err
	}
	return l.againstPython(10*l.runs, program, "-c", "pass")
}
