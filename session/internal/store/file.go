package store

import (
	"context"
	"sync"
	"time"
)

const (
	// maxLinger is the longest that an idle process keeps others waiting.
	maxLinger = 20 * time.Millisecond
	// lookInterval is how often a busy process looks for others that wait.
	lookInterval = 2 * time.Millisecond
	// patience is how long new transactions wait for the running ones to end
	// so that another process can have its turn. If one runs longer, they go
	// ahead, and the next try comes after respite.
	patience = 50 * time.Millisecond
	respite  = 500 * time.Millisecond
)

// openFile returns the store in a bbolt file, which the first write creates.
func openFile(path string, options Options) *Store {
	options.Linger = min(options.Linger, maxLinger)
	return &Store{name: path, backend: &file{path: path, options: options, opening: newTurn(), writing: newTurn()}}
}

// file shares one open database among the transactions of this process, and
// closes it, which drops the lock, when the last of them ends.
type file struct {
	path    string
	options Options
	opening turn // held while a lease is replaced
	writing turn // held by the one writer

	mu      sync.Mutex
	current *lease
}

// A lease is one stretch of holding the file. file.mu guards it.
type lease struct {
	*database
	users    int
	draining bool          // no newcomers: close when the users have gone
	nextLook time.Time     // for other processes that wait
	idle     *time.Timer   // ends a lingering lease
	ended    chan struct{} // closed when the lock is dropped
}

func (f *file) snapshot(ctx context.Context, mayWrite bool) (view, error) {
	l, err := f.acquire(ctx, mayWrite)
	if err != nil {
		return nil, err
	}
	return l.begin(false, func() { f.leave(l) })
}

func (f *file) lock(ctx context.Context, _ claim) (writer, error) {
	if err := f.writing.take(ctx); err != nil {
		return nil, err
	}
	l, err := f.acquire(ctx, true)
	if err != nil {
		f.writing.give()
		return nil, err
	}
	return l.begin(true, func() { f.leave(l); f.writing.give() })
}

// acquire joins the current lease, or starts one.
func (f *file) acquire(ctx context.Context, write bool) (*lease, error) {
	if l, joined := f.join(write); joined {
		return l, nil
	}
	if err := f.opening.take(ctx); err != nil {
		return nil, err
	}
	defer f.opening.give()
	l, joined := f.join(write)
	if l != nil && !joined {
		var err error
		if joined, err = f.awaitEnd(ctx, l, write); err != nil {
			return nil, err
		}
		if !joined {
			giveWay(ctx, f.path)
		}
	}
	if joined {
		return l, nil
	}
	if !write && f.options.Linger > 0 {
		// A server's next request may write, and should not have to wait for this one to end.
		size, _ := fileSize(f.path)
		write = size > 0
	}
	db, err := openDatabase(ctx, f.path, write, f.options.Waiting)
	if err != nil {
		return nil, err
	}
	l = &lease{database: db, users: 1, nextLook: time.Now().Add(lookInterval), ended: make(chan struct{})}
	if db.bolt != nil { // a missing file is not held, so it must be looked for each time
		f.mu.Lock()
		f.current = l
		f.mu.Unlock()
	}
	return l, nil
}

// join returns the current lease, and whether the caller is now a user of it.
func (f *file) join(write bool) (l *lease, joined bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if l = f.current; l == nil {
		return nil, false
	}
	if now := time.Now(); now.After(l.nextLook) {
		l.nextLook = now.Add(lookInterval)
		l.draining = l.draining || someoneWaits(f.path) || !stillAt(l.file, f.path)
	}
	if l.draining = l.draining || write && !l.forWriting; l.draining {
		f.endIfUnused(l)
		return l, false
	}
	l.users++
	return l, true
}

// awaitEnd waits until a draining lease ends, or joins it after all.
func (f *file) awaitEnd(ctx context.Context, l *lease, write bool) (joined bool, err error) {
	var impatient <-chan time.Time
	if l.forWriting || !write {
		impatient = time.After(patience)
	}
	select {
	case <-ctx.Done():
		return false, context.Cause(ctx)
	case <-l.ended:
		return false, nil
	case <-impatient:
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.current != l {
		return false, nil
	}
	l.draining, l.nextLook = false, time.Now().Add(respite)
	l.users++
	return true, nil
}

func (f *file) leave(l *lease) {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch l.users--; {
	case l.users > 0:
	case l.draining || f.options.Linger == 0 || f.current != l:
		f.endIfUnused(l)
	case l.idle != nil:
		l.idle.Reset(f.options.Linger)
	default:
		l.idle = time.AfterFunc(f.options.Linger, func() {
			f.mu.Lock()
			defer f.mu.Unlock()
			f.endIfUnused(l)
		})
	}
}

// endIfUnused closes the lease's database. The caller holds f.mu.
func (f *file) endIfUnused(l *lease) {
	if l.users != 0 {
		return
	}
	l.users = -1
	l.close()
	close(l.ended)
	if f.current == l {
		f.current = nil
	}
}

func (f *file) compact(ctx context.Context) error {
	if err := f.writing.take(ctx); err != nil {
		return err
	}
	defer f.writing.give()
	l, err := f.acquire(ctx, true)
	if err != nil {
		return err
	}
	defer f.leave(l)
	// Once the file is replaced, no newcomer may join the old one.
	return l.rewrite(ctx, func() {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.current = nil
	})
}

func (f *file) size(context.Context) (int64, error) { return fileSize(f.path) }

func (f *file) close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if l := f.current; l != nil {
		l.draining = true
		f.endIfUnused(l)
	}
	return nil
}
