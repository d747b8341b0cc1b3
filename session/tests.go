package session

import (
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
	index   int
	failure error
	printed string
	took    time.Duration
	profile []object
}

func (t *testRun) title() string { return cmp.Or(t.Title, t.Name, t.Place) }

// runTests runs the tests that the call chose, and tells of each on standard error.
func runTests(c *call, code runnable) (any, error) {
	if c.within != nil {
		return nil, errors.New("tests cannot be run from within a program, since their changes could not be dropped")
	}
	chosen, err := chooseTests(code.Tests(), c.text("single"))
	if err != nil {
		return nil, err
	}
	code.sentinel = 0 // tests start from the globals' first values
	bench := testBench{call: c, code: code, printed: Transcript{limit: maxHeld}}
	var details []object
	failed := 0
	for _, run := range chosen {
		if bench.run(run); c.ctx.Err() != nil {
			return nil, cmp.Or(run.failure, c.ctx.Err())
		}
		if run.failure != nil {
			failed++
		}
		c.announce(run)
		details = append(details, c.describeTest(run))
	}
	told := object{{"tests", len(chosen)}, {"passed", len(chosen) - failed}, {"failed", failed}, {"success", failed == 0}}
	if c.flag("detailed") || c.flag("profiling") {
		told = told.with("details", details)
	}
	if failed > 0 {
		return &Result{JSON: c.appendJSON(nil, told)}, fmt.Errorf("%d of %d tests failed", failed, len(chosen))
	}
	return told, nil
}

// chooseTests picks those with a name or title, or all.
func chooseTests(tests []lang.Test, single string) (chosen []*testRun, err error) {
	var known []string
	for i, test := range tests {
		known = append(known, cmp.Or(test.Name, test.Title))
		if single == "" || single == test.Name || single == test.Title {
			chosen = append(chosen, &testRun{Test: test, index: i})
		}
	}
	if single != "" && chosen == nil {
		return nil, fmt.Errorf("there is no test named %q%s", single, source.Suggest(single, known))
	}
	return chosen, nil
}

// testBench runs one program's tests. Classic tests each start afresh. Modern
// ones go on from the entry blocks and from each other, on one graph.
type testBench struct {
	*call
	code    runnable
	x       *execution
	printed Transcript
}

func (b *testBench) run(test *testRun) {
	began, shared := time.Now(), b.code.StartsAtEntry()
	if b.x == nil || !shared {
		b.stopFrom(0)
		b.x, test.failure = b.start(b.code, b.newGraph(true).Node(), func(env *lang.Env) {
			env.Entry = shared
			env.Stdout, _ = b.printed.Writers()
		})
	}
	if test.failure == nil {
		test.failure, test.profile = b.x.Test(test.index), profile(b.x)
	}
	test.took, test.printed = time.Since(began), b.printed.take()
}

func (c *call) announce(run *testRun) {
	verdict, detail := "PASSED", ""
	if run.failure != nil {
		verdict, detail = "FAILED", run.failure.Error()+"\n"
		if printed := strings.TrimRight(run.printed, "\n"); printed != "" {
			detail += "  it printed:\n    " + strings.ReplaceAll(printed, "\n", "\n    ") + "\n"
		}
	}
	_, _ = fmt.Fprint(c.stderr, source.Printable(fmt.Sprintf("Testing \"%s\": [%s in %.2fs]\n%s", run.title(), verdict, run.took.Seconds(), detail)))
}

func (c *call) describeTest(run *testRun) object {
	o := object{{"test", run.title()}, {"passed", run.failure == nil}, {"seconds", seconds(run.took)}, {"stdout", run.printed}}
	if run.failure != nil {
		o = o.with("error", run.failure.Error())
	}
	if c.flag("profiling") {
		o = o.with("profile", run.profile)
	}
	return o
}
