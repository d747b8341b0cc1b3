//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
)

const sharedLedger = `
node Entry { has n: int; }
walker add { has n: int = 0; can go with entry { print("adding", self.n); root ++> Entry(n=self.n); } }
walker grow { can go with entry { last = root; for n in range(20000) { last = (last ++> Entry(n=n))[0]; } } }
walker entries { can go with entry { report [e.n for e in [root -->]]; } }
walker total {
    has count: int = 0;
    can go with ` + "`root" + ` entry { visit [-->]; }
    can on with Entry entry { self.count += 1; visit [-->] else { report self.count; } }
}`

func TestTwoServersAndOneIsKilled(t *testing.T) {
	const clients, wanted = 16, 2000
	d := newDesk(t)
	database := newSchema(t).String()
	servers := []*served{d.serve("-f", database), d.serve("-f", database)}
	token := servers[0].enrol("una@example.org", sharedLedger)

	var next, added atomic.Int64
	var acknowledged sync.Map
	var working sync.WaitGroup
	for client := range clients {
		working.Go(func() {
			for s := servers[client%2]; added.Load() < wanted; {
				n := int(next.Add(1))
				switch status, body := s.post(token, "/js/wapi/add", fmt.Sprintf(`{"ctx": {"n": %d}}`, n)); {
				case strings.Contains(body, `"success":true`):
					if acknowledged.Store(n, true); added.Add(1) == wanted/2 {
						_ = servers[0].cmd.Process.Kill()
					}
				case status == 0 && s == servers[0]:
					s = servers[1]
				default:
					t.Errorf("a living server answered %d %s", status, body)
					return
				}
			}
		})
	}
	working.Wait()

	var listed struct{ Report [][]int }
	check(t, json.Unmarshal([]byte(servers[1].walk(token, "entries")), &listed))
	times := map[int]int{}
	for _, n := range listed.Report[0] {
		if times[n]++; times[n] > 1 {
			t.Errorf("entry %d is there twice", n)
		}
	}
	log := servers[0].log() + servers[1].log()
	for n := range acknowledged.Range {
		if times[n.(int)] != 1 {
			t.Errorf("entry %d was acknowledged, but is missing", n)
		}
	}
	for line := range strings.Lines(log) {
		if strings.Count(line, "adding") > 1 {
			t.Errorf("a retry was heard: %s", line)
		}
	}
	shows(t, log, `printed="adding`)
	shows(t, d.oneShot("-f", database, "session", "check"), "is sound")
	t.Logf("%d sent, %d acknowledged, %d stored", next.Load(), added.Load(), len(times))
}

// relay passes connections on to the database. It counts what is sent there, and can cut them.
type relay struct {
	sends atomic.Int64
	// cutAt is the count of sends from which on the database is out of reach; zero is never.
	cutAt atomic.Int64
}

func newRelay(t *testing.T, database *url.URL) (*relay, string) {
	config, err := pgx.ParseConfig(database.String())
	check(t, err)
	if strings.HasPrefix(config.Host, "/") {
		t.Skip("needs a database that is reached by TCP")
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	r, through := new(relay), *database
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			go r.pass(near, net.JoinHostPort(config.Host, fmt.Sprint(config.Port)))
		}
	}()
	through.Host = listener.Addr().String()
	if _, has := through.User.Password(); !has {
		through.User = url.UserPassword(config.User, "unneeded-sesame")
	}
	return r, through.String()
}

func (r *relay) pass(near net.Conn, address string) {
	defer func() { _ = near.Close() }()
	far, err := net.Dial("tcp", address)
	if err != nil {
		return
	}
	defer func() { _ = far.Close() }()
	go func() {
		_, _ = io.Copy(near, far)
		_ = near.Close()
	}()
	for chunk := make([]byte, 1<<20); ; {
		n, err := near.Read(chunk)
		if count, cut := r.sends.Add(1), r.cutAt.Load(); err != nil || cut > 0 && count >= cut {
			return
		}
		_, _ = far.Write(chunk[:n])
	}
}

func TestAWalkLoadsInBatches(t *testing.T) {
	d := newDesk(t)
	r, database := newRelay(t, newSchema(t))
	s := d.serve("-f", database)
	token := s.enrol("una@example.org", sharedLedger)
	shows(t, s.walk(token, "grow"), `"success":true`)
	before := r.sends.Load()
	shows(t, s.walk(token, "total"), `"report":[20000]`)
	trips := r.sends.Load() - before
	if t.Logf("%d round trips", trips); trips > 60 {
		t.Errorf("a walk of 20,000 nodes took %d round trips", trips)
	}
}

func TestALostDatabaseFailsOnlyWhileItIsLost(t *testing.T) {
	d := newDesk(t)
	r, database := newRelay(t, newSchema(t))
	s := d.serve("-f", database)
	token := s.enrol("una@example.org", sharedLedger)
	shown := s.banner
	// The connection is cut at each point of a write in turn, until the write gets through.
	for point, status := int64(1), 0; status != http.StatusOK; point++ {
		shows(t, s.walk(token, "entries"), `"report":[[]]`)
		r.cutAt.Store(r.sends.Load() + point)
		var body string
		if status, body = s.post(token, "/js/wapi/add", ""); status != http.StatusServiceUnavailable && !strings.Contains(body, `"success":true`) {
			t.Fatalf("cut at send %d: %d %s", point, status, body)
		}
		shown += body
		r.cutAt.Store(0)
	}
	shows(t, s.walk(token, "entries"), `"report":[[0]]`)

	r.cutAt.Store(1)
	for _, line := range []string{"graph list", "serve -addr 127.0.0.1:0", "session info", "logout"} {
		got := d.outcome("", append([]string{"-f", database}, strings.Fields(line)...)...)
		shows(t, got, "cannot use the database", "status 1")
		shown += got
	}
	shows(t, s.log(), "level=ERROR", "cannot use the database")
	location, _ := url.Parse(database)
	if password, _ := location.User.Password(); !strings.Contains(s.banner, password) || strings.Contains(s.banner, ":"+password+"@") {
		hides(t, shown+s.log(), password) // unless it is the user's name too
	}
}

func TestAMachineMovesToADatabaseAndBack(t *testing.T) {
	d := newDesk(t)
	database := newSchema(t).String()
	first := d.serve()
	token := first.enrol("una@example.org", sharedLedger)
	shows(t, first.walk(token, "add"), `"success":true`)
	d.oneShot("session", "copy", database)
	second := d.serve("-f", database)
	shows(t, second.walk(token, "add"), `"success":true`)
	d.oneShot("-f", database, "session", "copy", "back.session")
	shows(t, d.serve("-f", "back.session").walk(token, "entries"), `"report":[[0,0]]`)
}
