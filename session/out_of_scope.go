package session

import (
	"slices"
	"strings"
)

// OutOfScope returns the explanation for a command line that starts with
// a command of the Python jsctl that this one leaves out, or else nil.
func OutOfScope(words []string) error {
	for _, left := range []struct{ commands, reason string }{
		{"jsorc,service,load yaml,apply yaml,prometheus", "it manages a Kubernetes cluster and its monitoring, which jsctl does not need"},
		{"stripe,webhook", "it wraps one vendor's billing service; call that through a remote action"},
		{"walker queue,add scheduled,get scheduled,delete scheduled", "it is a front for Celery and Redis; an async walker runs at once here"},
		{"tool,booktool", "it typesets the Jaseci book"},
		{"dev,check", `no release of Jaseci defines it; to check a program, use "jac check FILE"`},
		{"studio", `it launches a separate web application; to explore a graph, use "graph get -mode html"`},
		{"graph walk", `it was an unfinished prompt; to explore a graph, use "graph get -mode tree"`},
	} {
		for command := range strings.SplitSeq(left.commands, ",") {
			start := strings.Fields(command)
			if len(words) >= len(start) && slices.Equal(words[:len(start)], start) {
				return usagef("%q is out of scope for jsctl: %s", command, left.reason)
			}
		}
	}
	return nil
}
