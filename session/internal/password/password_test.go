package password

import (
	"strings"
	"testing"
)

func TestOnlyThePasswordMatchesItsHash(t *testing.T) {
	const secret = "correct hörse"
	stored := Hash(secret)
	if strings.Contains(stored, secret) || stored == Hash(secret) {
		t.Errorf("the hash %q shows the password or has no salt", stored)
	}
	if !Matches(stored, secret) {
		t.Error("the password does not match")
	}
	if Matches(stored, secret+"!") {
		t.Error("another password matches")
	}
	for _, damaged := range []string{"", secret, stored[:20], strings.Replace(stored, "t=2", "t=0", 1), strings.Replace(stored, "m=", "m=9999", 1)} {
		if Matches(damaged, secret) {
			t.Errorf("the damaged hash %q matches", damaged)
		}
	}
}
