package host

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"
)

func TestFilesAreReadUpToTheLimit(t *testing.T) {
	name := filepath.Join(t.TempDir(), "résumé 1.txt")
	if _, err := ReadFile(OS{}, name, 5); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: %v", err)
	}
	for _, content := range []string{"a longer text", "short"} {
		if err := WriteFile(OS{}, name, []byte(content)); err != nil {
			t.Fatal(err)
		}
	}
	if data, err := ReadFile(OS{}, name, 5); string(data) != "short" || err != nil {
		t.Errorf("at the limit: %q, %v", data, err)
	}
	for _, h := range []Host{OS{}, sizeless{}} {
		if _, err := ReadFile(h, name, 4); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%T past the limit: %v", h, err)
		}
	}
}

// sizeless cannot tell a file's size beforehand, as with a pipe.
type sizeless struct{ OS }

func (sizeless) Stat(string) (fs.FileInfo, error) { return nil, errors.ErrUnsupported }

func TestReadLineAsksTheCaller(t *testing.T) {
	echo := OS{Input: func(_ context.Context, prompt string) (string, error) { return prompt + "!", nil }}
	if line, err := echo.ReadLine(t.Context(), "name"); line != "name!" || err != nil {
		t.Errorf("got %q, %v", line, err)
	}
	if _, err := (OS{}).ReadLine(t.Context(), ""); !errors.Is(err, io.EOF) {
		t.Errorf("with no input: %v", err)
	}
}

func failure[T any](_ T, err error) error { return err }

func TestOSLendsWhatSealedWithholds(t *testing.T) {
	server := httptest.NewServer(http.NotFoundHandler())
	defer server.Close()
	folder := t.TempDir()
	file, moved := filepath.Join(folder, "a"), filepath.Join(folder, "b")
	for h, want := range map[Host]error{Sealed{}: ErrWithheld, &OS{}: nil} {
		response, err := (&http.Client{Transport: h}).Get(server.URL)
		if err == nil {
			err = response.Body.Close()
		}
		for i, got := range []error{
			err, WriteFile(h, file, nil), failure(ReadFile(h, file, 1)), failure(h.Stat(file)), failure(h.ReadDir(folder)),
			h.Rename(file, moved), h.Remove(moved), h.Mkdir(file, 0o700), failure(h.Getwd()), failure(h.Command(os.Args[0])),
		} {
			if !errors.Is(got, want) {
				t.Errorf("%T, power %d: got %v, want %v", h, i, got, want)
			}
		}
	}
	if err := failure(Sealed{}.ReadLine(t.Context(), "")); !errors.Is(err, ErrWithheld) {
		t.Errorf("standard input: %v", err)
	}
}
