package ticket_test

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"permctl/internal/base/input"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/explain/ticket"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/accessfile"
	"permctl/internal/storage/backend"
)

// sampleTeam is the sample, with shop as Xano's workspace 3.
func sampleTeam(tb testing.TB) *rbac.State {
	tb.Helper()
	file := teamtest.Must(input.Read("../../../testdata/team.yaml", nil))(tb)
	file.Data = []byte(strings.Replace(string(file.Data), "marketplace: true", "marketplace: true\n    xano_id: 3", 1))
	store := teamtest.Must(accessfile.NewStore(file))(tb)
	return teamtest.Must(store.Load(tb.Context(), rbac.Everything(), backend.Moment{}))(tb)
}

// labelled is a ticket with its model-labelled answer. A label that is "-" or missing is "".
type labelled map[string]string

func readSet(t *testing.T, name string) (tickets []labelled) {
	t.Helper()
	data := teamtest.Must(os.ReadFile("../../../testdata/tickets/" + name + ".tsv"))(t)
	lines := strings.Split(strings.TrimSpace(string(data)), "\n")
	for _, line := range lines[1:] {
		l, cells := labelled{}, strings.Split(line, "\t")
		for i, column := range strings.Split(lines[0], "\t") {
			if cells[i] != "-" && cells[i] != "none" {
				l[column] = strings.ReplaceAll(cells[i], `\n`, "\n")
			}
		}
		tickets = append(tickets, l)
	}
	return tickets
}

func (l labelled) accepts(r ticket.Reading) bool {
	return slices.Contains(strings.Split(l["answers"], "; "), r.Topic.String())
}

// share counts how many of some tickets did something.
type share struct{ count, total int }

func (s *share) note(did bool) {
	s.total++
	if did {
		s.count++
	}
}

func (s share) check(t *testing.T, what string, least, most float64) {
	t.Helper()
	t.Logf("%s: %d of %d", what, s.count, s.total)
	if got := float64(s.count) / float64(s.total); got < least || got > most {
		t.Errorf("%s: %.3f is outside %.3f to %.3f", what, got, least, most)
	}
}

// logMiss shows a misread ticket, unless its set is held out: to see those would be to tune on them.
func logMiss(t *testing.T, set string, l labelled, read ticket.Ticket, err error) {
	t.Helper()
	if !strings.HasSuffix(set, "held-out") {
		t.Logf("%q\n\tgot  %s\n\twant %s in %s/%s %s %s", l["ticket"], describe(read, err), l["answers"], l["workspace"], l["tenant"], l["datasource"], l["via"])
	}
}

func describe(read ticket.Ticket, err error) string {
	if err != nil {
		_, cause, _ := strings.Cut(err.Error(), "answer. ")
		return cmp.Or(cause, err.Error())
	}
	topics := lists.Map(read.Readings, func(r ticket.Reading) string { return r.Topic.String() })
	best := read.Readings[0]
	return fmt.Sprint(strings.Join(topics, "; "), " in ", best.Places, best.Datasource, best.Via, " clear:", best.IsClear, " restricts:", read.Restricts)
}

func TestCleanTickets(t *testing.T) {
	s := sampleTeam(t)
	for _, set := range []string{"examples", "tuning", "held-out"} {
		t.Run(set, func(t *testing.T) {
			var first, anyOfThree, refused share
			for _, l := range readSet(t, set) {
				read, err := ticket.Read(l["ticket"], s, rbac.Ask{})
				at := slices.IndexFunc(read.Readings, l.accepts)
				if l["answers"] == "" {
					refused.note(err != nil)
				} else {
					first.note(at == 0)
					anyOfThree.note(at >= 0)
				}
				if at != 0 && (l["answers"] != "" || err == nil) {
					logMiss(t, set, l, read, err)
				}
			}
			first.check(t, "first reading right", 0.83, 1)
			anyOfThree.check(t, "one of three right", 0.89, 1)
			refused.check(t, "other subjects refused", 0.95, 1)
		})
	}
}

