package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"

	"github.com/jsctl/jsctl/cmd/internal/client"
	"github.com/jsctl/jsctl/session"
	"github.com/jsctl/jsctl/shell"
)

// loginCommands lists the commands that choose where the others run.
func (a *app) loginCommands() []shell.Command {
	server := session.Param{Name: "url", Bare: true, Required: true, Help: "the server, such as http://127.0.0.1:8000"}
	return []shell.Command{{
		Operation: session.Operation{
			Name: "login", Topic: session.TopicUsers, Level: session.Local,
			Summary: "Run later commands on a server, as an account",
			Help: "It asks for what is not given, and keeps the token in the session. " +
				"The commands for files and for the session itself, such as \"jac run\" and \"reset\", still run here.",
			Example: "login http://127.0.0.1:8000 -u una@example.org",
			Params: []session.Param{
				server,
				{Name: "username", Spellings: []string{"u"}, Help: "the account's email address"},
				{Name: "password", Spellings: []string{"p"}, Secret: true, Help: "its password; leave it out to type it unseen"},
			},
		},
		Run: a.login,
	}, {
		Operation: session.Operation{
			Name: "publogin", Topic: session.TopicUsers, Level: session.Local,
			Summary: "Run later commands on a server, without an account",
			Help:    `Only the public commands work then, such as "user create" and "walker summon".`,
			Example: "publogin http://127.0.0.1:8000",
			Params:  []session.Param{server},
		},
		Run: a.publicLogin,
	}, {
		Operation: session.Operation{
			Name: "logout", Topic: session.TopicUsers, Level: session.Local,
			Summary: "Forget the server and the token, and run commands here again",
			Example: "logout",
		},
		Run: a.logout,
	}}
}

func (a *app) login(ctx context.Context, req session.Request) (*session.Result, error) {
	address, err := client.ParseURL(req.Args["url"])
	if err != nil {
		return nil, usagef("%v", err)
	}
	if address.Scheme == "http" && !isLoopback(address.Hostname()) {
		a.console.Notef("warning: the password and the token travel unencrypted to %s; use https", address.Host)
	}
	email, err := argumentOrAnswer(ctx, req, "username", "Username: ", a.console.ReadLine)
	if err != nil {
		return nil, err
	}
	password, err := argumentOrAnswer(ctx, req, "password", "Password: ", a.console.ReadSecret)
	if err != nil {
		return nil, err
	}
	remote := client.New(session.Connection{URL: address.String()})
	if err := remote.LogIn(ctx, email, password); err != nil {
		return nil, err
	}
	return a.connect(ctx, remote.Connection, "Login successful! Commands now run on "+remote.URL)
}

func isLoopback(name string) bool { return name == "localhost" || net.ParseIP(name).IsLoopback() }

func argumentOrAnswer(ctx context.Context, req session.Request, name, prompt string, ask func(context.Context, string) (string, error)) (string, error) {
	if given, ok := req.Args[name]; ok {
		return given, nil
	}
	answer, err := ask(ctx, prompt)
	if errors.Is(err, io.EOF) {
		return "", usagef("login needs a %s: give -%s, or type it", name, name)
	}
	return answer, err
}

func (a *app) publicLogin(ctx context.Context, req session.Request) (*session.Result, error) {
	address, err := client.ParseURL(req.Args["url"])
	if err != nil {
		return nil, usagef("%v", err)
	}
	remote := client.New(session.Connection{URL: address.String()})
	if err := remote.Ping(ctx); err != nil {
		return nil, err
	}
	return a.connect(ctx, remote.Connection, "Login successful! Public commands now run on "+remote.URL)
}

func (a *app) logout(ctx context.Context, _ session.Request) (*session.Result, error) {
	remote, err := a.server(ctx)
	if err != nil {
		return nil, err
	} else if remote == nil {
		return shell.Text("You are not logged in!\n"), nil
	}
	return a.connect(ctx, session.Connection{}, "Logout successful! Commands now run here")
}

// connect sends later commands to a server, or to the session if there is none.
func (a *app) connect(ctx context.Context, to session.Connection, done string) (*session.Result, error) {
	if err := a.local.SetConnection(ctx, to); err != nil {
		return nil, fmt.Errorf("cannot save the login: %w", err)
	}
	a.follow(to)
	a.shell.Forget()
	return shell.Text(done + "\n"), nil
}
