package store

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/session/internal/storetest"
	"go.etcd.io/bbolt"
)

func TestNothingIsCreatedForNothing(t *testing.T) {
	path := storetest.File(t)
	s := open(t, path, Options{})
	for _, mode := range []Mode{ReadOnly, Exclusive, Optimistic} {
		if err := errors.Join(begin(t, s, mode).Commit(nil), s.Compact(t.Context())); err != nil {
			t.Fatal(err)
		}
		if left := must(os.ReadDir(filepath.Dir(path))); len(left) > 0 {
			t.Fatalf("mode %d left %v", mode, left)
		}
	}
}

// sample writes a file in several commits, and returns its bytes and its records.
func sample(t *testing.T, records, size int) ([]byte, map[string]string) {
	path := storetest.File(t)
	s := open(t, path, Options{})
	for round := range 3 {
		var changes []Change
		for i := 0; i < records; i += 1 + 20*round {
			changes = append(changes, Change{Key("t", 1, fmt.Sprintf("%05d", i)), bytes.Repeat([]byte{byte('a' + round)}, 1+i%size)})
		}
		write(t, s, changes...)
	}
	return must(os.ReadFile(path)), must(readAll(s))
}

func place(t *testing.T, path string, data []byte) *Store {
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return openFile(path, Options{})
}

func TestForeignFilesAreRefused(t *testing.T) {
	good, _ := sample(t, 100, 200)
	other := storetest.File(t)
	db := must(bbolt.Open(other, 0o600, nil))
	_ = db.Update(func(tx *bbolt.Tx) error { _, err := tx.CreateBucket([]byte("theirs")); return err })
	_ = db.Close()
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"text":          {[]byte(strings.Repeat("walker init {}\n", 999)), "is not a jsctl session"},
		"one byte":      {[]byte("\n"), "is not a jsctl session"},
		"pickle":        {[]byte("\x80\x04\x95\x20\x00\x00\x00"), "graph import"},
		"zeroed":        {make([]byte, len(good)), "is damaged"},
		"truncated":     {good[:len(good)/3], "cut short"},
		"stub":          {good[:100], "cut short"},
		"another bbolt": {must(os.ReadFile(other)), "another program's"},
	} {
		path := storetest.File(t)
		s := place(t, path, c.data)
		for _, mode := range []Mode{ReadOnly, Exclusive} {
			if _, err := s.Begin(t.Context(), mode); err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), path) {
				t.Errorf("%s: %v", name, err)
			}
		}
		if !bytes.Equal(must(os.ReadFile(path)), c.data) {
			t.Errorf("%s: the file was changed", name)
		}
	}
	if _, err := readAll(openFile(t.TempDir(), Options{})); err == nil {
		t.Error("a folder passed for a session")
	}
}

// spoil flips a bit, mostly among the headers at the start of a page, or zeroes a page, or cuts the file.
func spoil(random *rand.Rand, good []byte) []byte {
	data := bytes.Clone(good)
	start := random.IntN(len(data)/pageSize) * pageSize
	switch how := random.IntN(12); how {
	case 0:
		clear(data[start : start+pageSize])
	case 1:
		return data[:start+1+random.IntN(pageSize-1)]
	default:
		data[start+random.IntN([]int{16, 200, pageSize}[how%3])] ^= 1 << random.IntN(8)
	}
	return data
}

func TestDamageNeverGivesAWrongAnswer(t *testing.T) {
	good, want := sample(t, 300, 200)
	random, path, refused := rand.New(rand.NewPCG(3, 4)), storetest.File(t), 0
	for round := range 1000 {
		data := spoil(random, good)
		s := place(t, path, data)
		got, err := readAll(s)
		if _, damaged := errors.AsType[*DamageError](err); !damaged && !maps.Equal(got, want) {
			t.Fatalf("round %d: wrong answer: %v", round, err)
		} else if !damaged {
			continue
		}
		refused++
		saved, problems, err := s.Salvage(t.Context())
		if err != nil || len(problems) == 0 && !maps.Equal(must(readAll(saved)), want) {
			t.Fatalf("round %d: salvage lost records without a word: %v", round, err)
		}
		if _, err := s.Begin(t.Context(), Exclusive); err == nil || !bytes.Equal(must(os.ReadFile(path)), data) {
			t.Fatalf("round %d: a damaged file was opened for writing, or changed", round)
		}
	}
	if refused < 300 {
		t.Errorf("only %d files were refused", refused)
	}
}

// A large file is not checked whole when it is opened, so each read must notice for itself.
func TestDamageInALargeFile(t *testing.T) {
	good, want := sample(t, 3000, 900)
	if len(good) <= verifiedSize {
		t.Fatal("the sample is too small")
	}
	random, path := rand.New(rand.NewPCG(5, 6)), storetest.File(t)
	for round := range 100 {
		tx, err := place(t, path, spoil(random, good)).Begin(t.Context(), ReadOnly)
		if err != nil {
			continue
		}
		for key, value := range want {
			if got, err := tx.Get(key); err == nil && string(got) != value {
				t.Fatalf("round %d: %q is %.10q", round, key, got)
			}
		}
		found := 0
		if err := tx.Scan("", "", func(string, []byte) bool { found++; return true }); err == nil && found != len(want) {
			t.Fatalf("round %d: a scan found %d records", round, found)
		}
		tx.Rollback()
	}
}

func TestSalvageFindsRecordsWithoutTheIndex(t *testing.T) {
	data, want := sample(t, 300, 200)
	for start := 2 * pageSize; start < len(data); start += pageSize {
		if page(data[start:]).flags() == branchPage {
			clear(data[start : start+pageSize])
		}
	}
	saved, problems, err := place(t, storetest.File(t), data).Salvage(t.Context())
	if err != nil || len(problems) == 0 || !maps.Equal(must(readAll(saved)), want) {
		t.Errorf("saved %d of %d records: %v %v", len(must(readAll(saved))), len(want), problems, err)
	}
}

func TestCompactShrinksTheFileBehindALink(t *testing.T) {
	data, records := sample(t, 2000, 500)
	path := storetest.File(t)
	place(t, path, data)
	if err := os.Symlink(path, path+".link"); err != nil {
		t.Skip("needs symbolic links")
	}
	s := open(t, path+".link", Options{})
	var changes []Change
	for key := range records {
		changes = append(changes, Change{Key: key})
	}
	write(t, s, changes[1:]...)
	if err := s.Compact(t.Context()); err != nil || must(fileSize(path)) > int64(len(data)/10) || len(must(readAll(s))) != 1 {
		t.Errorf("%d of %d bytes are left: %v", must(fileSize(path)), len(data), err)
	}
}
