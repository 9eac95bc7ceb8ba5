package cmdline_test

import (
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
)

func TestSuggestedCommands(t *testing.T) {
	s := teamtest.NewStory(t).Now()
	shop := teamtest.Must(s.Workspace("shop"))(t)
	inShop, acme := rbac.PlaceID{Workspace: shop.ID}, rbac.PlaceName{Workspace: "shop", Tenant: "acme"}
	edit, setting := teamtest.Must(rbac.ParseTopic("record.edit"))(t), teamtest.Must(rbac.ParseSetting("content+=U"))(t)
	start, end := s.Time, s.Time.Add(time.Hour)
	override := rbac.NewTemporary(inShop, setting, rbac.Span{From: start, Until: end})
	admin := rbac.Temporary{Cell: rbac.OwnRole(), Value: rbac.Value{Role: rbac.Admin}, Span: rbac.Span{Until: end}}
	steps := []rbac.FixStep{{Place: rbac.Place{Workspace: shop}, Settings: []rbac.Setting{setting}}}
	both := []rbac.Email{"a", "b"}
	const starting, until = " --starting 2027-01-01T00:00:00Z", " --until 2027-01-01T01:00:00Z"
	for want, got := range map[string]fault.Command{
		"explain a record.edit": cmdline.Explain("a", rbac.Ask{Topic: edit}),
		"explain a record.edit -w shop -t acme --via api --datasource staging": cmdline.Explain("a",
			rbac.Ask{Topic: edit, PlaceName: acme, Via: rbac.API, Datasource: "staging"}),
		"perms set a content+=U -w shop -t acme": cmdline.Override("a", acme, setting),
		"perms set a content+=U -w shop":         cmdline.Fix(&rbac.Fix{Member: "a", Steps: steps})[0],
		"perms set a content+=U -w shop" + until: cmdline.Fix(&rbac.Fix{Member: "a", Steps: steps, Until: end})[0],
		"assign Admin a b" + until:               cmdline.Temporary(&s.Team, admin, both),

		"perms set a content+=U -w shop" + starting + until:               cmdline.Temporary(&s.Team, override, both[:1]),
		"perms bulk-edit content+=U -m a -m b -w shop" + starting + until: cmdline.Temporary(&s.Team, override, both),
	} {
		if strings.Join(got, " ") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
