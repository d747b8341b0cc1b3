package session

import (
	"runtime/debug"
)

const modulePath = "github.com/jsctl/jsctl"

// Version returns the version of this module that the running program was built with.
func Version() string {
	build, ok := debug.ReadBuildInfo()
	if !ok {
		return "(devel)"
	}
	for _, module := range append(build.Deps, &build.Main) {
		if module.Path == modulePath && module.Version != "" {
			return module.Version
		}
	}
	return "(devel)"
}

func infoOperations() []Operation {
	return []Operation{{
		Name: "info", Topic: TopicMachine, Level: Public,
		Summary: "Show the version of the machine",
		Example: "info",
		run: func(*call) (any, error) {
			return object{{"Version", Version()}, {"Creator", "The jsctl authors"}, {"URL", "https://" + modulePath}}, nil
		},
	}, {
		Name: "health", Topic: TopicMachine, Level: Public,
		Summary: "Check that the machine answers",
		Example: "health",
		run:     func(*call) (any, error) { return true, nil },
	}, {
		Name: "reset", Topic: TopicSession, Level: Local, Writes: true, permanent: true,
		Summary: "Empty the session in use, on disk too",
		Help:    "This cannot be undone.",
		Example: "reset",
		run: func(c *call) (any, error) {
			c.tx.Reset()
			c.session.log.take()
			return "Jaseci State Cleared!", nil
		},
	}}
}
