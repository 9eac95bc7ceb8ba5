package expect_test

import (
	"fmt"
	"strings"
	"testing"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/expect"
	"permctl/internal/model/rbac"
)

func ask(t *testing.T, member rbac.MemberRef, question string, workspace, tenant rbac.Name) rbac.Ask {
	t.Helper()
	topic := teamtest.Must(rbac.ParseTopic(question))(t)
	return rbac.Ask{Member: member, Topic: topic, PlaceName: rbac.PlaceName{Workspace: workspace, Tenant: tenant}}
}

func TestWhoBreaksAnExpectation(t *testing.T) {
	team := teamtest.NewStory(t).Now()
	only := func(members ...rbac.MemberRef) *[]rbac.MemberRef { return &members }
	credentials := ask(t, "", "cluster-credentials.view", "", "")
	for name, c := range map[string]struct {
		expect.Expectation
		want string // who has the other answer and where, or why there was nothing to ask
	}{
		"a member, as expected": {expect.Expectation{Ask: ask(t, "contractor", "record.edit", "shop", "")}, ""},
		"a member, not as expected": {
			expect.Expectation{Ask: ask(t, "contractor", "record.edit", "shop", ""), Allowed: true}, "contractor in shop",
		},
		"no workspace means every one": {
			expect.Expectation{Ask: ask(t, "contractor", "record.edit", "", "")}, "contractor in sandbox",
		},
		"a way round breaks an indirect expectation": {
			expect.Expectation{Ask: ask(t, "contractor", "record.edit", "shop", ""), Indirect: true}, "contractor in shop",
		},
		"every holder of a role": {
			expect.Expectation{Role: "Developer", Ask: ask(t, "", "workspace.enter", "shop", "")}, "contractor in shop, dev in shop",
		},
		"a tenant role counts in its tenant": {
			expect.Expectation{Role: "Readonly", Ask: ask(t, "", "create tenant-backups", "shop", "acme")}, "contractor in shop/acme",
		},
		"a role that nobody holds is no pass": {
			expect.Expectation{Role: "Readonly", Ask: ask(t, "", "record.edit", "shop", "")}, "nobody holds the role Readonly",
		},
		"only those who can":          {expect.Expectation{Only: only("owner", "ops"), Ask: credentials, Allowed: true}, ""},
		"only, and another can too":   {expect.Expectation{Only: only("owner"), Ask: credentials, Allowed: true}, "ops in the instance"},
		"only, and one of them can't": {expect.Expectation{Only: only("owner", "ops", "finance"), Ask: credentials, Allowed: true}, "finance in the instance"},
		"only, with an empty list":    {expect.Expectation{Only: only(), Ask: credentials, Allowed: true}, "ops in the instance, owner in the instance"},
	} {
		t.Run(name, func(t *testing.T) {
			result := teamtest.Must(expect.Check(team, []expect.Expectation{c.Expectation}))(t)[0]
			wrong := lists.Map(result.Wrong, func(q rbac.Question) string {
				name, _, _ := strings.Cut(string(q.Member.Email), "@")
				return fmt.Sprint(name, " in ", q.Place.Name())
			})
			if got := strings.Join(wrong, ", ") + result.Vacuous; got != c.want || result.Held() != (c.want == "") {
				t.Errorf("got %q, held %v; want %q", got, result.Held(), c.want)
			}
		})
	}
}

func TestAnExpectationThatCannotBeAskedIsAnError(t *testing.T) {
	team := teamtest.NewStory(t).Now()
	for name, e := range map[string]expect.Expectation{
		"an unknown member":    {Ask: ask(t, "nobody", "record.edit", "shop", "")},
		"an unknown workspace": {Ask: ask(t, "dev", "record.edit", "shpo", "")},
		"an unknown role":      {Role: "Devloper", Ask: ask(t, "", "record.edit", "shop", "")},
		"an unknown member among the only ones": {
			Only: &[]rbac.MemberRef{"owner", "nobody"}, Ask: ask(t, "", "record.edit", "shop", ""), Allowed: true,
		},
		"a tenant's task with no tenant": {Ask: ask(t, "ci", "tenant.deploy-release", "shop", "")},
	} {
		if results, err := expect.Check(team, []expect.Expectation{e}); !fault.Is(err, fault.Invalid) || len(results) > 0 {
			t.Errorf("%s: got %d results and the error %v", name, len(results), err)
		}
	}
}
