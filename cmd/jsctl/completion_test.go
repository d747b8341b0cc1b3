//go:build unix

package main

import (
	"os/exec"
	"testing"
)

// TestYourShellCompletes types into each shell the lines that docs/shell.md gives for it, and then a Tab.
func TestYourShellCompletes(t *testing.T) {
	withoutSettings := map[string]string{"bash": "--norc", "zsh": "--no-rcs", "fish": "--no-config"}
	for _, b := range blocksBy(t) {
		t.Run(b.language, func(t *testing.T) {
			if _, err := exec.LookPath(b.language); err != nil || b.language == "bash" && !exists(bashCompletion) {
				t.Skipf("%s or its completion system is not installed", b.language)
			}
			term := newShop(t).start(b.language, withoutSettings[b.language], "-i")
			term.press(b.text + "echo ready | tr r R\r")
			term.await("Ready")
			term.press("jsctl walker ru\twe\t\r")
			term.await(`"success"`)
		})
	}
}
