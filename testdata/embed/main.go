// Embed is a program outside the module that runs the machine, and lends it an action written in Go.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"log"
	"os"
	"strings"

	"github.com/jsctl/jsctl/session"
)

const program = `
node guest { has name; }

walker welcome {
    has name;
    spawn here ++> node::guest(name=text.shout(name));
    report -->.name;
}`

func shout(_ context.Context, args json.RawMessage) (any, error) {
	var given struct{ Text string }
	err := json.Unmarshal(args, &given)
	return strings.ToUpper(given.Text), err
}

func run(ctx context.Context, machine *session.Session) error {
	code, _ := json.Marshal(program) // a string cannot fail
	if _, err := machine.Call(ctx, session.Request{
		Operation: "sentinel register", JSON: map[string]json.RawMessage{"code": code},
	}); err != nil {
		return err
	}
	result, err := machine.Call(ctx, session.Request{
		Operation: "walker run", Args: map[string]string{"name": "welcome", "ctx": `{"name": "Ada"}`},
	})
	if err != nil {
		return err
	}
	return result.Print(os.Stdout)
}

func main() {
	machine, err := session.Open("guests.session",
		session.WithActions(session.Action{Name: "text.shout", Params: []string{"text"}, Run: shout}))
	if err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(run(context.Background(), machine), machine.Close()); err != nil {
		log.Fatal(err)
	}
}
