package view

import (
	"cmp"
	"slices"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
	"permctl/internal/output/ui"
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

	details []string // for people
}

const noEffect = "nothing that Xano documents"

func permissionEntry(p rbac.Permission) CatalogEntry {
	e := CatalogEntry{
		Name: p.String(), Kind: string(p.Kind()), Title: p.Title(), Key: new(p.Key()),
		Group: new(p.Group()), Scope: p.Scope().String(),
		Controls: map[string]string{}, Needs: []string{}, UINeeds: []string{}, Conditions: []rbac.Condition{},
	}
	for _, topic := range p.Topics() {
		level, controls := topic.Grant.Level.Letters(), cmp.Or(topic.Grant.Controls(), noEffect)
		e.Controls[level] = controls
		if p.Sensitive().Has(topic.Grant.Level) {
			controls += " (sensitive)"
			e.Sensitive = new(valueOf(p, p.Sensitive()))
		}
		e.details = append(e.details, level+": "+controls)
	}
	return e
}

func actionEntry(a *rbac.Action) CatalogEntry {
	e := CatalogEntry{
		Name: a.Name, Kind: "action", Title: a.Phrase, Scope: string(a.Place), Controls: map[string]string{},
		Needs: lists.Map(a.Needs, rbac.Grant.String), UINeeds: lists.Map(a.UINeeds, rbac.Grant.String),
		Conditions: append([]rbac.Condition{}, a.Conditions...), Inferred: a.Inferred,
	}
	e.details = []string{"needs " + strings.Join(e.Needs, ", ")}
	if len(e.UINeeds) > 0 {
		e.details = append(e.details, "in the UI also "+strings.Join(e.UINeeds, ", "))
	}
	for _, c := range a.Conditions {
		e.details = append(e.details, "on condition "+string(c))
	}
	if a.Inferred {
		e.details = append(e.details, "(inferred from Xano's documentation)")
	}
	return e
}

func (e CatalogEntry) mentions(word string) bool {
	texts := append([]string{e.Name, e.Title}, e.details...)
	if e.Key != nil {
		texts = append(texts, *e.Key, string(*e.Group))
	}
	return strings.Contains(strings.ToLower(strings.Join(texts, "\n")), strings.ToLower(word))
}

// CatalogEntries lists the permissions and actions. With words, it lists those that fit them, best first,
// and then any others that mention every one of them. For a route it lists that route.
func CatalogEntries(words string) []CatalogEntry {
	var entries, ranked []CatalogEntry
	for permission := range rbac.Permissions() {
		entries = append(entries, permissionEntry(permission))
	}
	for action := range rbac.Actions() {
		entries = append(entries, actionEntry(action))
	}
	if strings.TrimSpace(words) == "" {
		return entries
	}
	if topic, err := rbac.ParseTopic(words); err == nil && topic.IsRoute() {
		return []CatalogEntry{actionEntry(topic.Action)}
	}
	for _, name := range search.Entries(words) {
		i := slices.IndexFunc(entries, func(e CatalogEntry) bool { return e.Name == name })
		ranked, entries = append(ranked, entries[i]), slices.Delete(entries, i, i+1)
	}
	for word := range strings.FieldsSeq(words) {
		entries = slices.DeleteFunc(entries, func(e CatalogEntry) bool { return !e.mentions(word) })
	}
	return append(ranked, entries...)
}

// Catalog prints entries of the catalog.
func Catalog(p *ui.Printer, entries []CatalogEntry) error {
	return ui.Many(p, entries, func(page *ui.Page) {
		if len(entries) == 0 {
			page.Say(ui.Plain, "No permission or action fits that. Try other words.")
		}
		rows := lists.Map(entries, func(e CatalogEntry) []ui.Cell {
			return []ui.Cell{{Text: e.Name, Tone: ui.Bold}, {Text: e.Scope}, {Text: e.Title, Below: e.details}}
		})
		page.List(ui.List{Header: []string{"Permission or action", "Place", "What it is"}, Rows: rows})
	})
}
