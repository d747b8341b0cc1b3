package session_test

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/session"
)

// withPython opens a session in a folder that holds one Python file, mine.py.
func withPython(t *testing.T, code string) client {
	if _, err := exec.LookPath(cmp.Or(os.Getenv("JSCTL_PYTHON"), "python3")); err != nil {
		t.Skip("needs Python")
	}
	t.Chdir(t.TempDir())
	if err := os.WriteFile("mine.py", []byte(code), 0o600); err != nil {
		t.Fatal(err)
	}
	return open(t, session.Memory, session.WithServices(host.OS{}))
}

func TestAnOrdinaryUserGetsLoadedActionsButNoPython(t *testing.T) {
	local := withPython(t, "from jaseci.actions.live_actions import jaseci_action\n@jaseci_action()\ndef double(n): return 2 * n\n")
	local.must("actions load local", "file", "mine.py")
	user := local.remote("master create", "ada")
	user.must("sentinel register", "code", "walker go { can mine.double; report mine.double(21); }")
	if out := user.must("walker run", "name", "go"); !strings.Contains(out, "[42]") {
		t.Errorf("the action gave %s", out)
	}
	for _, code := range []string{
		"import mine; walker init {}", "import from os { system } walker init {}", "::py::\nx = 1\n::py::\nwalker init {}",
		`walker init { std.actload_local("mine.py"); }`,
	} {
		out, err := user.try("sentinel register", "code", code, "name", "other", "auto_run", "")
		if err == nil {
			out, err = user.try("walker run", "name", "init")
		}
		if err == nil || !strings.Contains(err.Error(), "not allowed") && !strings.Contains(err.Error(), "cannot import name") {
			t.Errorf("%s gave %s, %v", code, out, err)
		}
	}
}

func TestOverlappingCommandsEachHaveTheirPython(t *testing.T) {
	local := withPython(t, "import os, time\ndef echo(n, f):\n    time.sleep(0.02)\n    return os._exit(1) if n == 3 else f(n)\n")
	admin := local.remote("master createsuper", "boss")
	admin.must("sentinel register", "code",
		"import mine; walker echo { has n: int; can go with `root entry { report mine.echo(self.n, lambda n: int: -n); } }")
	var group sync.WaitGroup
	for n := 1; n <= 10; n++ {
		group.Go(func() {
			out, err := admin.try("walker run", "name", "echo", "ctx", fmt.Sprintf(`{"n": %d}`, n))
			if crashes := n == 3; crashes != (err != nil) || !crashes && !strings.Contains(out, fmt.Sprintf("[-%d]", n)) {
				t.Errorf("call %d gave %s, %v", n, out, err)
			}
		})
	}
	group.Wait()
}

func TestDroppedPythonObjectsAreReleased(t *testing.T) {
	local := withPython(t, "import weakref\nalive = weakref.WeakSet()\nclass Thing:\n    def __init__(self): alive.add(self)\n")
	local.must("sentinel register", "code", `import mine;
		walker churn { can go with entry {
			held = mine.Thing();
			for made in range(1, 1000000) {
				mine.Thing();
				if len(mine.alive) < made { report held in mine.alive; break; }
			}
		} }
		walker left { can go with entry { report len(mine.alive); } }`)
	if out := local.must("walker run", "name", "churn"); !strings.Contains(out, "[true]") {
		t.Errorf("while the program runs: %s", out)
	}
	if out := local.must("walker run", "name", "left"); !strings.Contains(out, "[0]") {
		t.Errorf("after its end: %s", out)
	}
}
