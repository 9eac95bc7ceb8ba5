package rbac_test

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"testing"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

func TestPermissionsMatchTheirTable(t *testing.T) {
	var rows []map[string]string
	for p := range rbac.Permissions() {
		row := map[string]string{
			"name": p.String(), "key": p.Key(), "title": p.Title(), "group": string(p.Group()), "kind": string(p.Kind()), "scope": p.Scope().String(),
		}
		for _, role := range rbac.PredefinedRoles(rbac.Cloud) {
			row[string(role.Name)] = p.Format(role.Values[p])
		}
		rows = append(rows, row)
	}
	compareTables(t, rows, readTable(t, tables+"permissions.tsv"))
}

func TestActionsMatchTheirTable(t *testing.T) {
	join := func(items []string) string { return cmp.Or(strings.Join(items, "; "), "-") }
	var rows []map[string]string
	for a := range rbac.Actions() {
		rows = append(rows, map[string]string{
			"name": a.Name, "place": string(a.Place), "basis": map[bool]string{true: "inferred", false: "documented"}[a.Inferred],
			"needs": join(lists.Map(a.Needs, rbac.Grant.String)), "ui_needs": join(lists.Map(a.UINeeds, rbac.Grant.String)),
			"conditions": join(lists.Map(a.Conditions, func(c rbac.Condition) string { return string(c) })),
		})
	}
	compareTables(t, rows, readTable(t, tables+"actions.tsv"))
}

func compareTables(t *testing.T, got, want []map[string]string) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%d rows, want %d", len(got), len(want))
	}
	for i := range want {
		if !maps.Equal(got[i], want[i]) {
			t.Errorf("row %d is %v, want %v", i+1, got[i], want[i])
		}
	}
}

func TestOnlyThreeLevelsControlNothing(t *testing.T) {
	var got []string
	for p := range rbac.Permissions() {
		for _, topic := range p.Topics() {
			if topic.Grant.Controls() == "" {
				got = append(got, topic.String())
			}
		}
	}
	if want := []string{"create request-history", "create cluster-secrets", "delete cluster-secrets"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
