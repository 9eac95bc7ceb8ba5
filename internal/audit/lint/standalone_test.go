package lint_test

import (
	"slices"
	"testing"

	"permctl/internal/audit/lint"
	"permctl/internal/base/input"
	"permctl/internal/dev/teamtest"
	"permctl/internal/storage/accessfile"
)

func TestStandaloneSecretsEndsOnlyWithAnOverrideInEveryWorkspace(t *testing.T) {
	const (
		team = "version: 1\ninstance: {deployment: standalone}\n" +
			"workspaces: {a: {tenants: {t: {rbac: true}}}, b: {}}\n"
		closed   = "permissions: {tenant-secrets: none}"
		inTenant = "tenants: {t: {" + closed + "}}"
	)
	for overrides, want := range map[string]bool{
		"a: {" + closed + "}":                                        true,
		"a: {" + closed + "}, b: {permissions: {files: R}}":          true,
		"a: {" + closed + ", " + inTenant + "}":                      true,
		"a: {" + inTenant + "}, b: {" + closed + "}":                 true,
		"a: {" + closed + "}, b: {" + closed + "}":                   false,
		"a: {" + closed + ", " + inTenant + "}, b: {" + closed + "}": false,
	} {
		file := team + "members: {m@x: {role: Developer, workspaces: {" + overrides + "}}}"
		s := teamtest.Must(accessfile.NewStore(input.File{Data: []byte(file)}))(t).Stored
		findings := teamtest.Must(lint.Run(s, nil))(t)
		got := slices.ContainsFunc(findings, func(f lint.Finding) bool { return f.Rule == "standalone-secrets" })
		if got != want {
			t.Errorf("with %s, reported is %t, want %t", overrides, got, want)
		}
	}
}
