package accessfile_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/input"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/accessfile"
	"permctl/internal/storage/backend"
)

func withUntil(value string) input.File {
	const file = "version: 1\nmembers:\n  a@b:\n    role: Developer\n    until: %s\n"
	return input.File{Name: "f", Data: fmt.Appendf(nil, file, value)}
}

func TestWaysToWriteADate(t *testing.T) {
	validate := compileSchema(t)
	for written, want := range map[string]string{
		"2027-03-31":                    "2027-03-31T00:00:00Z",
		"2027-3-1":                      "2027-03-01T00:00:00Z",
		"2027-03-31 18:00":              "2027-03-31T18:00:00Z",
		"2027-03-31 9:30 UTC":           "2027-03-31T09:30:00Z",
		"2027-03-31T18:00:00":           "2027-03-31T18:00:00Z",
		"2027-03-31T18:00:00.000Z":      "2027-03-31T18:00:00Z",
		"2027-03-31T23:59:59.999Z":      "2027-04-01T00:00:00Z",
		"2027-03-31T18:00:00+01:00":     "2027-03-31T17:00:00Z",
		"2027-03-31T18:00-0530":         "2027-03-31T23:30:00Z",
		"2027-03-31 18:00:00+09":        "2027-03-31T09:00:00Z",
		"2027-03-31 18:00:00.00 +01:00": "2027-03-31T17:00:00Z",
		"never":                         "never",
	} {
		quoted := withUntil(`"` + written + `"`)
		for _, file := range []input.File{withUntil(written), quoted} {
			parsed := teamtest.Must(accessfile.Parse(file))(t)
			if got, _ := parsed.Members[0].Until.MarshalText(); string(got) != want || len(parsed.Problems) > 0 {
				t.Errorf("%s is read as %s with the problems %v, want %s", written, got, parsed.Problems, want)
			}
		}
		if err := validate(quoted.Data); err != nil {
			t.Errorf("the schema refuses %s: %v", written, err)
		}
	}
}

func TestABadDateIsRefusedWithItsLine(t *testing.T) {
	for _, written := range []string{
		"friday", "tomorrow", "now", "30d", "18:00", "03/04/2027", "20270331", "2027-03", "2027-02-30", "0001-01-01", `""`,
		"2027-03-31 24:00", "2027-03-31 18", "2027-03-31 18:00 CET", "2027-03-31 6:00 pm", "2027-03-31+01:00", "false",
	} {
		if _, err := accessfile.NewStore(withUntil(written)); !strings.Contains(fmt.Sprint(err), `f:5: "`) {
			t.Errorf("%s gives %v", written, err)
		}
	}
}

func TestAFileAnswersByItsDatesAtAnyTime(t *testing.T) {
	store := teamtest.Must(accessfile.NewStore(input.File{Data: []byte(`version: 1
members:
  both@x: {role: Developer, starting: 2020-01-01, until: 2021-01-01}
  joiner@x: {role: Readonly, starting: 2020-01-01, until: never}
  leaver@x: {role: Billing, until: 2021-01-01}
  never-came@x: {role: Admin, starting: 2021-01-01, until: 2020-01-01}
  out@x: {role: Suspended, until: 2021-01-01}
`)}))(t)
	for at, want := range map[string]string{
		"1999-01-01T00:00:00Z": "Suspended Suspended Billing Suspended Suspended",
		"2019-12-31T23:59:59Z": "Suspended Suspended Billing Suspended Suspended",
		"2020-01-01T00:00:00Z": "Developer Readonly Billing Suspended Suspended",
		"2020-12-31T23:59:59Z": "Developer Readonly Billing Suspended Suspended",
		"2021-01-01T00:00:00Z": "Suspended Readonly Suspended Suspended Suspended",
		"now":                  "Suspended Readonly Suspended Suspended Suspended",
	} {
		var moment backend.Moment
		if at != "now" {
			moment.Time = new(teamtest.Must(time.Parse(time.RFC3339, at))(t))
		}
		s := teamtest.Must(store.Load(t.Context(), rbac.Everything(), moment))(t)
		var roles []string
		for _, m := range s.Members() {
			roles = append(roles, string(s.RoleByID(m.Role).Name))
		}
		if got := strings.Join(roles, " "); got != want {
			t.Errorf("at %s: got %s, want %s", at, got, want)
		}
	}
}

func TestExportWritesTheDatesThatAreStillToCome(t *testing.T) {
	s := teamtest.NewStory(t)
	const entry = "{role: Developer, starting: 2027-01-11, until: 2027-01-31T18:00:00+01:00}"
	s.Team = teamtest.Must(plan(s.Team, []byte("version: 1\nmembers: {a@b: "+entry+"}"), false))(t).After
	for _, want := range []string{
		"role: Developer\n    starting: 2027-01-11\n    until: 2027-01-31T17:00:00Z",
		"role: Developer\n    until: 2027-01-31T17:00:00Z",
		"role: Suspended",
	} {
		if got := string(accessfile.Export(s.Team).YAML()); !strings.Contains(got, "a@b:\n    "+want+"\n  ci@") {
			t.Errorf("on %s the export lacks %q:\n%s", s.Team.Time, want, got)
		}
		s.Wait(20 * 24 * time.Hour)
	}
}

// A plan with no changes leaves every answer as it is, at any time.
func TestApplyingAnExportChangesNothing(t *testing.T) {
	withDates := 0
	teamtest.Seeds(t, 30, func(t *testing.T, g teamtest.Generator) {
		s := g.RandomStory(t)
		for step := range s.Mix(g, 25) {
			if !edit.IsTemporary(step.Edit) {
				continue
			}
			file := accessfile.Export(s.Team).YAML()
			if result, err := plan(s.Team, file, true); err != nil || !result.IsEmpty() {
				t.Fatalf("after %+v, the plan is %+v, %v", step.Edit, result.Changes, err)
			}
			withDates += strings.Count(string(file), "    until: ")
		}
	})
	if withDates == 0 {
		t.Error("no export had a date")
	}
}
