//go:build unix

package main

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestForeignFilesAreRefusedByName(t *testing.T) {
	d := newLedger(t)
	good := d.read("js.session")
	d.oneShot("session", "export", "backup.json")
	for _, c := range []struct{ file, content, cause string }{
		{"cut.session", good[:len(good)/2], "cut short"},
		{"zeroed.session", strings.Repeat("\x00", len(good)), "is damaged"},
		{"flipped.session", strings.ReplaceAll(good, "Entry", "Entrx"), "fails its checksum"},
		{"text.session", ledger, "not a jsctl session"},
		{"export.session", d.read("backup.json"), `"session import"`},
		{"newer.session", readFile(t, filepath.Join(repository, "testdata", "golden", "newer.session")), "use a newer jsctl"},
		{"pickled.session", "\x80\x04\x95\x2a\x01\x00\x00\x00\x00\x00\x00\x8c\x1bjaseci.element.super_master", "graph import"},
	} {
		d.write(c.file, c.content)
		for _, command := range []string{
			"graph list", "graph create", "walker run advance", "undo", "reset",
			"session info", "session check", "session compact", "session import backup.json -replace true",
		} {
			d.refuses(d.command("jsctl", strings.Fields("-f "+c.file+" "+command)...), c.file, c.file, c.cause)
		}
	}
}

// spoil flips a bit that was set, zeroes a stretch, or cuts the file short.
func spoil(random *rand.Rand, good string) string {
	data := []byte(good)
	at := random.IntN(len(data))
	for data[at] == 0 {
		at = random.IntN(len(data))
	}
	switch random.IntN(4) {
	case 0:
		return good[:at+1]
	case 1:
		clear(data[at:min(len(data), at+1<<random.IntN(14))])
	default:
		data[at] ^= 1 << random.IntN(8)
	}
	return string(data)
}

// Damage to room that is not in use does no harm, so a file may also give the right answers.
func TestADamagedFileIsRefusedAndThenSalvaged(t *testing.T) {
	d := newLedger(t)
	d.oneShot("walker", "run", "advance")
	d.oneShot("session", "compact", "-keep_undo", "true")
	good, notes, export := d.read("js.session"), d.oneShot("walker", "run", "notes"), d.oneShot("session", "export")
	random, refused, salvaged := rand.New(rand.NewPCG(3, 4)), 0, 0
	for round := range *rounds {
		spoiled := spoil(random, good)
		d.write("js.session", spoiled)
		answer, complaint, sound := d.attempt(d.command("jsctl", "walker", "run", "notes"))
		saved, warnings, readable := d.attempt(d.command("jsctl", "session", "export"))
		switch {
		case d.read("js.session") != spoiled:
			t.Fatalf("round %d: the file was changed", round)
		case sound && answer != notes, warnings == "" && saved != export:
			t.Fatalf("round %d: a wrong answer, without a word", round)
		case !sound && !strings.Contains(complaint, "js.session"):
			t.Fatalf("round %d: the refusal names no file: %s", round, complaint)
		case sound:
			continue
		}
		if refused++; readable {
			salvaged++
			d.write("saved.json", saved)
			_ = os.Remove(d.path("saved.session"))
			d.oneShot("-f", "saved.session", "session", "import", "saved.json")
			d.attempt(d.command("jsctl", "-f", "saved.session", "walker", "run", "advance"))
			d.oneShot("-f", "saved.session", "session", "check")
		}
	}
	if t.Logf("of %d files, %d were refused and %d of those salvaged", *rounds, refused, salvaged); salvaged == 0 {
		t.Error("the damage missed")
	}
}
