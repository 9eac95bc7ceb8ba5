package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/xano"
)

// Drift is a value on which the store and Xano differ. Null is one that does not exist there.
type Drift struct {
	Kind rbac.Kind `json:"kind"`
	Name rbac.Name `json:"name"`
	rbac.PlaceName
	Field rbac.Field `json:"field"`
	Store *string    `json:"store"`
	Xano  *string    `json:"xano"`
}

// XanoVerdict prints where the store and Xano differ, and says what was and was not checked.
func XanoVerdict(p *ui.Printer, v xano.Verdict) error {
	records, list := drifts(v)
	coverage := []string{v.Compared, v.NotCompared}
	if v.Activity != nil {
		coverage = append(coverage, v.Activity.Coverage()...)
		for _, f := range v.Activity.Findings {
			record := activityRecord(f)
			records = append(records, record)
			inStore := *cmp.Or(record.Store, new("not a member"))
			list.Add(fmt.Sprintf("%s in %s", f.Email, f.Workspace), inStore, *record.Xano)
		}
	}
	if p.ForScripts() {
		p.Notef("%s", strings.Join(coverage, " "))
	}
	return ui.Many(p, records, func(page *ui.Page) {
		page.List(list)
		page.Gap()
		for _, line := range coverage {
			page.Say(ui.Dim, line)
		}
	})
}

func drifts(v xano.Verdict) (records []Drift, _ ui.List) {
	changes := slices.Clone(v.Changes)
	for _, place := range v.OnlyInStore {
		name := cmp.Or(place.Tenant, place.Workspace)
		c := rbac.Change{
			Address: rbac.Address{Kind: rbac.KindWorkspace, Field: rbac.FieldName},
			Name:    name, Where: place, Before: rbac.Recorded{Set: true, Text: string(name)},
		}
		if place.Tenant != "" {
			c.Kind = rbac.KindTenant
		}
		changes = append(changes, c)
	}
	list := ui.List{Header: []string{"What", "In the store", "In Xano"}, Empty: agreement(v), Stack: true}
	for i, c := range changes {
		if i > 0 && c.Creates() && c.Subject == changes[i-1].Subject {
			continue // a thing that the store lacks is one difference, not one for each field
		}
		r := changeRecord(c)
		records = append(records, Drift{r.Kind, r.Name, r.PlaceName, r.Field, r.Before, r.After})
		switch {
		case c.Creates():
			list.Add(c.Thing(), "missing", "listed")
		case c.Removes():
			list.Add(c.Thing(), "listed", "not listed for this token")
		default:
			list.Add(c.Thing()+": "+string(c.Field), cmp.Or(c.Before.Text, `""`), cmp.Or(c.After.Text, `""`))
		}
	}
	return records, list
}

// agreement is what to say when nothing was found. It claims nothing about a log that was not read or is empty.
func agreement(v xano.Verdict) string {
	switch a := v.Activity; {
	case a != nil && len(a.Unread) > 0:
		return "No difference in what was read, but the activity in " + english.Some(a.Unread, 5) + " was not checked."
	case a != nil && a.ByType+a.ByEntering == 0:
		return "No difference in what was read, but the audit logs have no entry to judge."
	}
	return "The store agrees with Xano on all that was compared."
}

func activityRecord(f xano.Finding) Drift {
	record := Drift{
		Kind: "activity", Name: rbac.Name(f.Email), PlaceName: rbac.PlaceName{Workspace: f.Workspace},
		Field: "member", Xano: new(fault.Clip(string(f.Type))),
	}
	if f.Grant != nil {
		record.Field = rbac.Field(f.Grant.String())
	}
	if !f.Stranger {
		record.Store = new("cannot " + f.Grant.String())
	}
	if !f.Time.IsZero() {
		*record.Xano += " on " + when.UTC(f.Time)
	}
	return record
}
