package xano

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/input"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
)

func TestWhatASavedReplySaysOfItsToken(t *testing.T) {
	const (
		reply = `{"email": "pat@example.com", "extras": {%s, "access_token": {"scope": {"workspace:api": 15, "workspace:file": 0}},
			"instance": {"membership": {"role": "editor", "workspace": [{"guid": "g1", "id": 3}], "rolePermissions": {
				"instance:workspace": 15, "workspace:api": 15, "workspace:file": 15, "workspace:content": 15,
				"workspace:settings": 15, "workspace:action:export": 16}}}}}`
		never   = `"expires_at": "never"`
		yes     = "allowed true, assumed false, causes []"
		likely  = "allowed true, assumed true, causes []"
		expired = "allowed false, assumed false, causes [token_expired]"
	)
	now := time.Date(2027, 1, 10, 12, 0, 0, 0, time.UTC)
	for _, c := range []struct{ extras, question, want, says string }{
		{never, "read api", yes, "Yes"},
		{`"expires_at": null`, "read api", yes, "Yes"},
		{`"expires_at": "2027-01-10 12:00:01+0000"`, "read api", yes, "Yes"},
		{`"expires_at": 1900000000`, "read api", yes, "Yes"},
		{`"expires_at": "2027-01-10 12:00:00+0000"`, "read api", expired, "No: the token has expired"},
		{`"expires_at": "2027-01-10T12:30:00.5+01:00"`, "read content", expired, "No: the token has expired"},
		{`"expires_at": "2026-12-01"`, "read api", expired, "make a new token"},
		{`"expires_at": 1700000000`, "read api", expired, "No"},
		{`"expires_at": "1700000000000"`, "read api", expired, "No"},
		{`"expires_at": 1700000000000`, "read tasks", "allowed false, assumed false, causes [token_expired role]", "A further cause"},
		{`"expires_at": "2027-01-10 09:00:00"`, "read api", likely, "whether the token has expired"},
		{`"expires_at": "01/02/2027"`, "read api", likely, "whether the token has expired"},

		{`"oauth": {"workspace": "g1"}`, "read api", yes, "bound to the workspace with the guid g1 (Xano id 3)"},
		{`"oauth": {"workspace": "g2"}`, "read api", yes, "if the checks marked ? hold"},
		{`"oauth": {"workspace": null}`, "read api", yes, "Metadata API."},
		{`"oauth": []`, "read api", yes, "Metadata API."},

		{never, "read content", likely, "does not list workspace:content"},
		{never, "update settings", yes, "Yes"},
		{never, "export", yes, "Yes"},
		{never, "read tasks", "allowed false, assumed false, causes [role]", "No"},
		{never, "read files", "allowed false, assumed false, causes [token_scope]", "No"},
	} {
		me := teamtest.Must(ReadMe(input.File{Data: fmt.Appendf(nil, reply, c.extras)}))(t)
		me.CheckExpiry(now)
		e := teamtest.Must(me.Explain(rbac.Ask{Topic: teamtest.Must(rbac.ParseTopic(c.question))(t)}))(t)
		got := fmt.Sprintf("allowed %t, assumed %t, causes %v", e.Allowed, e.Assumed, e.Causes)
		if text := fmt.Sprint(e.Headline, e.Notes); got != c.want || !strings.Contains(text, c.says) {
			t.Errorf("%s, with %s: got %s: %s\nwant %s, with %q", c.question, c.extras, got, text, c.want, c.says)
		}
	}
}
