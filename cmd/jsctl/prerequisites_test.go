package main

import (
	"os"
	"os/exec"
	"testing"
)

const bashCompletion = "/usr/share/bash-completion/bash_completion"

// TestPrerequisites says which tests this machine will skip. With JSCTL_TEST_ALL set, none may be.
func TestPrerequisites(t *testing.T) {
	lacking := t.Logf
	if os.Getenv("JSCTL_TEST_ALL") != "" {
		lacking = t.Errorf
	}
	if os.Getenv("JSCTL_TEST_POSTGRES") == "" {
		lacking("the PostgreSQL tests are skipped: JSCTL_TEST_POSTGRES names no server")
	}
	if _, err := exec.LookPath("chromium"); err != nil {
		lacking("the test of the HTML page is skipped, unless Chrome is on PATH: chromium is not")
	}
	for _, program := range []string{"curl", "wrk", "strace", "zsh", "fish", bashCompletion} {
		if _, err := exec.LookPath(program); err != nil && !exists(program) {
			lacking("the tests that need %s are skipped: it is not installed", program)
		}
	}
	if !hasPython("") {
		lacking("the tests that use Python are skipped: python3 is not installed")
		return
	}
	for _, module := range []string{"numpy", "sklearn", "fastapi", "uvicorn", "pydantic", "dateutil", "networkx"} {
		if !hasPython(module) {
			lacking("the tests that need the Python package %s are skipped: it is not installed", module)
		}
	}
}
