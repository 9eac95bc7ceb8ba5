package view

import (
	"slices"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// CatalogEntry is a permission or an action, with the lines that a table shows under its title.
type CatalogEntry struct {
	record.CatalogEntry
	details []string
}

func permissionEntry(p rbac.Permission) CatalogEntry {
	e := CatalogEntry{CatalogEntry: record.PermissionEntry(p)}
	for _, topic := range p.Topics() {
		line := topic.Grant.Level.Letters() + ": " + record.Controls(topic.Grant)
		if p.Sensitive().Has(topic.Grant.Level) {
			line += " (sensitive)"
		}
		e.details = append(e.details, line)
	}
	return e
}

func actionEntry(a *rbac.Action) CatalogEntry {
	e := CatalogEntry{CatalogEntry: record.ActionEntry(a)}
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
	records := lists.Map(entries, func(e CatalogEntry) record.CatalogEntry { return e.CatalogEntry })
	return ui.Many(p, records, func(page *ui.Page) {
		if len(entries) == 0 {
			page.Say(ui.Plain, "No permission or action fits that. Try other words.")
		}
		rows := lists.Map(entries, func(e CatalogEntry) []ui.Cell {
			return []ui.Cell{{Text: e.Name, Tone: ui.Bold}, {Text: e.Scope}, {Text: e.Title, Below: e.details}}
		})
		page.List(ui.List{Header: []string{"Permission or action", "Place", "What it is"}, Rows: rows})
	})
}
