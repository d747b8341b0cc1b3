// Package password hashes passwords with argon2id, in the PHC string format.
// A hash carries its own costs, so they can be raised without locking anyone out.
package password

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"

	"golang.org/x/crypto/argon2"
)

// The costs that OWASP recommends as the least.
const (
	memoryKiB = 19 << 10
	passes    = 2
	keySize   = 32
)

const layout = "$argon2id$v=19$m=%d,t=%d,p=1$%s"

// Hash returns the form in which a password is stored.
func Hash(password string) string {
	salt := make([]byte, 16)
	_, _ = rand.Read(salt) // never fails
	return hash(password, salt, memoryKiB, passes)
}

// Matches reports whether stored is a hash of password.
func Matches(stored, password string) bool {
	var memory, rounds uint32
	var rest string
	if _, err := fmt.Sscanf(stored, layout, &memory, &rounds, &rest); err != nil {
		return false
	}
	encodedSalt, _, _ := strings.Cut(rest, "$")
	salt, err := base64.RawStdEncoding.DecodeString(encodedSalt)
	if err != nil || rounds < 1 || rounds > 16*passes || memory > 16*memoryKiB {
		return false
	}
	return subtle.ConstantTimeCompare([]byte(stored), []byte(hash(password, salt, memory, rounds))) == 1
}

func hash(password string, salt []byte, memory, rounds uint32) string {
	key := argon2.IDKey([]byte(password), salt, rounds, memory, 1, keySize)
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf(layout, memory, rounds, encode(salt)+"$"+encode(key))
}
