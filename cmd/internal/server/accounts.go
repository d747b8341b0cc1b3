package server

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/jsctl/jsctl/cmd/internal/wire"
	"github.com/jsctl/jsctl/session"
)

// accountRoute is a route under /user/.
type accountRoute struct {
	path    string
	parts   []string
	methods []string
	level   session.Level
	summary string
	params  []session.Param
	success int // the status
	run     func(context.Context, *server, *request) (body any, err error)
}

func accountRoutes() []accountRoute {
	post := []string{http.MethodPost}
	credentials := []session.Param{
		{Name: "email", Required: true, Help: "the account's email address"},
		{Name: "password", Required: true, Secret: true, Help: "its password, of 8 characters or more"},
	}
	name := session.Param{Name: "name", Help: "the user's full name"}
	creation := append(credentials[:2:2], name, session.Param{Name: "is_superuser", Type: session.Bool, Help: "make an administrator; only one can"})
	return []accountRoute{{
		path: "/user/create/", methods: post, level: session.Public, success: http.StatusCreated,
		summary: "Make an account", params: creation, run: signUp(false),
	}, {
		path: "/user/create_super/", methods: post, level: session.Admin, success: http.StatusCreated,
		summary: "Make an administrator's account", params: creation, run: signUp(true),
	}, {
		path: wire.LoginRoute, methods: post, level: session.Public, success: http.StatusOK,
		summary: "Log in, and get a token", params: credentials, run: logIn,
	}, {
		path: "/user/manage/", methods: []string{http.MethodGet, http.MethodPut, http.MethodPatch}, level: session.User, success: http.StatusOK,
		summary: "Show or change your account", run: manage,
		params: []session.Param{{Name: "email", Help: "a new email address"}, {Name: "password", Secret: true, Help: "a new password; your other tokens become void"}, name},
	}, {
		path: "/user/manage/", parts: []string{"id"}, methods: post, level: session.Admin, success: http.StatusOK,
		summary: "Enable, disable, promote or demote an account", run: setStanding,
		params: []session.Param{
			{Name: "id", Type: session.Int, Required: true, Help: "the account's id"},
			{Name: "is_activated", Type: session.Bool, Help: "whether it may log in"},
			{Name: "is_superuser", Type: session.Bool, Help: "whether it is an administrator"},
		},
	}, {
		path: "/user/logout_everyone/", methods: post, level: session.Admin, success: http.StatusNoContent,
		summary: "Make every token void",
		run: func(ctx context.Context, s *server, r *request) (any, error) {
			return nil, s.session.LogOutEveryone(ctx, r.caller)
		},
	}}
}

func (a accountRoute) handle(s *server, r *request) answer {
	ctx, cancel := context.WithTimeoutCause(r.Context(), s.RunTime+longestWait, timeLimit(s.RunTime))
	defer cancel()
	body, err := a.run(ctx, s, r)
	if r.failure = err; err == nil {
		return encoded(a.success, body).with("Cache-Control", "no-store")
	}
	if refused, ok := refusal(err); ok {
		return refused
	}
	field, inField := errors.AsType[*session.FieldError](err)
	wait, tooSoon := errors.AsType[loginWait](err)
	switch {
	case inField && field.Field == "id":
		return refuse(http.StatusNotFound, "%v", err)
	case inField:
		return encoded(http.StatusBadRequest, map[string][]string{field.Field: {field.Message}})
	case errors.Is(err, session.ErrCredentials):
		return encoded(http.StatusBadRequest, map[string][]string{"non_field_errors": {err.Error()}})
	case tooSoon:
		return refuse(http.StatusTooManyRequests, "%v", err).with("Retry-After", strconv.Itoa(int(wait)))
	}
	return refuse(http.StatusInternalServerError, "%v", err)
}

// hashesAtOnce bounds the memory that hashing passwords takes, which is much on purpose.
const hashesAtOnce = 4

// awaitHashing waits for a turn at hashing. Call done afterwards.
func (s *server) awaitHashing() (done func()) {
	s.hashing <- struct{}{}
	return func() { <-s.hashing }
}

func (a *arguments) profile() session.Profile {
	return session.Profile{Email: a.text("email"), Password: a.text("password"), Name: a.text("name")}
}

// flag gives a boolean argument, or nil if there is none.
func (a *arguments) flag(name string) (*bool, error) {
	text := a.text(name)
	if text == "" {
		return nil, nil
	}
	set, err := session.ParseBool(text)
	if err != nil {
		return nil, &session.FieldError{Field: name, Message: err.Error()}
	}
	return &set, nil
}

func signUp(alwaysSuper bool) func(context.Context, *server, *request) (any, error) {
	return func(ctx context.Context, s *server, r *request) (any, error) {
		super, err := r.flag("is_superuser")
		if err != nil {
			return nil, err
		}
		defer s.awaitHashing()()
		return s.session.SignUp(ctx, r.caller, r.profile(), alwaysSuper || super != nil && *super)
	}
}

func manage(ctx context.Context, s *server, r *request) (any, error) {
	if r.Method == http.MethodGet || r.Method == http.MethodHead {
		return s.session.Manage(ctx, r.caller, session.Profile{})
	}
	defer s.awaitHashing()()
	return s.session.Manage(ctx, r.caller, r.profile())
}

func setStanding(ctx context.Context, s *server, r *request) (any, error) {
	activated, badActivated := r.flag("is_activated")
	superuser, badSuperuser := r.flag("is_superuser")
	if err := errors.Join(badActivated, badSuperuser); err != nil {
		return nil, err
	}
	id, _ := strconv.Atoi(r.text("id")) // no account has the id 0
	changed, err := s.session.SetStanding(ctx, r.caller, id, session.Standing{Activated: activated, Superuser: superuser})
	if !changed {
		return "No changes found!", err
	}
	return "Update Success!", err
}

// loginWait refuses a login for so many seconds.
type loginWait int

func (w loginWait) Error() string {
	return fmt.Sprintf("too many logins have failed; try again in %d seconds", int(w))
}

func logIn(ctx context.Context, s *server, r *request) (any, error) {
	p := r.profile()
	wait, booked := s.logins.reserve(p.Email, r.address, time.Now())
	if !booked {
		return nil, loginWait(wait / time.Second)
	}
	select {
	case <-time.After(wait):
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
	defer s.awaitHashing()()
	token, expiry, err := s.session.LogIn(ctx, p.Email, p.Password)
	if err != nil {
		return nil, err
	}
	s.logins.succeeded(p.Email, r.address)
	granted := struct {
		Expiry *time.Time `json:"expiry"`
		Token  string     `json:"token"`
	}{Token: token}
	if !expiry.IsZero() {
		granted.Expiry = new(expiry.Truncate(time.Second))
	}
	return granted, nil
}
