//go:build unix

package python

import (
	"errors"
	"os/exec"
	"strconv"
	"syscall"

	"github.com/jsctl/jsctl/lang/host"
)

// startTied starts a process that cannot outlive this one, and gives a function that kills it and its children.
//
// A shell waits on a pipe that only we hold, and kills the process's group when
// that closes. Unlike a watchdog in Python, it acts even while C code holds the interpreter's lock.
func startTied(h host.Host, process *exec.Cmd) (cut func(), err error) {
	keeper, err := h.Command("/bin/sh", "-c", `read _; kill -9 -"$0"`)
	if err != nil {
		return nil, err
	}
	// In sessions of their own, neither gets the signals of our terminal.
	process.SysProcAttr, keeper.SysProcAttr = &syscall.SysProcAttr{Setsid: true}, &syscall.SysProcAttr{Setsid: true}
	if err := process.Start(); err != nil {
		return nil, err
	}
	keeper.Args = append(keeper.Args, strconv.Itoa(process.Process.Pid))
	lifeline, err := keeper.StdinPipe()
	if err == nil {
		err = keeper.Start()
	}
	if err != nil {
		return nil, errors.Join(err, process.Process.Kill(), process.Wait())
	}
	return func() {
		_ = lifeline.Close()
		_ = keeper.Wait()
	}, nil
}
