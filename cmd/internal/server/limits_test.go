package server

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

const unruly = `
node Mark {}
walker count { can go with entry { report len([root -->]); } }
walker spin { can go with entry { root ++> Mark(); while True { try { while True {} } except BaseException {} } } }
walker chatter { can go with entry { root ++> Mark(); while True { print("x" * 1000); } } }
walker boast { can go with entry { root ++> Mark(); report "x" * 100000; } }
walker double { can go with entry { root ++> Mark(); s = "x"; while True { s += s; } } }
def down() { down(); }
walker fall { can go with entry { root ++> Mark(); down(); } }`

func TestARunawayFailsAloneAndChangesNothing(t *testing.T) {
	s := newSite(t, func(o *Options) { o.OutputBytes, o.BodyBytes, o.Limits.StringBytes = 50_000, 10_000, 1<<20 })
	user := s.user("una")
	user.register(unruly)
	for walker, why := range map[string]string{
		"chatter": "printed more than 50000 bytes", "boast": "larger than 50000 bytes", "double": "longer than 1048576 bytes", "fall": "RecursionError",
	} {
		user.run(walker).is(200).has(`"success":false`, why)
		user.run("count").has(`"report":[0]`)
	}
	user.post("/js/jac_eval", object{"code": "root ++> [Mark() for _ in range(1000)];"}).lacks("false")
	user.post("/js/graph_get", object{"mode": "dot"}).has(`"success":false`, "larger than 50000 bytes")
	user.post("/js/graph_list", object{"padding": strings.Repeat("x", 10_000)}).is(413)
}

func TestTimeLimit(t *testing.T) {
	user := newSite(t, func(o *Options) { o.RunTime = 500 * time.Millisecond }).user("una")
	user.register(unruly)
	user.run("spin").is(200).has(`"success":false`, "time limit of 500ms")
	user.run("count").has(`"report":[0]`)
}

func TestOneUsersLoopsLeaveRoomForOthers(t *testing.T) {
	s := newSite(t, func(o *Options) { o.InFlight, o.Parallel = 8, 1 })
	una, vic := s.user("una"), s.user("vic")
	una.register(unruly)
	vic.register(unruly)
	ctx, hangUp := context.WithCancel(t.Context())
	defer hangUp()
	replies := make(chan reply, 3)
	for range cap(replies) { // one runs, one waits, and one is beyond her quarter
		go func() { replies <- una.send(ctx, "POST", "/js/wapi/spin", "") }()
	}
	(<-replies).is(429).hasHeader("Retry-After", "1")
	vic.post("/js/graph_create", nil).is(200).has(`"j_type":"graph"`)
	hangUp()
	got := una.run("count")
	for ; got.status == 429; got = una.run("count") {
		time.Sleep(10 * time.Millisecond)
	}
	got.has(`"report":[0]`)
}

func TestRequestsInFlightAreBounded(t *testing.T) {
	a := newAdmission(2, 1)
	if first, second, third := a.enter(), a.enter(), a.enter(); !first || !second || third {
		t.Errorf("admitted: %v, %v, %v", first, second, third)
	}
	if a.leave(); !a.enter() {
		t.Error("no room after one has left")
	}
}

func TestOnlyTheGuiltySuspectFails(t *testing.T) {
	var heap atomic.Int64
	g := newMemoryGuard(10)
	g.inUse = func() int { return int(heap.Load()) }
	finish := make(chan struct{})
	// start runs a request that holds so much until it is stopped, and gives the cause of that.
	start := func(bytes int64) <-chan error {
		ended := make(chan error, 1)
		go func() {
			var cause error
			g.run(t.Context(), func(ctx context.Context) bool {
				heap.Add(bytes)
				defer heap.Add(-bytes)
				select {
				case <-ctx.Done():
				case <-finish:
				}
				cause = context.Cause(ctx)
				return cause != nil
			})
			ended <- cause
		}()
		return ended
	}
	enforceAt := func(bytes int64) {
		for heap.Load() != bytes {
			time.Sleep(time.Millisecond)
		}
		g.enforce()
	}
	// Two that fit singly are stopped, and one of them is in the dock when a third fills the heap.
	g.dock <- struct{}{}
	innocent, crowd := start(1), start(10)
	enforceAt(11)
	<-g.dock
	for heap.Load() == 0 {
		time.Sleep(time.Millisecond)
	}
	guilty := start(100)
	enforceAt(100 + heap.Load()%100)
	close(finish)
	if first, second := <-innocent, <-crowd; first != nil || second != nil {
		t.Errorf("requests within the limit ended with %v and %v", first, second)
	}
	if cause := <-guilty; errors.Is(cause, errSuspected) {
		t.Error("the third request was stopped on suspicion and not tried again")
	}

	finish = make(chan struct{})
	guilty = start(100)
	enforceAt(100)
	if cause := <-guilty; cause == nil || errors.Is(cause, errSuspected) {
		t.Errorf("the request that was alone ended with %v", cause)
	}
}
