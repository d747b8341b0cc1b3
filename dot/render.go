package dot

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

const (
	helperName  = "jsctl-render"
	renderLimit = time.Minute
)

// render has a child process draw DOT text. The helper and Graphviz's own dot take the same flags.
func render(ctx context.Context, drawing io.Reader, format Format, engine string) ([]byte, error) {
	program, err := findRenderer()
	if err != nil {
		return nil, err
	}
	cache, cleanUp, err := privateCache()
	if err != nil {
		return nil, fmt.Errorf("no folder for %s to work in: %w", helperName, err)
	}
	defer cleanUp()

	limited, cancel := context.WithTimeout(ctx, renderLimit)
	defer cancel()
	var picture, complaints bytes.Buffer
	child := exec.CommandContext(limited, program, "-T"+string(format), "-K"+engine)
	child.Env = append(os.Environ(), "TMPDIR="+cache, "TMP="+cache)
	child.Stdin, child.Stdout, child.Stderr = drawing, &picture, &complaints
	child.WaitDelay = time.Second
	err = child.Run()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case limited.Err() != nil:
		return nil, fmt.Errorf("the graph was not laid out within %.0f seconds; %s", renderLimit.Seconds(), drawLess)
	case err != nil:
		complaint, _, _ := strings.Cut(strings.TrimSpace(complaints.String()), "\n")
		return nil, fmt.Errorf("%s could not draw the graph (%w): %s", filepath.Base(program), err, shorten(complaint, 300))
	case picture.Len() == 0:
		return nil, fmt.Errorf("%s drew nothing", filepath.Base(program))
	}
	return picture.Bytes(), nil
}

// findRenderer looks for the helper beside this program, then on PATH, and then for Graphviz.
func findRenderer() (string, error) {
	candidates := []string{helperName, "dot"}
	if self, err := os.Executable(); err == nil {
		if target, err := filepath.EvalSymlinks(self); err == nil {
			self = target
		}
		candidates = append([]string{filepath.Join(filepath.Dir(self), helperName)}, candidates...)
	}
	for _, candidate := range candidates {
		if program, err := exec.LookPath(candidate); err == nil {
			return program, nil
		}
	}
	return "", errors.New("pictures need " + helperName + " beside jsctl or on PATH; install it with\n" +
		"    go install github.com/jsctl/jsctl/cmd/" + helperName + "@latest\n" +
		"or install Graphviz. The modes html, tree and dot need neither")
}

// privateCache gives the helper's temporary folder. The helper keeps native code
// there and runs it later, so no other user may write to it.
func privateCache() (folder string, cleanUp func(), err error) {
	if base, err := os.UserCacheDir(); err == nil {
		folder = filepath.Join(base, "jsctl", "render")
		if os.MkdirAll(folder, 0o700) == nil && isWritable(folder) {
			return folder, func() {}, nil
		}
	}
	folder, err = os.MkdirTemp("", helperName)
	return folder, func() { _ = os.RemoveAll(folder) }, err
}

func isWritable(folder string) bool {
	probe, err := os.MkdirTemp(folder, "probe")
	return err == nil && os.Remove(probe) == nil
}
