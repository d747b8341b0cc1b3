package vault

import (
	"bytes"
	"fmt"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// Nothing stops a program from writing to a field or appending to a list. The
// right to do so is checked here, on what has changed: when the command
// commits, and whenever it goes on as another user.

func (p *pager) mayWrite(e *graph.Element) bool { return p.graph.Can(graph.Write, e) }

// Handover has the acting user answer for what has changed so far.
func (p *pager) Handover() {
	if p.tx.mode == Read || len(p.pages) == 0 {
		return
	}
	p.EachLoaded(func(e *graph.Element) {
		if e.Has(value.Changed) && !e.Has(holding|graph.Deleted) {
			p.watchScalars(e)
		}
	})
	p.markWritable()
	for _, h := range p.watched {
		p.judge(h)
	}
}

// markWritable marks the holders that the acting user may change.
func (p *pager) markWritable() {
	for next := 0; next < len(p.watched); next++ { // checking may load a root
		h := p.watched[next]
		h.writable = h.element != nil && p.mayWrite(h.element)
	}
	p.spreadWritable()
}

// spreadWritable marks the shared containers that were stored as part of a writable holder.
func (p *pager) spreadWritable() {
	var pending []*holder
	for _, h := range p.watched {
		if h.writable {
			pending = append(pending, h)
		}
	}
	for next := 0; next < len(pending); next++ {
		for _, id := range pending[next].contents.Shared {
			if h := p.shared[id]; !h.writable {
				h.writable, pending = true, append(pending, h)
			}
		}
	}
}

// judge lays any change to a holder at the acting user's door.
func (p *pager) judge(h *holder) {
	if h.isDeleted() {
		return
	}
	if now := p.snapshot(h); h.changed || !bytes.Equal(now, h.baseline) {
		h.approved, h.tainted = h.approved || h.writable, h.tainted || !h.writable
		h.baseline, h.changed = now, false
	}
}

// settleRights leaves writable the holders that may be saved. The containers
// of the others count as nobody's, so whoever else holds one gets a copy.
func (s *saver) settleRights() {
	s.markWritable()
	for _, h := range s.watched {
		if !h.writable {
			s.judge(h)
		}
		h.writable = h.writable || h.approved
	}
	s.spreadWritable()
	for _, h := range s.watched {
		if h.changed = h.changed || h.approved; h.tainted && !h.isDeleted() {
			s.refuse(h.element)
			h.writable, h.changed = false, false
		}
	}
}

func (s *saver) permit(e *graph.Element) bool {
	allowed := s.mayWrite(e)
	if !allowed {
		s.refuse(e)
	}
	return allowed
}

// refuse fails the command, or warns that a change is not saved. Without an
// element, the change is to a shared container.
func (s *saver) refuse(e *graph.Element) {
	what := "a value that another user's objects share"
	if e != nil {
		what = s.graph.Name(e)
	}
	if s.graph.StrictWrites {
		value.Abort(fmt.Errorf("no permission to change %s", what))
	}
	if s.tx.Warn != nil {
		s.tx.Warn(fmt.Sprintf("no permission to change %s; the change is not saved", what))
	}
}
