package server_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"

	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/api"
	"permctl/internal/remote/client"
	"permctl/internal/storage/backend"
)

// clientAt returns a client of a server that names an earlier level, and sends only what that level has.
func (s *served) clientAt(level api.Level) *client.Client {
	older := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		req.Header.Set("Permctl-Level", fmt.Sprint(level))
		reply := httptest.NewRecorder()
		s.handler.ServeHTTP(reply, req)
		w.Header().Set(api.VersionHeader, api.Version)
		w.Header().Set("Permctl-Level", fmt.Sprint(level))
		w.WriteHeader(reply.Code)
		_, _ = reply.Body.WriteTo(w)
	}))
	s.t.Cleanup(older.Close)
	return teamtest.Must(client.New(client.Options{URL: older.URL, Token: s.secret}))(s.t)
}

func TestAClientWorksOutTheDatesThatAnOlderServerLeavesOut(t *testing.T) {
	ctx, s, memory := t.Context(), newServed(t), teamtest.MonthStory(t)
	older := s.clientAt(api.ThirdRelease)
	for _, p := range []teamtest.Planned{
		{Day: 2, Name: "a joiner", Edit: edit.Invite{Emails: []rbac.Email{"new@example.com"}, Role: "Billing", Term: teamtest.Days(4, 0)}},
		{Day: 2, Name: "a leaver", Edit: teamtest.Assign("Suspended", "finance", teamtest.Days(3, 0))},
		{Day: 3, Name: "an earlier start", Edit: edit.SetMember{Member: "new", Starting: edit.Date{Now: true}}},
		{Day: 5, Name: "a comeback", Edit: teamtest.Assign("Billing", "finance", edit.Term{})},
	} {
		s.clock.Set(teamtest.Day(p.Day))
		got := teamtest.Must(older.Commit(ctx, backend.Request{Edit: p.Edit}))(t)
		same(t, p.Name, got.Impact, memory.Play(p).Impact)
	}
}

func TestAnOlderServerIsNotSentWhatItWouldCarryOutDifferently(t *testing.T) {
	s := newServed(t)
	contractor := edit.Invite{Emails: []rbac.Email{"temp@example.com"}, Role: "Billing", Term: teamtest.Days(0, 9)}
	teamtest.Must(s.client.Commit(t.Context(), backend.Request{Edit: contractor}))(t)
	freeze := teamtest.Set("", "api-=U", "shop", teamtest.Days(0, 9))
	freeze.Selection = edit.Selection{AllMembers: true}
	row := func(end edit.Date) edit.Edit {
		return edit.Import{Rows: []edit.ImportRow{{Row: 2, Email: "dev@example.com", Role: "Billing", Start: edit.On(teamtest.Day(-9)), End: end}}}
	}
	older := s.clientAt(api.ThirdRelease)
	for name, c := range map[string]struct {
		edit edit.Edit
		want string
	}{
		"a plain change of role":       {teamtest.Assign("Readonly", "finance", edit.Term{}), "0 warnings, dates false"},
		"a new role that keeps an end": {teamtest.Assign("Readonly", "temp", edit.Term{}), "refused"},
		"a freeze":                     {freeze, "1 warnings, dates false"},
		"a first day that has passed":  {row(edit.Date{}), "0 warnings, dates false"},
		"a row with an end":            {row(edit.On(teamtest.Day(9))), "refused"},
	} {
		adapted, warnings, err := older.AdaptEdit(t.Context(), c.edit)
		_, hasDates := edit.WithoutDates(adapted)
		got := fmt.Sprintf("%d warnings, dates %t", len(warnings), hasDates)
		if fault.Is(err, fault.Upgrade) {
			got, err = "refused", nil
		}
		if got != c.want || err != nil {
			t.Errorf("%s: got %s (%q, %v), want %s", name, got, warnings, err, c.want)
		}
	}
}
