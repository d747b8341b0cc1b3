package actions

import (
	"fmt"
	"strings"
)

// OutOfScope says why an action of Jaseci's is not built in, and what to use in its place. It gives nil for any other name.
func OutOfScope(name string) error {
	const loadOwn = "; load an action of that name with \"actions load local FILE\" or \"actions load remote URL\""
	var reason string
	switch setName, _, _ := strings.Cut(name, "."); {
	case setName == "webtool":
		reason = "it needs a parser of web pages; url.download_text gives a page's text"
	case setName == "task":
		reason = "there is no task queue; an async walker runs at once, and its spawn gives the result"
	case setName == "internal":
		reason = "it drives Python's profiler; use -profiling true"
	case setName == "mail":
		reason = "it needs a mail service" + loadOwn
	case setName == "storage":
		reason = "it needs a cloud storage service" + loadOwn
	case setName == "stripe":
		reason = "it needs the Stripe service" + loadOwn
	case setName == "elastic", name == "std.log_activity":
		reason = "it needs Elasticsearch" + loadOwn
	default:
		return nil
	}
	return fmt.Errorf("action %q is out of scope for jsctl: %s", name, reason)
}
