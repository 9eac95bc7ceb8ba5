package properties_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
)

func TestAShortReportNamesEverySensitiveGainNewAdminAndLiftedLimit(t *testing.T) {
	cases := tally{}
	teamtest.Seeds(t, 60, func(t *testing.T, g teamtest.Generator) {
		w := &world{t: t, memory: teamtest.EmptyStory(t), clock: teamtest.NewClock(), cases: cases}
		w.Generator = g
		w.begin()
		for s := range w.writes(max(teamtest.Scaled(80), 25)) {
			if !view.IsFromFile(s.edit) {
				w.checkShortReport(s)
			}
		}
	})
	for _, kind := range []string{"a sensitive gain", "a new Admin", "a lifted limit"} {
		if cases[kind] < 10 && !testing.Short() {
			t.Errorf("there were only %d cases of %s", cases[kind], kind)
		}
	}
}

func (w *world) checkShortReport(s step) {
	var out, errs strings.Builder
	write := view.Write{Outcome: s.Outcome, Edit: s.edit, IsSaved: w.Chance(2)}
	if _, invites := s.edit.(edit.Invite); invites {
		write.Impact = view.WithPlacesOfJoiners(s.Impact, s.after)
	}
	p := &ui.Printer{Streams: ui.Streams{Out: &out, Err: &errs}, Format: ui.Table}
	if err := write.Report(p, func(*ui.Page) {}); err != nil {
		w.fail("%v", err)
	}
	report := out.String()
	mustName := func(label, name, kind string) {
		if w.cases[kind]++; !slices.Contains(wordsOfRows(report, label), name) {
			w.fail("no row %q names %s:\n%s", label, name, report)
		}
	}
	for _, gain := range s.Gained {
		for _, p := range gain.Sensitive {
			mustName("Sensitive", p.String(), "a sensitive gain")
		}
		if gain.Permission != nil && gain.IsSensitive() {
			mustName("Sensitive", gain.Permission.String(), "a sensitive gain")
		}
	}
	for _, m := range s.after.Members() {
		if s.becomesAdmin(m) {
			mustName("New Admin", string(m.Email), "a new Admin")
		}
	}
	for _, remark := range s.Remarks {
		if remark.Kind != edit.LiftsLimit {
			continue
		}
		w.cases["a lifted limit"]++
		first, _, _ := strings.Cut(report, "\n\n")
		if !strings.Contains(strings.Join(strings.Fields(first), " "), strings.TrimSpace(remark.Text+" "+remark.Advice)) {
			w.fail("the report does not start with %q:\n%s", remark, report)
		}
	}
}

// becomesAdmin reports whether a member is an Admin at some time when they would not have been.
func (s step) becomesAdmin(m *rbac.Member) bool {
	old := s.before.MemberByID(m.ID)
	if old == nil {
		old = &rbac.Member{Role: rbac.Suspended}
	}
	for _, at := range turns(s.Time, old, m) {
		if m.RoleAt(rbac.OwnRole(), at) == rbac.Admin && old.RoleAt(rbac.OwnRole(), at) != rbac.Admin {
			return true
		}
	}
	return false
}

// wordsOfRows returns the words in the rows that have a label, with the lines that they are wrapped onto.
func wordsOfRows(report, label string) []string {
	rows := regexp.MustCompile(`(?m)^ *`+label+`.*\n(    .*\n)*`).FindAllString(report, -1)
	return strings.FieldsFunc(strings.Join(rows, ""), func(r rune) bool { return strings.ContainsRune(" \n,;:=", r) })
}
