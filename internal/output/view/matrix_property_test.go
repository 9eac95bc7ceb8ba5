package view_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
)

// shuffledTeam is the sample team after random changes to roles, overrides and tenant roles, some of them temporary.
func shuffledTeam(t *testing.T, g teamtest.Generator) *rbac.State {
	s := teamtest.NewStory(t)
	for range 25 {
		who := teamtest.Who(teamtest.Pick(g, s.Now().Members()...).Email.Ref())
		term := teamtest.Pick(g, edit.Term{}, edit.Term{}, teamtest.For(time.Hour))
		role := teamtest.Pick[rbac.Name](g, "Developer", "Developer", "Developer", "Support", "Readonly", "Suspended")
		set := edit.SetOverrides{Selection: who, Settings: g.Settings(), Workspaces: []rbac.Name{"shop"}, Term: term}
		inTenant, acme := set, rbac.PlaceName{Workspace: "shop", Tenant: "acme"}
		inTenant.Tenants = []rbac.Name{"acme"}
		_, _ = s.Try(teamtest.Pick[edit.Edit](g, set, set, set, inTenant, // some are refused
			edit.Assign{Selection: who, Role: role, Term: term},
			edit.AssignInTenant{Selection: who, Role: role, PlaceName: acme, Term: term}))
	}
	return s.Now()
}

// allowedValues asks about each level by itself, as can does.
func allowedValues(s *rbac.State, m *rbac.Member, place rbac.Place) (values rbac.Values) {
	for p := range rbac.Permissions() {
		for level := range p.Full().Each() {
			topic := rbac.Topic{Grant: rbac.Grant{Permission: p, Level: level}}
			if s.Allows(rbac.Question{Member: m, Topic: topic, Place: place}) {
				values[p] |= level
			}
		}
	}
	return values
}

// printedMatrix returns the points and the table of a matrix. It reads Markdown, in which no line is wrapped.
func printedMatrix(t *testing.T, m view.Matrix, verbose bool) (points [][2]string, table [][]string) {
	var out strings.Builder
	if err := m.Print(&ui.Printer{Streams: ui.Streams{Out: &out}, Format: ui.Markdown, Verbose: verbose}); err != nil {
		t.Fatal(err)
	}
	t.Log(out.String())
	for line := range strings.SplitSeq(strings.NewReplacer(`**`, "", `\`, "").Replace(out.String()), "\n") {
		if point, ok := strings.CutPrefix(line, "- "); ok {
			left, right, _ := strings.Cut(point, " — ")
			points = append(points, [2]string{left, right})
		} else if strings.HasPrefix(line, "|") {
			table = append(table, lists.Map(strings.Split(strings.Trim(line, "|"), "|"), strings.TrimSpace))
		}
	}
	return points, table
}

var valueInCell = regexp.MustCompile(`^(on|off|[CRUD-]{4})`)

func levelsIn(t *testing.T, p rbac.Permission, cell string) rbac.Levels {
	if text := strings.ReplaceAll(valueInCell.FindString(cell), "-", ""); text != "" {
		return teamtest.Must(p.ParseValue(text))(t)
	}
	return rbac.None
}

// readBack returns each set of values that a place's matrix gives for a member.
func readBack(t *testing.T, name string, points [][2]string, table [][]string) (found []rbac.Values) {
	column := func(header string) (values rbac.Values) {
		for _, row := range table {
			if p, ok := rbac.FindPermission(row[0]); ok && row[1] != "" {
				values[p] = levelsIn(t, p, row[slices.Index(table[0], header)])
			}
		}
		return values
	}
	isNamed := regexp.MustCompile(`(^| )` + name + `($|[ ,@])`).MatchString
	for _, point := range points {
		left, right := point[0], point[1]
		like, changes, isException := strings.Cut(strings.TrimPrefix(right, "as "), ", but ")
		switch {
		case left == "No access" && isNamed(right):
			found = append(found, rbac.Values{})
		case isException && isNamed(left):
			values := column(like)
			changes, _, _ = strings.Cut(changes, ";")
			for change := range strings.SplitSeq(changes, ", ") {
				permission, cell, _ := strings.Cut(change, "=")
				p := teamtest.Must(rbac.ParsePermission(permission))(t)
				values[p] = levelsIn(t, p, cell)
			}
			found = append(found, values)
		case slices.Contains(table[0], left) && (isNamed(right) || left == name && strings.HasPrefix(right, "role ")):
			found = append(found, column(left))
		}
	}
	return found
}

func TestEveryMembersValuesCanBeReadBackFromAPlacesMatrix(t *testing.T) {
	teamtest.Seeds(t, 60, func(t *testing.T, g teamtest.Generator) {
		s := shuffledTeam(t, g)
		place := teamtest.Pick(g, s.PlacesIn(s.FindWorkspace("shop"))[:2]...)
		m := view.Matrix{State: s, Members: s.Members(), Places: []rbac.Place{place}}
		points, table := printedMatrix(t, m, g.Chance(4))
		for _, member := range s.Members() {
			got, want := readBack(t, string(member.Email.Local()), points, table), allowedValues(s, member, place)
			if len(got) != 1 || got[0] != want {
				t.Errorf("%s reads as %v, want only %v", member.Email, got, want)
			}
		}
	})
}

func TestEachCellOfTheOverviewComparesAMemberWithTheirRole(t *testing.T) {
	teamtest.Seeds(t, 60, func(t *testing.T, g teamtest.Generator) {
		s := shuffledTeam(t, g)
		places := s.PlacesIn(s.FindWorkspace("shop"))
		_, table := printedMatrix(t, view.Matrix{State: s, Members: s.Members(), Places: places[:1], Overview: true}, false)
		if rows := len(table) - 2; rows != len(s.Members()) {
			t.Fatalf("%d rows for %d members", rows, len(s.Members()))
		}
		for _, row := range table[2:] {
			member := teamtest.Must(s.Member(rbac.MemberRef(row[0])))(t)
			plain := &rbac.Member{Role: member.Role}
			want := naiveComparison(allowedValues(s, member, places[0]), allowedValues(s, plain, places[0]))
			signs, isRight := strings.CutPrefix(row[2], want)
			if !isRight {
				t.Errorf("%s is %q, want %s", row[0], row[2], want)
			}
			for _, tenant := range places[1:] {
				if want == "same" && allowedValues(s, member, tenant) != allowedValues(s, plain, tenant) && !strings.Contains(signs, "t") {
					t.Errorf("%s is %q, but differs in %s", row[0], row[2], tenant.Name())
				}
			}
			lasting := allowedValues(s, s.AsStored(member), places[0])
			if lasting != allowedValues(s, member, places[0]) && !strings.Contains(row[1]+signs, "~") {
				t.Errorf("%s is %q, but only for now", row[0], row[2])
			}
		}
	})
}

func naiveComparison(has, roleGives rbac.Values) string {
	if !has[rbac.PermWorkspace].Has(rbac.Read) {
		return "no entry"
	}
	var more, less int
	for p := range rbac.Permissions() {
		for level := range p.Full().Each() {
			if has[p].Has(level) && !roleGives[p].Has(level) {
				more = 1
			} else if !has[p].Has(level) && roleGives[p].Has(level) {
				less = 1
			}
		}
	}
	return [2][2]string{{"same", "less"}, {"more", "mixed"}}[more][less]
}
