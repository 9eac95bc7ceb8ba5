package scenes

import (
	"permctl/internal/base/input"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
	"permctl/internal/remote/config"
	"permctl/internal/storage/accessfile"
	"permctl/internal/storage/backend"
	"permctl/internal/xano"
)

// Export prints the team as an access file.
func Export(s *Story, p *ui.Printer) error { return view.Export(p, accessfile.Export(s.Team)) }

// Profiles lists a profile for each way to hold a token.
func Profiles(_ *Story, p *ui.Printer) error {
	return view.Profiles(p, config.Contents{Current: "prod", Profiles: []config.Profile{
		{Name: "local", Store: "team.db"},
		{Name: "prod", Store: "https://permctl.example.com", Token: "never-printed", CAFile: "ca.pem"},
		{Name: "staging", Store: "https://staging.example.com", TokenCommand: "pass show permctl"},
	}})
}

func sampleToken() backend.Token {
	return backend.Token{
		ID: "0123abcd", Member: "ci@example.com", Role: "Release Bot", Scope: backend.ReadScope, Name: "pipeline",
		Created: *January(2), Expires: January(31), Status: backend.Active, CreatedBy: new(rbac.Actor("alice")),
	}
}

// Whoami shows who a token's member is on a server.
func Whoami(_ *Story, p *ui.Printer) error {
	return view.Whoami(p, record.Identity{
		Store: "https://permctl.example.com", Kind: config.Server, ChosenBy: config.ByCurrentProfile, Profile: "prod",
		Actor: "ci@example.com", Revision: 7, Token: new(sampleToken()),
	})
}

// Tokens lists an active token, and a revoked token that has no name, expiry or known maker.
func Tokens(_ *Story, p *ui.Printer) error {
	return view.Tokens(p, []backend.Token{sampleToken(), {
		ID: "4567efgh", Member: "owner@example.com", Role: "Admin", Scope: backend.WriteScope,
		Created: *January(1), Status: backend.Revoked,
	}})
}

// xanoMember has a scope that takes content away, and a key that the catalog lacks.
func (s *Story) xanoMember() *xano.Me {
	const reply = `{"id": 12, "name": "Sync", "email": "sync@example.com", "extras": {
		"expires_at": "never", "access_token": {"scope": {"workspace:content": 0}},
		"instance": {"membership": {"role": "editor", "rolePermissions": {
			"instance:workspace": 15, "workspace:content": 15, "workspace:database": 2, "workspace:future": 15
		}}}}}`
	return teamtest.Must(xano.ReadMe(input.File{Name: "me.json", Data: []byte(reply)}))(s.t)
}

// XanoWhoami shows the role and the scope of a Xano token.
func XanoWhoami(s *Story, p *ui.Printer) error { return view.XanoWhoami(p, s.xanoMember()) }

// XanoExplanation explains why the scope of a Xano token denies it something.
func XanoExplanation(s *Story, p *ui.Printer) error {
	return view.XanoExplanation(p, teamtest.Must(s.xanoMember().Explain(s.ask("", "read content", Shop)))(s.t))
}

// XanoVerdict shows a workspace that only Xano has, a tenant that only the store has, and a stranger's activity.
func XanoVerdict(s *Story, p *ui.Printer) error {
	stranger := xano.Finding{
		Email: "stranger@example.com", Workspace: "shop", Stranger: true, Type: "table:update", Time: *January(3),
	}
	return view.XanoVerdict(p, xano.Verdict{
		Changes: s.Write(NewWorkspace, "").Changes, OnlyInStore: []rbac.PlaceName{Acme},
		Activity: &xano.Activity{
			Findings: []xano.Finding{stranger}, Since: *January(1), ByType: 1,
			Logs: []xano.Log{{Workspace: "shop", Entries: 1, Oldest: *January(3)}},
		},
		Compared: "Compared: workspaces and tenants.", NotCompared: "Not compared: other members.",
	})
}
