// Jsctl is the shell and runtime of the Jaseci machine. Run "jsctl help" for its commands.
package main

import (
	"os"

	"github.com/jsctl/jsctl/cmd/internal/cli"
	"github.com/jsctl/jsctl/cmd/internal/heap"
)

func main() {
	heap.Tune()
	os.Exit(cli.Main(os.Args[1:]))
}
