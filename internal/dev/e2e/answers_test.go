package e2e

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/accessfile"
)

type explanation struct {
	Allowed, Assumed bool
	Causes           []string
	Checks           []struct {
		Code string
		OK   *bool
	}
	Fix [][]string
}

// codes lists, once each, the codes of the checks that came out as "true", "false" or "null".
func (e explanation) codes(outcome string) string {
	var codes []string
	for _, c := range e.Checks {
		if c.OK == nil && outcome == "null" || c.OK != nil && fmt.Sprint(*c.OK) == outcome {
			codes = append(codes, c.Code)
		}
	}
	return strings.Join(slices.Compact(codes), " ")
}

func (u user) explain(args ...string) explanation {
	u.t.Helper()
	return decode[[]explanation](u.t, u.ok(append(args, "-o", "json")...))[0]
}

func flags(pairs ...string) (args []string) {
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			args = append(args, pair...)
		}
	}
	return args
}

func TestTheSampleTeamsAnswers(t *testing.T) {
	fromFile := newUser(t).with("PERMCTL_STORE=" + testdata("team.yaml"))
	built := newUser(t).with("PERMCTL_STORE=" + sqlite(t))
	if r := finish(built.command("sh", testdata("team.sh"))); r.code != 0 {
		t.Fatalf("%+v", r)
	}
	equal(t, "the team built with single commands", built.ok("export"), fromFile.ok("export"))
	rows := teamtest.Must(csv.NewReader(strings.NewReader(read(t, testdata("team-answers.csv")))).ReadAll())(t)[1:]
	for _, u := range []user{fromFile, built} {
		batch := decode[[]explanation](t, u.ok("can", "--batch", testdata("team-answers.csv"), "-o", "json"))
		for i, row := range rows {
			equal(t, fmt.Sprint("the batch's answer to ", row), batch[i].Allowed, row[6] == "yes")
		}
		for _, row := range rows[:teamtest.Scaled(len(rows))] {
			question := slices.Concat(row[:2], flags("-w", row[2], "-t", row[3], "--via", row[4], "--datasource", row[5]))
			e, allowed := u.explain(append([]string{"explain"}, question...)...), row[6] == "yes"
			can := u.run(append([]string{"can"}, question...)...)
			if allowed && row[5] == "" && !u.explain(slices.Concat([]string{"explain"}, question, []string{"--datasource", "live"})...).Allowed {
				can.err = strings.Replace(can.err, "But not on the live datasource. To ask about that, add --datasource live.\n", "", 1)
			}
			if e.Allowed != allowed || can != (result{code: map[bool]int{false: 1}[allowed], out: row[6] + "\n"}) {
				t.Errorf("%q: explain says %v and can %+v", row, e.Allowed, can)
			}
			equal(t, fmt.Sprint("failed checks of ", row), e.codes("false"), row[7])
		}
	}
}

func TestEveryWayOfAskingAgrees(t *testing.T) {
	type cell struct{ Member, Permission, Effective string }
	teamtest.Seeds(t, 6, func(t *testing.T, g teamtest.Generator) {
		s, u := g.Team(), newUser(t).with("PERMCTL_STORE="+sqlite(t))
		file := u.write("team.yaml", string(accessfile.Export(s.Stored()).YAML()))
		u.ok("apply", "-f", file)
		for range 12 {
			q := g.Question(s)
			member, place := string(q.Member.Email), append(cmdline.PlaceFlags(q.Place.Name()), "--via", string(q.Via))
			ask := slices.Concat([]string{q.Topic.String()}, place, flags("--datasource", string(q.Datasource)))
			e := u.explain(append([]string{"explain", member}, ask...)...)
			can := func() bool { return u.run(append([]string{"can", member}, ask...)...).code == 0 }
			holders := decode[[]cell](t, u.ok(append([]string{"who-can", "-o", "json"}, ask...)...))
			answers := []bool{e.Allowed, can(), slices.Contains(holders, cell{Member: member})}
			if q.Topic.Action == nil && q.Place.Workspace != nil && !q.OnLive() {
				value := decode[[]cell](t, u.ok(append([]string{"matrix", "-m", member, "-o", "json"}, place...)...))[q.Topic.Grant.Permission]
				answers = append(answers, teamtest.Must(q.Topic.Grant.Permission.ParseValue(value.Effective))(t).Has(q.Topic.Grant.Level))
			}
			if slices.Contains(answers, !s.Allows(q)) {
				t.Errorf("%s %q: explain, can, who-can and matrix say %v, want %v", member, ask, answers, s.Allows(q))
			}
			for _, command := range e.Fix {
				u.ok(command...)
			}
			if len(e.Fix) > 0 {
				equal(t, fmt.Sprint("allowed after ", e.Fix), can(), true)
				u.ok("apply", "-f", file)
			}
		}
	})
}

func TestPrintedCommandsSurviveAShell(t *testing.T) {
	u, store, workspace := newUser(t), "it's my.db", rbac.Name(`a "b" $HOME; #*`)
	u.ok("--store", store, "member", "invite", "o'd@example.com", "--role", "Billing")
	u.ok("--store", store, "workspace", "create", string(workspace))
	_, fix, _ := strings.Cut(u.ok("--store", store, "explain", "o'd", "read files", "-w", string(workspace)), "To allow it:\n")
	fix, _, _ = strings.Cut(fix, "\n")
	equal(t, fix, finish(u.command("sh", "-c", fix)).code, 0)
	u.ok("--store", store, "can", "o'd", "read files", "-w", string(workspace))
}
