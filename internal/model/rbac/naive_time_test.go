package rbac_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// diary is a second account of temporary values, to hold the real one to. It is a plain list of what was
// written, in order. It works from the edits, and knows nothing of numbers, changes or the product's order of cells.
type diary []*written

type written struct {
	member, role rbac.ID
	cell         rbac.Cell
	setting      rbac.Setting
	from, until  time.Time
	revision     rbac.Revision
}

// at lays the values in force at a time over a member's lasting ones: roles first, then workspaces, then tenants.
func (d diary) at(n naive, team rbac.Snapshot, lasting *rbac.Member, at time.Time) *rbac.Member {
	m := &rbac.Member{ID: lasting.ID, Role: lasting.Role, Layers: slices.Clone(lasting.Layers)}
	n.team, n.member = team, m
	for pass := range 3 {
		for _, w := range d {
			if w.member == m.ID && w.pass() == pass && !at.Before(w.from) && at.Before(w.until) {
				w.applyTo(n)
			}
		}
	}
	return m
}

func (w *written) pass() int {
	switch {
	case w.cell.IsRole:
		return 0
	case w.cell.Place.Tenant == 0:
		return 1
	}
	return 2
}

func (w *written) applyTo(n naive) {
	m, place, p := n.member, w.cell.Place, w.cell.Permission
	if place.Workspace == 0 {
		m.Role = w.role
		return
	}
	i := slices.IndexFunc(m.Layers, func(l rbac.Layer) bool { return l.Place == place })
	if i < 0 {
		i, m.Layers = len(m.Layers), append(m.Layers, rbac.Layer{Place: place})
	}
	switch layer := &m.Layers[i]; {
	case w.cell.IsRole:
		layer.Role = w.role
	case w.setting.Op == rbac.Inherit:
		layer.Overrides.Inherit(p)
	case w.setting.Op == rbac.Assign:
		layer.Overrides.Set(p, w.setting.Levels)
	default:
		beneath := n.stored(p.String(), place)
		levels := beneath | w.setting.Levels
		if w.setting.Op == rbac.Remove {
			levels = beneath &^ w.setting.Levels
		}
		if levels != beneath {
			layer.Overrides.Set(p, levels)
		}
	}
}

// stored is the value that the layers give at a place, whatever a suspension or the tenant's RBAC says.
func (n naive) stored(permission string, place rbac.PlaceID) (levels rbac.Levels) {
	ofTenantRole := ""
	if role := n.tenantRole(&rbac.Tenant{ID: place.Tenant}); role != 0 && n.permissions[permission]["scope"] == "environment" {
		ofTenantRole = n.roleValue(role, permission)
	}
	value := cmp.Or(n.override(permission, place.Workspace, place.Tenant), ofTenantRole,
		n.override(permission, place.Workspace, 0), n.roleValue(n.member.Role, permission))
	for letter, level := range map[string]rbac.Levels{"C": rbac.Create, "R": rbac.Read, "U": rbac.Update, "D": rbac.Delete} {
		if strings.Contains(value, letter) {
			levels |= level
		}
	}
	return levels
}

// lay adds a value, or moves those that it repeats, or drops a whole one that the cell has throughout anyway.
func (d diary) lay(n naive, before *rbac.Stored, w written) diary {
	now, repeated := before.Time, false
	for _, old := range d {
		same := old.member == w.member && old.cell == w.cell && old.role == w.role && old.setting == w.setting
		if same && old.until.After(now) && old.until.After(w.from) && w.until.After(old.from) {
			old.from, old.until, repeated = slices.MinFunc([]time.Time{old.from, w.from}, time.Time.Compare), w.until, true
		}
	}
	if repeated {
		return d
	}
	with, team, m := append(slices.Clone(d), &w), before.Snapshot(), before.MemberByID(w.member)
	for _, other := range with {
		for _, at := range []time.Time{other.from, other.until} {
			if at.Before(w.from) || !at.Before(w.until) {
				continue
			}
			if w.setting.IsRelative() || valueOf(d.at(n, team, m, at), w.cell) != valueOf(with.at(n, team, m, at), w.cell) {
				return with
			}
		}
	}
	return d
}

// valueOf reads a cell of a member whose layers are in no order.
func valueOf(m *rbac.Member, cell rbac.Cell) rbac.Value {
	sorted := &rbac.Member{Role: m.Role}
	for _, layer := range m.Layers {
		sorted.SetLayer(layer)
	}
	return sorted.Value(cell)
}

func (d diary) drop(drops func(*written) bool) diary { return slices.DeleteFunc(d, drops) }

