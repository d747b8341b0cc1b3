package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestScripts runs testdata/scripts/TOPIC/NAME.txtar. Beside testscript's own commands there are:
//
//	jsctl ARGS...          run jsctl
//	status N ARGS...       run jsctl, which must exit with N
//	capture NAME PATH      set $NAME to a value in the last JSON block of standard output
//	[!] json PATH VALUE    that value must equal VALUE, which is JSON or else a bare string
//	[!] web NAME [FILE.py] start a web server, and set $NAME to its address; see webCommand
//	model FILE             serve a language model's replies from FILE at $MODEL_URL; "model asked" prints the requests
//
// A PATH is keys and indexes joined by dots, as in report.0.jid. "." is the whole block, and a last
// part "#" is a length. $EXAMPLES is testdata/examples. The conditions are [python], [python:MODULE]
// and [postgres], which holds when $JSCTL_TEST_POSTGRES has the URL of a server to test on.
func TestScripts(t *testing.T) {
	examples, err := filepath.Abs(filepath.Join(repository, "testdata", "examples"))
	check(t, err)
	topics, err := filepath.Glob(filepath.Join(repository, "testdata", "scripts", "*"))
	check(t, err)
	for _, topic := range topics {
		t.Run(filepath.Base(topic), func(t *testing.T) {
			t.Parallel()
			testscript.Run(t, testscript.Params{
				Dir: topic, UpdateScripts: *update, Condition: condition,
				Cmds: map[string]func(*testscript.TestScript, bool, []string){
					"status": statusCommand, "capture": captureCommand, "json": jsonCommand, "web": webCommand, "model": modelCommand,
				},
				Setup: func(env *testscript.Env) error {
					name := strings.TrimPrefix(filepath.Base(env.WorkDir), "script-")
					provideRendererFor(t, readFile(t, filepath.Join(topic, name+".txtar")))
					env.Vars = append(env.Vars, environment(filepath.Join(env.WorkDir, ".home"))...)
					env.Setenv("EXAMPLES", examples)
					env.Values[fakeModelKey{}] = new(fakeModel)
					env.Setenv("JSCTL_TEST_POSTGRES", os.Getenv("JSCTL_TEST_POSTGRES"))
					return nil
				},
			})
		})
	}
}

func condition(name string) (bool, error) {
	switch kind, module, _ := strings.Cut(name, ":"); kind {
	case "python":
		return hasPython(module), nil
	case "curl", "wrk":
		_, err := exec.LookPath(kind)
		return err == nil, nil
	case "postgres":
		return os.Getenv("JSCTL_TEST_POSTGRES") != "", nil
	}
	return false, fmt.Errorf("unknown condition %q", name)
}

// testPython is the interpreter that the tests give jsctl: the one that $JSCTL_PYTHON
// names, or else the first python3 on PATH that has numpy, or else the first of all.
var testPython = sync.OnceValue(func() string {
	if named := os.Getenv("JSCTL_PYTHON"); named != "" {
		return named
	}
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		python := filepath.Join(folder, "python3")
		if exec.Command(python, "-c", "import importlib.util as u; assert u.find_spec('numpy')").Run() == nil {
			return python
		}
	}
	return "python3"
})

func hasPython(module string) bool {
	if module == "" {
		module = "sys"
	}
	return exec.Command(testPython(), "-c", "import "+module).Run() == nil
}

func statusCommand(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) == 0 {
		ts.Fatalf("usage: status N ARGS...")
	}
	status := 0
	err := ts.Exec("jsctl", args[1:]...)
	if exit, exited := errors.AsType[*exec.ExitError](err); exited {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("jsctl exited with %d, not %s", status, args[0])
	}
}

func captureCommand(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: capture NAME PATH")
	}
	ts.Setenv(args[0], asText(ts, valueAt(ts, args[1])))
}

func jsonCommand(ts *testscript.TestScript, negated bool, args []string) {
	if len(args) != 2 {
		ts.Fatalf("usage: json PATH VALUE")
	}
	var want any
	if json.Unmarshal([]byte(args[1]), &want) != nil {
		want = args[1]
	}
	if got := valueAt(ts, args[0]); reflect.DeepEqual(got, want) == negated {
		ts.Fatalf("%s is %s", args[0], asText(ts, got))
	}
}

func asText(ts *testscript.TestScript, value any) string {
	if text, ok := value.(string); ok {
		return text
	}
	text, err := json.Marshal(value)
	ts.Check(err)
	return string(text)
}

func valueAt(ts *testscript.TestScript, path string) any {
	value := lastBlock(ts)
	for part := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '.' }) {
		found := false
		switch within := value.(type) {
		case map[string]any:
			if value, found = within[part]; part == "#" {
				value, found = float64(len(within)), true
			}
		case []any:
			if i, err := strconv.Atoi(part); err == nil && i >= 0 && i < len(within) {
				value, found = within[i], true
			} else if part == "#" {
				value, found = float64(len(within)), true
			}
		}
		if !found {
			ts.Fatalf("the output has no %q on the way to %s", part, path)
		}
	}
	return value
}

// lastBlock decodes the last object or list of standard output that starts a line.
func lastBlock(ts *testscript.TestScript) (block any) {
	output := "\n" + ts.ReadFile("stdout")
	for end := len(output); ; {
		end = max(strings.LastIndex(output[:end], "\n{"), strings.LastIndex(output[:end], "\n["))
		if end < 0 {
			ts.Fatalf("standard output holds no JSON")
		}
		if json.NewDecoder(strings.NewReader(output[end:])).Decode(&block) == nil {
			return block
		}
	}
}
