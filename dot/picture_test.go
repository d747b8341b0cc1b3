package dot

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestPictures(t *testing.T) {
	folder := t.TempDir()
	if output, err := exec.Command("go", "build", "-o", folder, "../cmd/"+helperName).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	t.Setenv("PATH", folder)

	t.Run("a PNG has the colour of each type", func(t *testing.T) {
		picture, err := png.Decode(strings.NewReader(show(t, family(), PNG, Options{})))
		if err != nil {
			t.Fatal(err)
		}
		pixels := map[string]int{}
		for y := range picture.Bounds().Dy() {
			for x := range picture.Bounds().Dx() {
				r, g, b, _ := picture.At(x, y).RGBA()
				pixels[fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)]++
			}
		}
		_, colours := family().palette()
		for _, c := range colours {
			if pixels[c.Fill] < 1000 {
				t.Errorf("%d pixels of %s", pixels[c.Fill], c.Fill)
			}
		}
		if pixels[wire] == 0 || pixels[wire] > 3000 {
			t.Errorf("%d pixels of edges: they are missing, or filled in", pixels[wire])
		}
	})
	t.Run("awkward text is drawn as it is", func(t *testing.T) {
		texts := textsOf(t, show(t, awkward(), SVG, Options{}))
		for _, text := range awkwardTexts {
			if !slices.Contains(texts, visible(text)) {
				t.Errorf("no %q in %q", visible(text), texts)
			}
		}
		if _, err := png.Decode(strings.NewReader(show(t, awkward(), PNG, Options{}))); err != nil {
			t.Error(err)
		}
	})
	t.Run("Graphviz reads awkward DOT", func(t *testing.T) {
		picture, err := render(t.Context(), strings.NewReader(show(t, awkward(), DOT, Options{Detailed: true})), SVG, "dot")
		if got := strings.Count(string(picture), `class="node"`); err != nil || got != len(awkward().Nodes) {
			t.Errorf("%d nodes, %v", got, err)
		}
	})
	t.Run("each layout draws every edge", func(t *testing.T) {
		for size, engine := range map[int]string{10: "dot", 60: "neato", 220: "twopi"} {
			g := chain(size)
			for i := range size {
				g.Edges = append(g.Edges, Edge{From: i / 2, To: i})
			}
			expect(t, g.chooseLayout().engine, engine)
			if got := strings.Count(show(t, g, SVG, Options{}), `class="edge"`); got != len(g.Edges) {
				t.Errorf("%s drew %d edges of %d", engine, got, len(g.Edges))
			}
		}
	})
	t.Run("the helper refuses empty input", func(t *testing.T) {
		if _, err := render(t.Context(), strings.NewReader(""), PNG, "dot"); !strings.Contains(fmt.Sprint(err), "no graph") {
			t.Errorf("got %v", err)
		}
	})
}

// textsOf gives the text in an SVG picture, which must be well formed.
func textsOf(t *testing.T, picture string) (texts []string) {
	for decoder := xml.NewDecoder(strings.NewReader(picture)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		if text, is := token.(xml.CharData); is {
			texts = append(texts, strings.TrimSpace(string(text)))
		}
	}
}

func TestWithoutARendererItSaysHowToGetOne(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if err := Write(t.Context(), io.Discard, family(), PNG, Options{}); !strings.Contains(fmt.Sprint(err), "go install") {
		t.Errorf("got %v", err)
	}
}

// installDot puts a shell script named dot alone on PATH.
func installDot(t *testing.T, script string) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a POSIX shell")
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "dot"), []byte("#!/bin/sh\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder)
}

func TestGraphvizStandsInForTheHelper(t *testing.T) {
	installDot(t, `printf '%s\n' "$*" "$TMPDIR"`)
	flags, folder, _ := strings.Cut(show(t, family(), SVG, Options{}), "\n")
	expect(t, flags, "-Tsvg -Kdot")
	if folder = strings.TrimSpace(folder); folder == "" || folder == os.TempDir() {
		t.Errorf("it ran with the shared folder %q", folder)
	}
}

func TestAnEndlessLayoutCanBeStopped(t *testing.T) {
	installDot(t, "exec /bin/sleep 600")
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(50*time.Millisecond, cancel)
	if err := Write(ctx, io.Discard, family(), PNG, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
