package session

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// maxExport is the size of the largest export that can be imported.
const maxExport = 16 << 30

// The scratch operations here leave their transaction alone, and run their own on the real session.
func maintenanceOperations() []Operation {
	replace := optional(Bool, "replace", "false", "overwrite a session that is not empty")
	return []Operation{{
		Name: "session info", Topic: TopicSession, Level: Local,
		Summary: "Show the session's format, what it holds and its size",
		Example: "session info",
		run:     sessionInfo,
	}, {
		Name: "session check", Topic: TopicSession, Level: Local, scratch: true,
		Summary: "Verify every record and link of the session",
		Example: "session check",
		run:     onStored(sessionCheck),
	}, {
		Name: "session compact", Topic: TopicSession, Level: Local, scratch: true,
		Summary: "Give back the space of what was deleted",
		Help:    "What was deleted lives on in the undo history, so that is dropped too.",
		Example: "session compact",
		Params:  []Param{optional(Bool, "keep_undo", "false", "keep the undo history")},
		run:     onStored(sessionCompact),
	}, {
		Name: "session export", Topic: TopicSession, Level: Local, scratch: true,
		Summary: "Write the whole machine as JSON",
		Help: "From a damaged file it saves what can be read, and warns of the rest. " +
			"An export holds password hashes and keys: guard it like the session.",
		Example: "session export backup.json",
		Params:  []Param{optional(Text, "file", "", "where to write it, if it is not to be printed").bare().completed(CompleteFile)},
		run:     onStored(sessionExport),
	}, {
		Name: "session import", Topic: TopicSession, Level: Local, scratch: true,
		Summary: "Fill the session from an export",
		Help:    "Every id stays the same. This cannot be undone.",
		Example: "session import backup.json -replace true",
		Params:  []Param{required(Text, "file", `what "session export" wrote`).bare().completed(CompleteFile), replace},
		run:     sessionImport,
	}, {
		Name: "session copy", Topic: TopicSession, Level: Local, scratch: true,
		Summary: "Copy the whole machine to another file or to a database",
		Example: "session copy backup.session",
		Params:  []Param{required(Text, "to", "a file's path or a postgres:// URL").bare().completed(CompleteFile), replace},
		run:     onStored(sessionCopy),
	}}
}

// onStored speaks up for a session that was never written. Its name may well
// be mistyped, so the nothing that it holds is not allowed to replace a backup.
func onStored(run func(*call) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		size, err := c.session.vault.Size(c.ctx)
		if err != nil {
			return nil, err
		}
		if size == 0 {
			notice := fmt.Sprintf("nothing is stored in the session %s; is that the right name?", c.session.Location())
			if c.overwrites() {
				return nil, errors.New(notice)
			}
			c.warn("%s", notice)
		}
		return run(c)
	}
}

// overwrites reports whether a copy or an export would take the place of something.
func (c *call) overwrites() bool {
	return c.flag("replace") || slices.ContainsFunc([]string{c.text("file"), c.req.Output}, func(name string) bool {
		info, err := c.req.host().Stat(name)
		return err == nil && info.Mode().IsRegular() && info.Size() > 0
	})
}

// withCounts adds how much a session holds.
func (o object) withCounts(counts vault.Counts) object {
	return o.with("graphs", counts.Records[string(roots)]).with("nodes", counts.Nodes).with("edges", counts.Edges).
		with("walkers", counts.Walkers).with("sentinels", counts.Records[string(sentinels)])
}

func sessionInfo(c *call) (any, error) {
	size, err := c.session.vault.Size(c.ctx)
	undo, redo := c.tx.History()
	others := 0
	for _, entry := range masters.All(c.tx) {
		if entry.Owner != vault.Admin {
			others++
		}
	}
	info := object{{"location", c.session.Location()}, {"format", vault.Format}, {"bytes", int(size)}, {"masters", 1 + others}}
	return info.withCounts(c.tx.Count()).with("undo_left", undo).with("redo_left", redo), err
}

