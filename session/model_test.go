package session_test

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/session/internal/storetest"
)

var (
	modelSeed   = flag.Uint64("seed", 9, "of the random commands")
	modelRounds = flag.Int("rounds", 100, "how many random commands each store gets")
)

// The two dialects share node types and walker names, so either may be the active sentinel.
var modelPrograms = []string{`
node item { has n = 0, tags = []; }
walker grow { has n = 0; with entry { for i = 0 to i < n % 4 by i += 1 { spawn here ++> node::item(n = n + i); } } }
walker touch { has n = 0; take -->; item { if (here.n % 3 == n % 3) { here.tags.l::append(n); } } }
walker prune { has n = 0; take -->; item { if (here.n % 7 == n % 7) { destroy here; } } }
walker pause { has n = 0, seen = []; take -->; item { seen.l::append(here.n); report seen; yield; } }
walker fail { has n = 0; spawn here ++> node::item; report 1 / 0; }
walker show { has n = 0; take -->; item { report here.context; } }
`, `
obj Box { has held: list; }
node item { has tags: list = [], n: int = 0, box: Box | None = None; }
walker grow { has n: int; can go with entry { box = Box([self.n]); for i in range(self.n % 4) { here ++> item(n=self.n + i, box=box); } } }
walker touch {
    has n: int;
    can go with entry { visit [-->]; }
    can mark with item entry { if here.box { here.box.held.append((self.n, {self.n})); } else { here.tags.append({"n": self.n}); } visit [-->]; }
}
walker prune { has n: int; can go with entry { for found in [-->] { if found.n % 5 == self.n % 5 { del found; } } } }
walker pause { has n: int; can go with entry { report self.n; } }
walker fail { has n: int; can go with entry { here ++> item(tags=[lambda : 1]); } }
walker show { has n: int; can go with entry { visit [-->]; } can tell with item entry { report str(here); visit [-->]; } }
`}

// A replica is a session that takes the same commands as the others.
type replica struct {
	t        *testing.T
	location string
	*session.Session
}

func openReplica(t *testing.T, location string) *replica {
	r := &replica{t: t, location: location}
	r.open()
	t.Cleanup(func() { _ = r.Close() })
	return r
}

func (r *replica) open() {
	var err error
	if r.Session, err = session.Open(r.location); err != nil {
		r.t.Fatal(err)
	}
}

func (r *replica) reopen() {
	if r.location != session.Memory {
		_ = r.Close()
		r.open()
	}
}

// A modelCommand is an operation and its arguments' names and values in turn.
type modelCommand []string

var times = regexp.MustCompile(`"(created|j_timestamp)": ?("[^"]*"|\d+)`)

// run returns all that a command says, less the times in it.
func (r *replica) run(command modelCommand) string {
	var said strings.Builder
	req := session.Request{Operation: command[0], JSON: map[string]json.RawMessage{}, Host: host.OS{}, Stdout: &said, Stderr: &said}
	for i := 1; i < len(command); i += 2 {
		req.JSON[command[i]], _ = json.Marshal(command[i+1])
	}
	ctx, stop := context.WithTimeout(r.t.Context(), time.Minute) // the walkers would go round a cycle for ever
	defer stop()
	result, err := r.Call(ctx, req)
	if result != nil {
		_ = result.Print(&said)
	}
	if err != nil {
		said.WriteString("failed: " + err.Error())
	}
	return times.ReplaceAllString(said.String(), "")
}

func (r *replica) must(command ...string) string {
	r.t.Helper()
	said := r.run(command)
	if strings.Contains(said, "failed: ") {
		r.t.Fatalf("%v: %s", command, said)
	}
	return said
}

var counters = regexp.MustCompile(`(?m)^{"table":"(\.counters|log)".*\n`)

// state is the whole machine, but for what undo leaves alone.
func (r *replica) state() string { return counters.ReplaceAllString(r.must("session export"), "") }

