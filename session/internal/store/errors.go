package store

import "fmt"

// A DamageError reports stored data that is not as it was written.
type DamageError struct {
	Name  string // of the store
	Cause string
}

func (e *DamageError) Error() string {
	return fmt.Sprintf("%s is damaged (%s) and was left as it is; \"session export\" saves what can still be read", e.Name, e.Cause)
}
