package session

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/source"
)

func testParams() []Param {
	return []Param{
		optional(Text, "single", "", "run only the test of this name"),
		optional(Bool, "detailed", "false", "also give each test's outcome and what it printed"),
		profilingParam(),
	}
}

// testRun is the outcome of one test.
type testRun struct {
	lang.Test
	failure error
	printed bytes.Buffer
	took    time.Duration
	profile []object
}

func (t *testRun) title() string { return cmp.Or(t.Title, t.Name, t.Place) }

// runTests runs each test on a graph of its own, and tells of each on standard error.
func runTests(c *call, code runnable) (any, error) {
	if c.within != nil {
		return nil, errors.New("tests cannot be run from within a program, since their changes could not be dropped")
	}
	var details []object
	var known []string
	failed := 0
	for i, test := range code.Tests() {
		run := &testRun{Test: test}
		known = append(known, cmp.Or(test.Name, test.Title))
		if single := c.text("single"); single != "" && single != test.Name && single != test.Title {
			continue
		}
		if c.runTest(code, i, run); c.ctx.Err() != nil {
			return nil, cmp.Or(run.failure, c.ctx.Err())
		}
		if run.failure != nil {
			failed++
		}
		c.announce(run)
		details = append(details, c.describeTest(run))
	}
	if single := c.text("single"); single != "" && details == nil {
		return nil, fmt.Errorf("there is no test named %q%s", single, source.Suggest(single, known))
	}
	told := object{{"tests", len(details)}, {"passed", len(details) - failed}, {"failed", failed}, {"success", failed == 0}}
	if c.flag("detailed") || c.flag("profiling") {
		told = told.with("details", details)
	}
	if failed > 0 {
		return &Result{JSON: c.appendJSON(nil, told)}, fmt.Errorf("%d of %d tests failed", failed, len(details))
	}
	return told, nil
}

func (c *call) runTest(code runnable, i int, run *testRun) {
	defer c.stopFrom(len(c.started))
	began := time.Now()
	x, err := c.start(code, c.newGraph(true).Node(), func(env *lang.Env) { env.Stdout = heldOutput{&run.printed} })
	if run.failure = err; err == nil {
		run.failure, run.profile = x.Test(i), profile(x)
	}
	run.took = time.Since(began)
}

func (c *call) announce(run *testRun) {
	verdict, detail := "PASSED", ""
	if run.failure != nil {
		verdict, detail = "FAILED", run.failure.Error()+"\n"
		if printed := strings.TrimRight(run.printed.String(), "\n"); printed != "" {
			detail += "  it printed:\n    " + strings.ReplaceAll(printed, "\n", "\n    ") + "\n"
		}
	}
	_, _ = fmt.Fprint(c.stderr, printable(fmt.Sprintf("Testing \"%s\": [%s in %.2fs]\n%s", run.title(), verdict, run.took.Seconds(), detail)))
}

func (c *call) describeTest(run *testRun) object {
	o := object{{"test", run.title()}, {"passed", run.failure == nil}, {"seconds", seconds(run.took)}, {"stdout", run.printed.String()}}
	if run.failure != nil {
		o = o.with("error", run.failure.Error())
	}
	if c.flag("profiling") {
		o = o.with("profile", run.profile)
	}
	return o
}