var nodeIDs = regexp.MustCompile(`"kind": "(?:node|generic)",\s*"jid": "([^"]*)"`)

// randomCommand picks a command, on a node of the reference's active graph if it needs one.
func randomCommand(random *rand.Rand, reference *replica) modelCommand {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	node, number := "active:graph", fmt.Sprint(random.IntN(100))
	if found := nodeIDs.FindAllStringSubmatch(reference.run(modelCommand{"graph get"}), -1); found != nil {
		node = found[random.IntN(len(found))][1]
	}
	ctx := `{"n": ` + number + `}`
	if random.IntN(2) == 0 {
		return modelCommand{"walker run", "name", pick("grow", "grow", "grow", "touch", "touch", "prune", "pause", "fail", "show"), "nd", pick(node, "active:graph"), "ctx", ctx}
	}
	others := []modelCommand{
		{"undo"}, {"undo"}, {"undo"}, {"redo"}, {"redo"},
		{"sentinel register", "name", "code", "code", pick(modelPrograms...), "auto_create_graph", "false"},
		{"sentinel set", "code", pick(modelPrograms...)},
		{"graph node set", "nd", node, "ctx", ctx},
		{"alias register", "name", pick("a", "b"), "value", node},
		{"global set", "name", pick("a", "b"), "value", number},
		{"object perms set", "obj", node, "mode", pick("public", "read_only", "private")},
		{"walker spawn create", "name", "pause"},
		{"walker execute", "wlk", "spawned:walker:pause", "prime", node, "ctx", ctx},
		{"walker yield clear"},
		{"graph get", "detailed", "true"},
		{"graph import", "file", "A Road B\nB Road N" + number + "\n"},
		{"graph query", "query", "[Root Generic a, a.n < " + number + ", a ~Also b] Merge", "commit", "true", "mode", "count"},
		{"graph query", "query", "a Generic b, b Also c"},
		{"master active unset"},
	}
	if random.IntN(8) == 0 {
		others = []modelCommand{{"graph create"}, {"graph delete", "gph", "active:graph"}, {"master active set", "name", "guest"}}
	}
	return others[random.IntN(len(others))]
}

// Each store must answer as a session in memory does, whenever it is closed and opened again.
func TestRandomCommandsAgreeOnEveryStore(t *testing.T) {
	storetest.Each(t, func(t *testing.T, location string) {
		reference, subject, start := openReplica(t, session.Memory), openReplica(t, location), storetest.File(t)
		reference.must("master create", "name", "guest")
		for dialect, who := range []modelCommand{{"master active set", "name", "guest"}, {"master active unset"}} {
			reference.must(who...)
			reference.must("sentinel register", "name", "code", "code", modelPrograms[dialect])
		}
		reference.must("session export", "file", start)
		reference.must("session import", "file", start, "replace", "true")
		subject.must("session import", "file", start)

		random := rand.New(rand.NewPCG(uint64(len(t.Name())), *modelSeed))
		for round := range *modelRounds {
			command, before := randomCommand(random, reference), subject.state()
			got, want := subject.run(command), reference.run(command)
			after := subject.state()
			if got != want || after != reference.state() {
				t.Fatalf("round %d, %.60q: the states differ, or the answers:\n%s\n%s", round, command, got, want)
			}
			if strings.Contains(got, "internal error") || strings.Contains(got, "failed: ") && after != before {
				t.Fatalf("round %d, %.60q did not fail cleanly: %s", round, command, got)
			}
			if undoable := !strings.HasPrefix(command[0], "master") && !strings.HasSuffix(command[0], "do"); undoable && after != before {
				for _, r := range []*replica{reference, subject} {
					if r.must("undo"); r.state() != before {
						t.Fatalf("round %d: undo did not revert %.60q", round, command)
					}
					r.must("redo")
				}
			}
			if round%5 == 0 {
				subject.must("session check")
				subject.must("session compact", "keep_undo", "true")
				reference.must("session compact", "keep_undo", "true")
				subject.reopen()
			}
		}
	})
}
