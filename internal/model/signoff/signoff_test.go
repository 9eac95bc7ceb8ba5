package signoff_test

import (
	"strings"
	"testing"

	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
)

func TestTheWordsForADecision(t *testing.T) {
	for want, words := range map[signoff.Decision]string{
		"": "", signoff.Keep: "Keep,approve,APPROVED,ok,yes", signoff.Change: "change",
		signoff.Remove: "remove,revoke,Revoked,deny,denied",
	} {
		for word := range strings.SplitSeq(words, ",") {
			if got, err := signoff.ParseDecision(word); got != want || err != nil {
				t.Errorf("%q: got %q, %v", word, got, err)
			}
		}
	}
	if got, err := signoff.ParseDecision("no"); err == nil {
		t.Errorf("no is taken for %q", got)
	}
}

func TestARecordIsRefusedIfInvalidOrIfARemovalWouldHitSomeoneElse(t *testing.T) {
	s := teamtest.NewStory(t)
	dev := teamtest.Must(s.Now().Member("dev"))(t)
	digest := signoff.Digest(nil)
	record := func(decision signoff.Decision, who signoff.Subject) signoff.Record {
		return signoff.Record{SHA256: digest, Decisions: []signoff.Decided{{Subject: who, Decision: decision}}}
	}
	same, renamed := signoff.Subject{ID: dev.ID, Email: dev.Email}, signoff.Subject{ID: dev.ID, Email: "old@example.com"}
	for name, c := range map[string]struct {
		record signoff.Record
		want   fault.Code
	}{
		"a removal":            {record(signoff.Remove, same), ""},
		"kept, though renamed": {record(signoff.Keep, renamed), ""},
		"known to be gone":     {record(signoff.Remove, signoff.Subject{ID: 9999, Gone: true}), ""},
		"just renamed":         {record(signoff.Remove, renamed), fault.Stale},
		"just removed":         {record(signoff.Remove, signoff.Subject{ID: 9999, Email: dev.Email}), fault.Stale},
		"no decision":          {record("", same), fault.Invalid},
		"a short digest":       {signoff.Record{SHA256: digest[1:]}, fault.Invalid},
		"an upper-case digest": {signoff.Record{SHA256: strings.ToUpper(digest)}, fault.Invalid},
		"a token as reviewer": {
			signoff.Record{SHA256: digest, Reviewer: fault.TokenPrefix + strings.Repeat("a", 52)}, fault.Invalid,
		},
	} {
		if err := c.record.Check(s.Team); (err != nil || c.want != "") && !fault.Is(err, c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

func TestWhatARecordSaysOfSomeMembersAndWorkspaces(t *testing.T) {
	var r signoff.Record
	for id, decision := range []signoff.Decision{signoff.Keep, signoff.Remove, signoff.Keep} {
		r.Decisions = append(r.Decisions, signoff.Decided{Subject: signoff.Subject{ID: rbac.ID(id)}, Decision: decision})
	}
	r.Undecided = []signoff.Decided{{Subject: signoff.Subject{ID: 3}}}
	for want, got := range map[string]signoff.Record{
		"0 keep, 0 change, 1 remove":              r.About([]rbac.ID{1}),
		"1 keep, 0 change, 0 remove, 1 undecided": r.About([]rbac.ID{2, 3}),
		"2 keep, 0 change, 1 remove, 1 undecided": r,
	} {
		if got.Tally() != want {
			t.Errorf("got %q, want %q", got.Tally(), want)
		}
	}
	partial := signoff.Record{Scope: []signoff.Workspace{{ID: 7}}}
	if !r.Covers(8) || !partial.Covers(7) || partial.Covers(8) {
		t.Error("a review must cover the workspaces in its scope, or all if it has no scope")
	}
}
