package server

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/jsctl/jsctl/session"
)

const formType = "application/x-www-form-urlencoded"

func TestSignUpAndLogIn(t *testing.T) {
	s := newSite(t)
	anyone := s.anonymous()
	una := object{"email": "Una@Example.org", "password": password, "name": "Una"}
	anyone.post("/user/create/", una).is(201).has(`{"id":2,"email":"una@example.org","name":"Una","is_activated":true,"is_superuser":false}`)
	anyone.post("/user/create/", una).is(400).has(`{"email":["there is already`)
	for _, email := range []any{nil, "", "una", "a b@example.org", "a@b@c", "a\x1b@example.org", strings.Repeat("a", 3000) + "@example.org", 7} {
		anyone.post("/user/create/", object{"email": email, "password": password}).is(400).has(`{"email":[`)
	}
	for _, short := range []any{nil, "", "seven!!"} {
		anyone.post("/user/create/", object{"email": "vic@example.org", "password": short}).is(400).has(`{"password":[`)
	}
	granted := anyone.send(t.Context(), "POST", "/user/token/", "email=UNA%40example.org&password="+password, "Content-Type", formType).is(200).has(`"expiry":null`)
	token := granted.text("token")
	if len(token) != 64 || token == s.logIn("una@example.org", password).token {
		t.Errorf("the token is %q", token)
	}
	anyone.send(t.Context(), "POST", "/jac/master_self", "", "Authorization", "tOkEn "+token).is(200).has("una@example.org")

	wrong := anyone.post("/user/token/", object{"email": "una@example.org", "password": "guess"}).is(400).has(`{"non_field_errors":[`)
	anyone.post("/user/token/", object{"email": "nobody@example.org", "password": "guess"}).is(400).has(wrong.body)
	anyone.post("/user/token/", object{"email": "admin", "password": ""}).is(400).has(wrong.body)

	var export strings.Builder
	_ = must(s.session.Call(t.Context(), session.Request{Operation: "session export"})).Print(&export)
	if kept := export.String() + s.log.String(); !strings.Contains(kept, "$argon2id$") || strings.Contains(kept, password) || strings.Contains(kept, token[8:]) {
		t.Errorf("the session or the log holds a secret, or no hash:\n%s", kept)
	}
}

func TestOnlyAdministratorsMakeAdministrators(t *testing.T) {
	s := newSite(t)
	user, boss := s.user("una"), s.administrator()
	eve := object{"email": "eve@example.org", "password": password, "is_superuser": true}
	s.anonymous().post("/user/create/", eve).is(403)
	user.post("/user/create/", eve).is(403)
	user.do("PATCH", "/user/manage/", object{"is_superuser": true}).is(200).has(`"is_superuser":false`)
	s.anonymous().post("/js_public/user_create", object{"name": "eve@example.org", "other_fields": object{"is_superuser": true}}).has(`"j_type":"master"`)
	boss.post("/user/create_super/", object{"email": "ops@example.org", "password": password}).is(201).has(`"is_superuser":true`)

	manage := "/user/manage/" + user.do("GET", "/user/manage/", object{}).text("id")
	boss.post(manage, object{"is_superuser": true}).is(200).has(`"Update Success!"`)
	boss.post(manage, object{"is_superuser": true}).is(200).has(`"No changes found!"`)
	user.post("/js_admin/config_list", nil).is(200)
	user.post("/js/graph_create", nil).is(200)
	boss.post(manage, object{"is_superuser": "no"}).is(200)
	user.post("/js/undo", nil) // which must not bring the old standing back
	user.post("/js_admin/config_list", nil).is(403)
	boss.post(manage, object{"is_superuser": "perhaps"}).is(400).has(`{"is_superuser":[`)
	for _, id := range []string{"0", "1", "99", "-1", "16777218", "x"} {
		boss.post("/user/manage/"+id, nil).is(404)
	}
}

func TestClosedSignUpHasNoSideDoor(t *testing.T) {
	s := newSite(t, func(o *Options) { o.NoSignUp = true })
	user, boss := s.user("una"), s.administrator()
	eve := object{"name": "eve@example.org", "email": "eve@example.org", "password": password, "create_if_not_exist": true}
	for _, path := range []string{"/user/create/", "/js_public/user_create"} {
		s.anonymous().post(path, eve).is(403)
	}
	for _, path := range []string{"/user/create/", "/js_public/user_create", "/js/master_create", "/js/user_search"} {
		user.post(path, eve).is(403)
	}
	user.register(`walker invite { can jaseci.user_create; jaseci.user_create("eve@example.org"); }`)
	user.run("invite").has(`"success":false`, "not allowed")
	user.post("/js/master_create", object{"name": "helper"}).has(`"success":true`) // it cannot log in
	boss.post("/user/create/", eve).is(201)
}

