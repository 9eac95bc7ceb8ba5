package server_test

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"maps"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/api"
	"permctl/internal/remote/server"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
)

type object = map[string]any

// described is the handler, behind a check of each exchange against the OpenAPI file.
type described struct {
	t       *testing.T
	handler *server.Handler
	token   backend.Secret
	file    object
	schemas *jsonschema.Compiler
	served  map[api.Route]bool
}

func newDescribed(t *testing.T) *described {
	t.Helper()
	s := teamtest.Must(store.OpenFile(filepath.Join(t.TempDir(), "s.db"), store.Options{}))(t)
	t.Cleanup(func() { _ = s.Close() })
	teamtest.Must(s.Commit(t.Context(), backend.Request{Edit: edit.Invite{Emails: []rbac.Email{"owner@example.com"}, Role: "Admin"}}))(t)
	d := &described{t: t, handler: server.NewHandler(t.Context(), s, slog.New(slog.DiscardHandler)), schemas: jsonschema.NewCompiler(), served: map[api.Route]bool{}}
	d.token = teamtest.Must(s.CreateToken(t.Context(), backend.TokenRequest{Member: "owner", Scope: backend.WriteScope}))(t).Secret
	if err := yaml.Unmarshal([]byte(api.OpenAPI), &d.file); err != nil {
		t.Fatal(err)
	}
	for name, schema := range at(d.file, "components", "schemas") { // so that a field the file lacks is a failure
		if schema := schema.(object); schema["properties"] != nil && name != "Commit" {
			schema["additionalProperties"] = false
		}
	}
	if err := d.schemas.AddResource("api.json", d.file); err != nil {
		t.Fatal(err)
	}
	return d
}

func at(o object, keys ...string) object {
	for _, key := range keys {
		o, _ = o[key].(object)
	}
	return o
}

func (d *described) validate(pointer, body string) {
	d.t.Helper()
	value := teamtest.Must(jsonschema.UnmarshalJSON(strings.NewReader(body)))(d.t)
	if err := d.schemas.MustCompile("api.json#" + pointer + "/content/application~1json/schema").Validate(value); err != nil {
		d.t.Errorf("%s\n%v", body, err)
	}
}

func (d *described) send(method, target, body string) string {
	d.t.Helper()
	req, reply := httptest.NewRequestWithContext(d.t.Context(), method, target, strings.NewReader(body)), httptest.NewRecorder()
	req.Header.Set("Authorization", "Bearer "+string(d.token))
	api.SetLevel(req.Header)
	d.handler.ServeHTTP(reply, req)
	operation := "/paths/" + strings.ReplaceAll(req.URL.Path, "/", "~1") + "/" + strings.ToLower(method)
	if body != "" {
		d.validate(operation+"/requestBody", body)
	}
	switch {
	case reply.Code != 200:
		d.validate("/components/responses/Error", reply.Body.String())
		return ""
	case reply.Header().Get("Content-Type") == "application/json":
		d.validate(operation+"/responses/200", reply.Body.String())
	}
	d.served[api.Route(method+" "+req.URL.Path)] = true
	return reply.Body.String()
}

func TestOpenAPIHoldsToTheHandler(t *testing.T) {
	d, g := newDescribed(t), teamtest.NewGenerator(1)
	sample := teamtest.Sample(t).Team
	pull := edit.Pull{Email: "p@example.com", Role: "Billing", Workspaces: []edit.PulledWorkspace{{Name: "x", Tenants: []edit.PulledTenant{{Name: "y"}}}}}
	edits, kinds := []edit.Edit{edit.Apply{Team: sample}, pull, edit.Undo{Revision: 3}}, map[edit.Kind]bool{}
	edits = append(edits, edit.ImportRoles{Rows: []edit.RoleRow{{Row: 2, Role: "QA", Settings: g.Settings()}}}, edit.ImportOverrides{
		Rows:    []edit.OverrideRow{{Row: 3, Member: "dev@example.com", PlaceName: rbac.PlaceName{Workspace: "shop", Tenant: "acme"}, TenantRole: "Billing"}},
		XanoIDs: []edit.XanoIDRow{{Row: 1, Workspace: "shop", XanoID: 3}},
	})
	shutOut := []edit.Exclusion{{Members: []rbac.MemberRef{"support"}, Workspaces: []rbac.Name{"sandbox"}}}
	edits = append(edits, edit.RemoveAccess{Suspend: []rbac.MemberRef{"ci"}, ShutOut: shutOut})
	edits = append(edits, editsOfDatesAndFreezes()...)
	for i := range 600 {
		e := teamtest.Pick(g, g.Edit(), g.Edit(), g.Edit(), g.Timed(time.Now()))
		isSameKind := func(other edit.Edit) bool { return edit.KindOf(other) == edit.KindOf(e) }
		if i < teamtest.Scaled(600) || !slices.ContainsFunc(edits, isSameKind) {
			edits = append(edits, e)
		}
	}
	for i, e := range edits {
		kind, data, err := edit.Encode(e)
		if again := teamtest.Must(edit.Decode(kind, data))(t); err != nil || string(teamtest.Must(json.Marshal(again))(t)) != string(data) {
			t.Fatalf("%#v comes back as %#v: %v", e, again, err)
		}
		kinds[kind] = true
		d.send("POST", "/v1/commit", fmt.Sprintf(`{"kind": %q, "edit": %s, "reason": "r", "request_id": "%d"}`, kind, data, i))
		if i == 0 {
			d.readEverything()
		} else if _, isMember := e.(edit.SetMember); isMember {
			d.send("POST", "/v1/state", `{"scope": {"everyone": true}}`)
		}
	}
	d.send("POST", "/v1/state", `{"scope": {"everyone": true}}`)
	var documented []api.Route
	for path := range at(d.file, "paths") {
		for method := range at(d.file, "paths", path) {
			documented = append(documented, api.Route(strings.ToUpper(method)+" "+path))
		}
	}
	slices.Sort(documented)
	if routes := d.handler.Routes(); !slices.Equal(routes, documented) || !slices.Equal(routes, slices.Sorted(maps.Keys(d.served))) {
		t.Errorf("the handler has %v\nthe file has %v\nthese answered 200: %v", routes, documented, d.served)
	}
	if len(kinds) != len(edit.Kinds()) {
		t.Errorf("only these kinds of edit were sent: %v", kinds)
	}
}

