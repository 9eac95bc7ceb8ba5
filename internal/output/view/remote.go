package view

import (
	"fmt"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/when"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
	"permctl/internal/remote/config"
	"permctl/internal/storage/backend"
)

// Profiles lists the profiles.
func Profiles(p *ui.Printer, contents config.Contents) error {
	records := record.Profiles(contents)
	return ui.Many(p, records, func(page *ui.Page) {
		list := ui.List{Header: []string{"Profile", "Current", "Token", "Store"}, Empty: "No profiles."}
		for _, r := range records {
			list.Add(string(r.Name), english.YesNo(r.Current), r.Token, r.Store)
		}
		page.List(list)
	})
}

// Whoami prints an identity.
func Whoami(p *ui.Printer, id record.Identity) error {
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
