package properties_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"permctl/internal/audit/review"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// What a review says that members had must be exactly the sensitive access that they held at some revision, start or
// end of the period, and hold no longer. The account that it is held to asks about every member, place and grant.
func TestHadIsWhatWasHeldInThePeriodAndIsHeldNoLonger(t *testing.T) {
	everywhere(t, nil, func(w *world) {
		if w.backend == nil && !w.Chance(6) {
			w.t.Skip("this needs a store, which is too slow for every seed")
		} else if w.backend == nil {
			w.backend, w.memory = w.openSQLite(), teamtest.EmptyStory(w.t)
			w.begin()
		}
		teams := []*rbac.Stored{w.Team}
		keep := func(s step) {
			if !s.IsEmpty() {
				teams = append(teams, s.after)
			}
			w.pass(2) // or the store would move the next revision's time on by a microsecond
		}
		for s := range w.writes(20) {
			keep(s)
			if s, err := w.try(w.writeToNoMember()); err == nil {
				keep(s)
			}
		}
		w.pass(30)
		for range 3 {
			w.checkHad(teams)
		}
	})
}

// writeToNoMember changes a role, the instance or a place, and so can take access from members without touching them.
func (w *world) writeToNoMember() edit.Edit {
	place := teamtest.Pick(w.Generator, w.Team.Places()...).Name()
	settings := teamtest.Set("", teamtest.Pick(w.Generator, "export=on live-datasource=CRUD", "export=off live-datasource=R"), "", edit.Term{}).Settings
	role := edit.SetRole{Name: teamtest.Pick(w.Generator, w.Team.RoleNames()...), Settings: settings}
	return teamtest.Pick[edit.Edit](w.Generator, role, role, role,
		edit.SetInstance{Deployment: new(teamtest.Pick(w.Generator, rbac.Cloud, rbac.Standalone))},
		edit.SetTenant{PlaceName: place, TenantPatch: edit.TenantPatch{RBAC: new(w.Chance(2))}},
		teamtest.Pick[edit.Edit](w.Generator, edit.DeleteTenant{PlaceName: place}, edit.DeleteWorkspace{Name: place.Workspace}),
	)
}

func (w *world) checkHad(teams []*rbac.Stored) {
	now := w.Team.InForce()
	moments := slices.DeleteFunc(momentsOf(teams), func(m moment) bool { return m.Time.After(now.Time) })
	since, sinceTime, first := w.randomBound(moments)
	if sinceTime.After(now.Time) {
		return
	}
	var only []rbac.Name
	if len(now.Workspaces()) > 0 && w.Chance(3) {
		only = append(only, teamtest.Pick(w.Generator, now.WorkspaceNames()...))
	}
	r := teamtest.Must(review.Source{Backend: w.backend, Team: now}.Review(w.t.Context(), since, only))(w.t)
	var got, want []string
	for member, all := range r.Had {
		for _, h := range all {
			for level := range h.Levels.Each() {
				for _, place := range h.Places.Names() {
					got = append(got, spellHad(member, place, rbac.Grant{Permission: h.Permission, Level: level}, h.From, h.Until))
				}
			}
		}
	}

	stillHeld, began := heldIn(now), map[holding]time.Time{}
	for i, s := range moments[first:] {
		held := heldIn(s.State)
		for h, from := range began {
			if held[h] {
				continue
			}
			delete(began, h)
			_, place, _ := latestNames(teams, &naiveSpan{member: h.member, place: h.place}, moments[first+i-1])
			if !stillHeld[h] && (only == nil || h.place.Workspace == 0 || h.place.Workspace == r.Only[0].ID) {
				want = append(want, spellHad(h.member, place, h.grant, from, s.Time))
			}
		}
		for h := range held {
			if _, isOpen := began[h]; !isOpen && i > 0 {
				began[h] = s.Time
			} else if !isOpen {
				began[h] = time.Time{}
			}
		}
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		w.fail("since %s in %v, had has these too many:\n%s\nand lacks:\n%s", since, only, onlyIn(got, want), onlyIn(want, got))
	}
}

type holding struct {
	member rbac.ID
	place  rbac.PlaceID
	grant  rbac.Grant
}

// heldIn finds every sensitive grant. What concerns only tenants does not count in a workspace that has none.
func heldIn(s *rbac.State) map[holding]bool {
	held := map[holding]bool{}
	for _, m := range s.Members() {
		for _, place := range s.Places() {
			values := s.Access(m, place).EitherWay()
			for p, levels := range values.Held() {
				if p.Scope() == rbac.TenantCenterScope && place.Workspace != nil && len(s.Tenants(place.Workspace)) == 0 {
					continue
				}
				for level := range (levels & p.Sensitive()).Each() {
					held[holding{m.ID, place.ID(), rbac.Grant{Permission: p, Level: level}}] = true
				}
			}
		}
	}
	return held
}

func spellHad(member rbac.ID, place rbac.PlaceName, grant rbac.Grant, from, until time.Time) string {
	return fmt.Sprintln(member, place, grant, from.UTC().Format("15:04:05.000"), until.UTC().Format("15:04:05.000"))
}
