// Jsctl is the shell and runtime of the Jaseci machine. Run "jsctl help" for its commands.
package main

import (
	"os"

	"github.com/jsctl/jsctl/cmd/internal/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:]))
}