func TestTokensEnd(t *testing.T) {
	for name, end := range map[string]func(user, boss visitor){
		"everyone is logged out": func(_, boss visitor) {
			boss.post("/user/logout_everyone/", nil).is(204)
			boss.post("/js/graph_list", nil).is(401)
			boss.logIn("una@example.org", password).post("/js/graph_list", nil).is(200)
		},
		"the password changes": func(user, _ visitor) {
			other := user.logIn("una@example.org", password)
			other.do("PUT", "/user/manage/", object{"email": "new@example.org", "password": "another-one", "name": "U"}).is(200).has(`"email":"new@example.org","name":"U"`)
			other.post("/js/master_self", nil).has("new@example.org")
			user.logIn("new@example.org", "another-one")
			user.post("/user/token/", object{"email": "una@example.org", "password": "another-one"}).is(400)
		},
		"the account is disabled": func(user, boss visitor) {
			boss.post("/user/manage/2", object{"is_activated": false}).is(200)
			user.post("/user/token/", object{"email": "una@example.org", "password": password}).is(400)
		},
		"the account is deleted and made again": func(user, boss visitor) {
			boss.post("/js_admin/user_delete", object{"name": "una@example.org"}).has(`"success":true`)
			user.user("una")
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			user := s.user("una")
			user.post("/js/graph_list", nil).is(200)
			end(user, s.administrator())
			user.post("/js/graph_list", nil).is(401)
		})
	}
}

func TestTokensExpire(t *testing.T) {
	s := newSite(t)
	boss := s.administrator()
	for hours, status := range map[string]int{"24": 200, "1e-12": 401} {
		boss.post("/js_admin/config_set", object{"name": "LOGIN_TOKEN_TTL_HOURS", "value": hours}).is(200)
		granted := boss.post("/user/token/", object{"email": "boss@example.org", "password": password})
		if expiry := must(time.Parse(time.RFC3339, granted.text("expiry"))); time.Until(expiry) > 23*time.Hour != (status == 200) {
			t.Errorf("%s hours end at %v", hours, expiry)
		}
		visitor{s, granted.text("token")}.post("/js/graph_list", nil).is(status)
	}
}

func TestFailedLoginsAreSlowed(t *testing.T) {
	now := time.Now()
	waits := func(attempt func(i int) (email, address string)) (list []time.Duration) {
		logins := newThrottle()
		for i := 0; ; i++ {
			email, address := attempt(i)
			wait, booked := logins.reserve(email, address, now)
			if !booked {
				if wait, _ := logins.reserve(email, address, now.Add(time.Hour)); wait != 0 {
					t.Errorf("an hour later the wait is %v", wait)
				}
				return list
			}
			list = append(list, wait)
		}
	}
	const slowed = "[0s 250ms 750ms 1.75s 3.75s 7.75s]"
	if got := waits(func(i int) (string, string) { return []string{"una", "UNA"}[i%2], fmt.Sprint(i) }); fmt.Sprint(got[freeByAccount-1:]) != slowed {
		t.Errorf("for one account: %v", got)
	}
	if got := waits(func(i int) (string, string) { return fmt.Sprint(i), "here" }); fmt.Sprint(got[freeByAddress-1:]) != slowed {
		t.Errorf("from one address: %v", got)
	}
	logins := newThrottle()
	for range 100 {
		if wait, _ := logins.reserve("una", "here", now); wait != 0 {
			t.Fatalf("a good login waits %v", wait)
		}
		logins.succeeded("una", "here")
	}
}

func TestTheLoginRouteWaits(t *testing.T) {
	anyone, started := newSite(t).anonymous(), time.Now()
	for range freeByAccount + 2 {
		anyone.post("/user/token/", object{"email": "una@example.org", "password": "guess"}).is(400)
	}
	if took := time.Since(started); took < 3*firstDelay {
		t.Errorf("the guesses took only %v", took)
	}
}
