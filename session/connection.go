package session

import (
	"context"

	"github.com/jsctl/jsctl/session/internal/vault"
)

// connection holds, in one shared record, the server that this session's user has logged in to.
const connection vault.Table[Connection] = "connection"

// Connection is a server that commands are sent to, in place of this session. The zero Connection is none.
type Connection struct {
	URL   string `msgpack:"url"`
	Token string `msgpack:"token"` // empty for the public operations alone
}

// Connection gives what [Session.SetConnection] stored. The session itself never acts on it.
func (s *Session) Connection(ctx context.Context) (stored Connection, err error) {
	err = s.vault.Run(ctx, vault.Read, func(tx *vault.Tx) error {
		stored, _ = connection.Get(tx, vault.Shared, "")
		return nil
	})
	return stored, err
}

// SetConnection stores a connection, or forgets it.
func (s *Session) SetConnection(ctx context.Context, to Connection) error {
	return s.vault.Run(ctx, vault.Write, func(tx *vault.Tx) error {
		if to == (Connection{}) {
			connection.Delete(tx, vault.Shared, "")
		} else {
			connection.Put(tx, vault.Shared, "", to)
		}
		return nil
	})
}