func TestMessyTickets(t *testing.T) {
	s := sampleTeam(t)
	for _, set := range []string{"messy-tuning", "messy-held-out"} {
		t.Run(set, func(t *testing.T) {
			var right, wrongYes, refused, commands, wrongCommand share
			for _, l := range readSet(t, set) {
				m := teamtest.Must(s.Member(rbac.MemberRef(l["member"])))(t)
				read, err := ticket.Read(l["ticket"], s, rbac.Ask{})
				isRight := err == nil && l.isReadAs(read)
				if l["answers"] == "" {
					isRight = err != nil
					refused.note(isRight)
				} else {
					right.note(isRight)
					wrongYes.note(err == nil && !isRight && !read.Restricts && isAllowed(s, m, read.Readings[0]) && l.isDenied(s, m))
				}
				offered := slices.DeleteFunc(slices.Clone(read.Readings), func(r ticket.Reading) bool { return !offersCommand(s, m, r) })
				commands.note(len(offered) > 0)
				wrongCommand.note(slices.ContainsFunc(offered, func(r ticket.Reading) bool { return !l.accepts(r) || !l.isAskedAs(r) }))
				if !isRight {
					logMiss(t, set, l, read, err)
				}
			}
			right.check(t, "read rightly", 0.75, 1)
			wrongYes.check(t, "a wrong yes", 0, 1.0/12)
			refused.check(t, "other subjects refused", 0.75, 1)
			commands.check(t, "a command", 0.02, 1)
			wrongCommand.check(t, "a command for a wrong reading", 0, 1.0/40)
		})
	}
}

func (l labelled) isReadAs(read ticket.Ticket) bool {
	if read.Restricts || l["answers"] == "restrict" {
		return read.Restricts && l["answers"] == "restrict"
	}
	return l.accepts(read.Readings[0]) && l.isAskedAs(read.Readings[0])
}

// isAskedAs compares the way in and, as far as they bear on the topic, the place and the datasource.
func (l labelled) isAskedAs(r ticket.Reading) bool {
	place, kind := r.Places[0], r.Topic.Place()
	datasource := strings.TrimPrefix(string(r.Datasource), string(rbac.Live))
	return string(cmp.Or(r.Via, rbac.UI)) == l["via"] &&
		(string(place.Workspace) == l["workspace"] || !r.Topic.NeedsWorkspace()) &&
		(string(place.Tenant) == l["tenant"] || kind == rbac.AtWorkspace || kind == rbac.AtInstance) &&
		(datasource == l["datasource"] || r.Topic.MainGrant().Permission != rbac.PermContent)
}

// isDenied reports whether the first labelled answer is no anywhere that the labels cover.
func (l labelled) isDenied(s *rbac.State, m *rbac.Member) bool {
	first, _, _ := strings.Cut(l["answers"], "; ")
	topic, err := rbac.ParseTopic(first)
	if err != nil {
		return true // a request to restrict
	}
	place := rbac.PlaceName{Workspace: rbac.Name(l["workspace"]), Tenant: rbac.Name(l["tenant"])}
	where := ticket.Situation{Places: []rbac.PlaceName{place}, Via: rbac.Via(l["via"]), Datasource: rbac.Datasource(l["datasource"])}
	return !isAllowed(s, m, ticket.Reading{Topic: topic, Situation: where})
}

func isAllowed(s *rbac.State, m *rbac.Member, r ticket.Reading) bool {
	rows, err := r.Rows(s, m)
	return err == nil && !slices.ContainsFunc(rows, func(row []rbac.Question) bool { return !s.Allows(row[0]) })
}

func offersCommand(s *rbac.State, m *rbac.Member, r ticket.Reading) bool {
	rows, _ := r.Rows(s, m)
	var fixes []*rbac.Fix
	for _, row := range rows {
		if fix := s.Fix(s.Decide(row[0])); fix != nil {
			fixes = append(fixes, fix)
		}
	}
	return len(fixes) > 0 && r.MayOffer(fixes)
}
