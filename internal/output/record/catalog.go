package record

import (
	"cmp"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// CatalogEntry is a permission or an action.
type CatalogEntry struct {
	Name       string            `json:"name"`
	Kind       string            `json:"kind"` // crud, toggle or action
	Title      string            `json:"title"`
	Key        *string           `json:"key"`
	Group      *rbac.Group       `json:"group"`
	Scope      string            `json:"scope"` // for an action, its place
	Controls   map[string]string `json:"controls"`
	Needs      []string          `json:"needs"`
	UINeeds    []string          `json:"ui_needs"`
	Conditions []rbac.Condition  `json:"conditions"`
	Inferred   bool              `json:"inferred"`
	Sensitive  *Value            `json:"sensitive"` // the sensitive levels of a permission
}

// PermissionEntry describes a permission.
func PermissionEntry(p rbac.Permission) CatalogEntry {
	e := CatalogEntry{
		Name: p.String(), Kind: string(p.Kind()), Title: p.Title(), Key: new(p.Key()),
		Group: new(p.Group()), Scope: p.Scope().String(),
		Controls: map[string]string{}, Needs: []string{}, UINeeds: []string{}, Conditions: []rbac.Condition{},
	}
	for _, topic := range p.Topics() {
		e.Controls[topic.Grant.Level.Letters()] = Controls(topic.Grant)
		if p.Sensitive().Has(topic.Grant.Level) {
			e.Sensitive = new(ValueOf(p, p.Sensitive()))
		}
	}
	return e
}

// ActionEntry describes an action.
func ActionEntry(a *rbac.Action) CatalogEntry {
	return CatalogEntry{
		Name: a.Name, Kind: "action", Title: a.Phrase, Scope: string(a.Place), Controls: map[string]string{},
		Needs: lists.Map(a.Needs, rbac.Grant.String), UINeeds: lists.Map(a.UINeeds, rbac.Grant.String),
		Conditions: append([]rbac.Condition{}, a.Conditions...), Inferred: a.Inferred,
	}
}

// Controls says what a grant lets a member do.
func Controls(g rbac.Grant) string { return cmp.Or(g.Controls(), "nothing that Xano documents") }