// editsOfDatesAndFreezes uses each field that level 4 added to the edits, and leaves marks and a freeze in the state.
func editsOfDatesAndFreezes() []edit.Edit {
	week, shop := edit.On(time.Now().AddDate(0, 0, 7)), []rbac.Name{"shop"}
	freeze := teamtest.Set("", "export=off", "shop", teamtest.For(time.Hour))
	freeze.Selection = edit.Selection{HoldersOf: "Billing"}
	member := edit.MemberSpec{Email: "n@example.com", Role: edit.Mention{Name: "Billing"}, Starting: week, Until: edit.Date{Never: true}}
	return []edit.Edit{
		freeze,
		edit.Invite{Emails: []rbac.Email{"agency@example.com"}, Like: "dev", Workspaces: shop, Term: teamtest.For(time.Hour)},
		teamtest.Assign("Billing", "agency", edit.Term{}),
		edit.Apply{Team: edit.Team{Members: []edit.MemberSpec{member}}},
		edit.SetMember{Member: "dev", Until: week, Workspaces: shop},
		edit.SetMember{Member: "n", Starting: edit.Date{Now: true}, Seconds: new(int64(3600))},
		edit.CreateWorkspace{Name: "blog", Like: "shop", Only: []rbac.MemberRef{"dev"}},
		edit.Import{SuspendMissing: true, Rows: []edit.ImportRow{
			{Email: "dev@example.com", Start: week, End: week, Workspaces: shop}, {Email: "ci@example.com", AllWorkspaces: true},
		}},
	}
}

func (d *described) readEverything() {
	d.send("GET", "/v1/mark", "")
	d.send("POST", "/v1/mark", "{}")
	for _, target := range []string{
		"/v1/mark", "/healthz", "/readyz", "/metrics", "/v1/openapi.yaml", "/v1/whoami", "/v1/tokens", "/v1/can?member=nobody&question=export",
		"/v1/can?member=dev&question=record.edit&workspace=shop&tenant=acme&via=api&datasource=live",
		"/v1/can?member=dev&question=record.edit&workspace=shop&indirect=true",
	} {
		d.send("GET", target, "")
	}
	d.send("POST", "/v1/state", `{"scope": {"everyone": true}, "at": {"revision": 2}}`)
	d.send("POST", "/v1/state", `{"scope": {"members": ["nobody"], "narrow": true, "workspace": "shop"}}`)
	d.send("POST", "/v1/history", `{"changes": true, "limit": 5}`)
	var token backend.Token
	_ = json.Unmarshal([]byte(d.send("POST", "/v1/tokens", `{"member": "dev", "scope": "read", "lifetime_seconds": 60}`)), &token)
	d.send("POST", "/v1/tokens/count", `{"members": [100, 101, 102, 103, 104, 105, 106, 107, 108, 109, 110, 111, 112]}`)
	d.send("POST", "/v1/tokens/revoke", fmt.Sprintf(`{"id": %q}`, token.ID))
	d.send("POST", "/v1/commit", `{"kind": "assign", "edit": {"role": "Suspended"}, "review": {"reviewer": "HR", "sha256": "`+
		strings.Repeat("0", 64)+`", "revision": 1, "scope": [{"id": 100, "name": "shop"}],
		"decisions": [{"member_id": 101, "member": "a@example.com", "decision": "keep", "note": "n"}]}}`)
	d.send("POST", "/v1/events", `{"limit": 50}`)
}
