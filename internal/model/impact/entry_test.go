package impact_test

import (
	"testing"
	"time"

	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

func TestAnEntryAccountsOnlyForWhatIsWithinIt(t *testing.T) {
	day := func(n int) time.Time { return time.Date(2027, 1, n, 0, 0, 0, 0, time.UTC) }
	shift := func(who rbac.Email, p rbac.Permission, places string, span rbac.Span) []impact.Shift {
		s := impact.Shift{Members: []rbac.Email{who}, Permission: &p, Levels: rbac.Read, Span: span}
		if err := s.Places.UnmarshalJSON([]byte(places)); err != nil {
			t.Fatal(err)
		}
		return []impact.Shift{s}
	}
	const shop, acme = `[{"workspace": "shop"}]`, `[{"workspace": "shop", "tenant": "acme"}]`
	week := rbac.Span{From: day(3), Until: day(10)}
	entries := impact.EntriesIn(shift("a@x", rbac.PermWorkspace, shop, week))
	for name, c := range map[string]struct {
		who    rbac.Email
		places string
		span   rbac.Span
		left   int
	}{
		"the same span":     {"a@x", shop, week, 0},
		"in a tenant":       {"a@x", acme, week, 0},
		"a part of it":      {"a@x", shop, rbac.Span{From: day(4), Until: day(5)}, 0},
		"from before it":    {"a@x", shop, rbac.Span{Until: day(10)}, 1},
		"until after it":    {"a@x", shop, rbac.Span{From: day(3), Until: day(11)}, 1},
		"with no end":       {"a@x", shop, rbac.Span{From: day(3)}, 1},
		"another member":    {"b@x", shop, week, 1},
		"another workspace": {"a@x", `[{"workspace": "blog"}]`, week, 1},
	} {
		if left := entries.Outside(shift(c.who, rbac.PermAPI, c.places, c.span)); len(left) != c.left {
			t.Errorf("%s: %d left, want %d", name, len(left), c.left)
		}
	}
}
