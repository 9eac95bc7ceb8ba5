package view

import (
	"fmt"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/remote/config"
	"permctl/internal/storage/backend"
)

// Profile is a profile, without its secrets.
type Profile struct {
	Name    rbac.Name `json:"name"`
	Store   string    `json:"store"`
	Current bool      `json:"current"`
	Token   string    `json:"token"` // stored, command or none
	CAFile  string    `json:"ca_file"`
}

// Profiles lists the profiles.
func Profiles(p *ui.Printer, contents config.Contents) error {
	records := lists.Map(contents.Profiles, func(profile config.Profile) Profile {
		isCurrent := rbac.KeyOf(profile.Name) == rbac.KeyOf(contents.Current)
		record := Profile{profile.Name, "(not valid)", isCurrent, "none", profile.CAFile}
		if location, err := profile.Location(); err == nil {
			record.Store = location.String()
		}
		if profile.Token != "" {
			record.Token = "stored"
		} else if profile.TokenCommand != "" {
			record.Token = "command"
		}
		return record
	})
	return ui.Many(p, records, func(page *ui.Page) {
		list := ui.List{Header: []string{"Profile", "Current", "Token", "Store"}, Empty: "No profiles."}
		for _, r := range records {
			list.Add(string(r.Name), english.YesNo(r.Current), r.Token, r.Store)
		}
		page.List(list)
	})
}

// Identity is the store in use, why it was chosen, and as whom.
type Identity struct {
	Store    string         `json:"store"`
	Kind     config.Kind    `json:"kind"`
	ChosenBy config.Reason  `json:"chosen_by"`
	Profile  rbac.Name      `json:"profile"`
	Actor    rbac.Actor     `json:"actor"`
	Revision rbac.Revision  `json:"revision"`
	Token    *backend.Token `json:"token"` // for a server
}

// Whoami prints an identity.
func Whoami(p *ui.Printer, id Identity) error {
	return ui.One(p, id, func(page *ui.Page) {
		var list ui.List
		kind := strings.ReplaceAll(string(id.Kind), "_", " ")
		list.Add("Store", fmt.Sprintf("%s (%s, at revision %d)", id.Store, kind, id.Revision))
		list.Add("Chosen by", strings.TrimSpace(id.ChosenBy.Words()+" "+string(id.Profile)))
		list.Add("Acting as", string(id.Actor))
		if t := id.Token; t != nil {
			list.Add("Role", string(t.Role))
			list.Add("Token", fmt.Sprintf("%s, scope %s, expires %s", t.ID, t.Scope, expiry(*t)))
		}
		page.List(list)
	})
}

func expiry(t backend.Token) string {
	if t.Expires == nil {
		return "never"
	}
	return when.UTC(*t.Expires)
}

// Tokens lists tokens.
func Tokens(p *ui.Printer, tokens []backend.Token) error {
	return ui.Many(p, tokens, func(page *ui.Page) {
		list := ui.List{Header: []string{"ID", "Member", "Scope", "Status", "Expires"}, Empty: "No tokens."}
		for _, t := range tokens {
			day, _, _ := strings.Cut(expiry(t), " ")
			row := ui.Row(string(t.ID), string(t.Member), string(t.Scope), string(t.Status), day)
			if t.Name != "" {
				row[1].Below = append(row[1].Below, `"`+t.Name+`"`)
			}
			if t.CreatedBy != nil {
				row[1].Below = append(row[1].Below, "made by "+string(*t.CreatedBy))
			}
			list.Rows = append(list.Rows, row)
		}
		page.List(list)
	})
}

// IssuedToken prints a new token's secret alone, or for scripts with the rest of its record.
func IssuedToken(p *ui.Printer, t backend.IssuedToken) error {
	defer p.Notef("Token %s of %s has the scope %s, and expires %s. It is not shown again.",
		t.ID, t.Member, t.Scope, expiry(t.Token))
	if p.ForScripts() {
		return ui.One(p, t, nil)
	}
	return p.Raw([]byte(t.Secret + "\n"))
}

// RevokedToken prints a token that was revoked.
func RevokedToken(p *ui.Printer, t backend.Token) error {
	return ui.One(p, t, func(page *ui.Page) {
		page.Say(ui.Plain, fmt.Sprintf("Token %s of %s is revoked.", t.ID, t.Member))
	})
}