func sessionCheck(c *call) (result any, err error) {
	err = c.session.vault.Run(c.ctx, vault.Read, func(tx *vault.Tx) error {
		if err := tx.Check(); err != nil {
			return err
		}
		result = succeeded("%s is sound", c.session.Location()).withCounts(tx.Count())
		return nil
	})
	return result, err
}

func sessionCompact(c *call) (any, error) {
	v := c.session.vault
	before, err := v.Size(c.ctx)
	if err == nil {
		err = v.Compact(c.ctx, c.flag("keep_undo"))
	}
	if err != nil {
		return nil, err
	}
	after, err := v.Size(c.ctx)
	done := succeeded("Compacted %s and dropped its undo history", v.Location())
	if c.flag("keep_undo") {
		done = succeeded("Compacted %s", v.Location())
	}
	return done.with("bytes_before", int(before)).with("bytes_after", int(after)), err
}

func sessionExport(c *call) (any, error) {
	name, location := c.text("file"), c.session.Location()
	if sameFile(c.req.host(), name, location) || sameFile(c.req.host(), c.req.Output, location) {
		return nil, fmt.Errorf("%s is the session itself; export to another file", location)
	} else if IsFile(c.req.host(), name) {
		return nil, fmt.Errorf(`%s is another session's file; export to another name, or use "session copy"`, name)
	}
	var losses []string
	export := func(w io.Writer) (err error) {
		losses, err = c.session.vault.Export(c.ctx, w)
		for _, loss := range losses {
			c.warn("%s is damaged: %s", location, loss)
		}
		return err
	}
	if name == "" {
		var text bytes.Buffer
		if err := export(&text); err != nil {
			return nil, err
		}
		return document("application/json", text.Bytes()), nil
	}
	if err := replaceFile(c.req.host(), name, export); err != nil {
		return nil, err
	}
	return succeeded("Exported %s to %s", location, name).with("complete", len(losses) == 0), nil
}

// replaceFile writes a private file under another name first, so that a full disk does not cost the last backup.
func replaceFile(h host.Host, name string, write func(io.Writer) error) error {
	if info, err := h.Stat(name); err == nil && !info.Mode().IsRegular() {
		return writePrivately(h, name, 0, write) // a pipe or a device
	}
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	partial := name + ".partial"
	_ = h.Remove(partial) // left by a process that was killed
	err := writePrivately(h, partial, os.O_CREATE|os.O_EXCL, write)
	if err == nil {
		err = h.Rename(partial, name)
	}
	if err != nil {
		_ = h.Remove(partial)
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok && cause.Path == partial {
		return fmt.Errorf("cannot write %s: %w", name, cause.Err)
	}
	return err
}

func writePrivately(h host.Host, name string, flag int, write func(io.Writer) error) error {
	file, err := h.OpenFile(name, os.O_WRONLY|flag, 0o600)
	if err != nil {
		return err
	}
	return cmp.Or(write(file), file.Close())
}

func sameFile(h host.Host, a, b string) bool {
	first, errFirst := h.Stat(a)
	second, errSecond := h.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

func sessionImport(c *call) (any, error) {
	name := c.text("file")
	data, err := host.ReadFile(c.req.host(), name, maxExport)
	if err != nil {
		return nil, err
	}
	text, err := source.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("cannot import %s: %w", name, err)
	}
	counts, err := c.session.vault.Import(c.ctx, name, text, c.flag("replace"))
	return succeeded("Imported %s", name).withCounts(counts), err
}

func sessionCopy(c *call) (any, error) {
	if c.text("to") == Memory {
		return nil, usagef("session copy needs a file's path or a postgres:// URL")
	}
	target, err := vault.Open(c.text("to"), vault.Options{Waiting: c.session.options.Waiting})
	if err != nil {
		return nil, err
	}
	counts, err := c.session.vault.CopyTo(c.ctx, target, c.flag("replace"))
	return succeeded("Copied %s to %s", c.session.Location(), target.Location()).withCounts(counts), errors.Join(err, target.Close())
}