// randomWrite is one edit of one cell, which crowds onto a few cells, and what a diary makes of it if it goes ahead.
func randomWrite(g teamtest.Generator, n naive, s *rbac.Stored) (edit.Edit, func(diary) diary) {
	members, places := s.Members(), s.Places()[1:]
	m, place := teamtest.Pick(g, members[:min(2, len(members))]...), teamtest.Pick(g, places[:min(3, len(places))]...)
	role, who := teamtest.Pick(g, s.Roles()...), teamtest.Who(m.Email.Ref())
	w, term := written{member: m.ID, from: s.Time, revision: s.Revision + 1}, edit.Term{}
	if !g.Chance(5) {
		term = g.Term(s.Time)
		w.from = *cmp.Or(term.Starting, &s.Time)
		w.until = w.from.Add(time.Duration(*term.Seconds) * time.Second)
	}
	var e edit.Edit
	switch kind := g.IntN(8); {
	case kind == 0:
		return edit.SetRole{Name: role.Name, Settings: g.Settings()}, func(d diary) diary { return d }
	case kind == 1:
		e, w.cell, w.role = edit.Assign{Selection: who, Role: role.Name, Term: term}, rbac.OwnRole(), role.ID
	case kind == 2 && place.Tenant != nil:
		e = edit.AssignInTenant{Selection: who, Role: role.Name, PlaceName: place.Name(), Term: term}
		w.cell, w.role = rbac.Cell{Place: place.ID(), IsRole: true}, role.ID
	default:
		setting := "content" + teamtest.Pick(g, "-=CUD", "+=U", "+=RD", "-=R", "=R", "=CRUD", "=inherit")
		set := teamtest.Set(m.Email.Ref(), setting, place.Workspace.Name, term)
		if place.Tenant != nil {
			set.Tenants = []rbac.Name{place.Tenant.Name}
		}
		e, w.cell, w.setting = set, rbac.Cell{Place: place.ID(), Permission: rbac.PermContent}, set.Settings[0]
	}
	return e, func(d diary) diary {
		if w.until.IsZero() {
			return d.drop(func(old *written) bool { return old.member == w.member && old.cell == w.cell })
		}
		return d.lay(n, s, w)
	}
}

func TestAnswersAtAnyTimeAgreeWithTheNaiveEvaluator(t *testing.T) {
	n, decided, deepest, undone := newNaive(t), 0, 0, 0
	teamtest.Seeds(t, 40, func(t *testing.T, g teamtest.Generator) {
		s, d := g.RandomStory(t), diary{}
		for range 50 {
			s.Wait(time.Duration(g.IntN(400)) * time.Second)
			e, note := randomWrite(g, n, s.Team)
			if len(d) > 0 && g.Chance(8) {
				revision := teamtest.Pick(g, d...).revision
				e = edit.Undo{Revision: revision}
				note = func(d diary) diary {
					undone++
					return d.drop(func(w *written) bool { return w.revision == revision })
				}
			}
			if _, err := s.Try(e); err != nil {
				continue
			}
			d = note(d)
			team := s.Team.Snapshot()
			for _, at := range g.SomeTimes(s.Team, 3) {
				state := s.Team.At(at)
				for _, q := range aboutContent(g, state) {
					plain, lasting := q, s.Team.MemberByID(q.Member.ID)
					plain.Member, deepest = d.at(n, team, lasting, at), max(deepest, len(lasting.UnfinishedOn(rbac.Cell{Place: q.Place.ID(), Permission: rbac.PermContent}, at)))
					want := allHeld(n.ask(team, plain))
					if state.Allows(q) != want || teamtest.AllowsAt(s.Now(), q, at) != want {
						t.Fatalf("after %+v, at %s: %+v", e, at, state.Answer(q))
					}
					if plain.Member = lasting; state.Allows(plain) != want {
						decided++
					}
				}
			}
		}
	})
	if decided < teamtest.Scaled(1000) || deepest < 4 || undone < teamtest.Scaled(50) {
		t.Errorf("temporary values decided %d answers, stacked %d deep, and were undone %d times", decided, deepest, undone)
	}
}

// aboutContent asks a level of content of the members and at the places that randomWrite writes to.
func aboutContent(g teamtest.Generator, s *rbac.State) (questions []rbac.Question) {
	members, places := s.Members(), s.Places()[1:]
	for _, m := range members[:min(2, len(members))] {
		for _, place := range places[:min(3, len(places))] {
			topic := teamtest.Pick(g, rbac.PermContent.Topics()...)
			questions = append(questions, rbac.Question{Member: m, Topic: topic, Place: place, Via: teamtest.Pick(g, rbac.UI, rbac.API)})
		}
	}
	return questions
}
