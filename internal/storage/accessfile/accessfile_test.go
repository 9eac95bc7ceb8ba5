package accessfile_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/accessfile"
)

func plan(s *rbac.Stored, data []byte, prune bool) (edit.Result, error) {
	file, err := accessfile.Parse(input.File{Name: "f", Data: data})
	if err != nil {
		return edit.Result{}, err
	}
	return edit.Plan(s, file.Apply(prune), nil)
}

// exported returns what a file exports as, once applied to an empty store.
func exported(t *testing.T, data []byte) string {
	t.Helper()
	result, err := plan(rbac.Empty(), data, false)
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, data)
	}
	return string(accessfile.Export(result.After).YAML())
}

func sample(tb testing.TB) []byte {
	tb.Helper()
	data, err := os.ReadFile("../../../testdata/team.yaml")
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func TestExportApplyExportGivesTheSameBytes(t *testing.T) {
	teamtest.Seeds(t, 60, func(t *testing.T, g teamtest.Generator) {
		document := accessfile.Export(g.Team().Stored())
		asJSON, err := json.MarshalIndent(document, "", "\t")
		if err != nil {
			t.Fatal(err)
		}
		for _, form := range [][]byte{document.YAML(), asJSON} {
			if got, want := exported(t, form), string(document.YAML()); got != want {
				t.Errorf("got:\n%s\nwant:\n%s", got, want)
			}
		}
	})
}

func TestPlanIsEmptyAfterApply(t *testing.T) {
	teamtest.Seeds(t, 60, func(t *testing.T, g teamtest.Generator) {
		store, file, prune := g.Team(), accessfile.Export(g.Team().Stored()).YAML(), g.Chance(2)
		applied, err := plan(store.Stored(), file, prune)
		if err != nil {
			if !strings.Contains(err.Error(), "no Admin") {
				t.Fatal(err)
			}
			return
		}
		if again, err := plan(applied.After, file, prune); err != nil || len(again.Changes) > 0 {
			t.Errorf("the plan afterwards is %+v, %v", again.Changes, err)
		}
		// Only the spelling of a name may be left over from the store.
		if got := accessfile.Export(applied.After).YAML(); prune && !bytes.EqualFold(got, file) {
			t.Errorf("after pruning:\n%s\nwant:\n%s", got, file)
		}
	})
}

func TestSavedFormsGiveTheCleanResult(t *testing.T) {
	clean := strings.Replace(string(sample(t)), "Instance owner", "Propriétaire", 1)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	bigEndian, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)
	windows, _ := charmap.Windows1252.NewEncoder().String(clean)
	for name, form := range map[string]string{
		"BOM": "\ufeff" + clean, "UTF-16": utf16, "UTF-16 with no BOM": bigEndian, "Windows-1252": windows,
		"CRLF": strings.ReplaceAll(clean, "\n", "\r\n"), "CR": strings.ReplaceAll(clean, "\n", "\r"), "markers": "---\n" + clean + "\n---\n",
		"YAML 1.2": "# the team\n%YAML 1.2\n---\n" + clean, "$schema": "$schema: access.schema.json\n" + clean,
	} {
		if got := exported(t, []byte(form)); got != exported(t, []byte(clean)) {
			t.Errorf("%s gives:\n%s", name, got)
		}
	}
}

func TestFilesThatMeanTheSame(t *testing.T) {
	for written, plain := range map[string]string{
		"workspaces: {no: {}, 007: , 1.10: ~, null: {}}":                                        `workspaces: {"no": {}, "007": {}, "1.10": {}, "null": {}}`,
		"roles: {A: &a {permissions: {files: R}}, B: *a}":                                       "roles: {A: {permissions: {files: R}}, B: {permissions: {files: R}}}",
		"roles: {A: {permissions: &p {files: R, api: R}}, B: {permissions: {APIs: U, <<: *p}}}": "roles: {A: {permissions: {files: R, api: R}}, B: {permissions: {files: R, api: U}}}",
		"roles: {A: {permissions: {<<: [{files: R}, {files: U, api: C}]}}}":                     "roles: {A: {permissions: {files: R, api: C}}}",
		"roles: {A: {permissions: {files: [read, update], all: none}, from: Admin}}":            "roles: {A: {permissions: {files: RU}}}",
		"instance: {deployment: standalone}\nroles: {A: {from: developer}}":                     "instance: {deployment: standalone}\nroles: {A: {from: Developer, permissions: {tenant-secrets: none}}}",
	} {
		if got, want := exported(t, []byte("version: 1\n"+written)), exported(t, []byte("version: 1\n"+plain)); got != want {
			t.Errorf("%s gives:\n%s\nwant:\n%s", written, got, want)
		}
	}
	if got := exported(t, []byte(`{"version": 1, "workspaces": {"\ud83d\ude00 \/": {}}}`)); !strings.Contains(got, "😀 /") {
		t.Errorf("JSON escapes give:\n%s", got)
	}
}

func badFiles() map[string]string {
	laughs := "version: 1\nx0: &a0 [aaaaaaaaaaaaaaaa]\n"
	for i := 1; i < 12; i++ {
		laughs += fmt.Sprintf("x%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	return map[string]string{
		"":                                  "f is empty",
		"- a":                               "f:1: the file must hold keys and values",
		"roles: {}":                         "f:1: the file has no version",
		"version: 2\nnew: x":                "from a newer release",
		"version: 1\n\troles: {}":           "f:2: ",
		"version: 1\n---\nversion: 1":       "a second YAML document",
		"version: 1\nmembrs: {}":            `f:2: unknown key "membrs". Did you mean members?`,
		"version: 1\nroles: {A: , a: }":     `f:2: duplicate key "a"`,
		"version: 1\nroles: {Admin: }":      "f:2: Admin is a predefined role",
		"version: 1\nroles: [A]":            "f:2: roles must hold keys and values",
		"version: 1\nroles: {A: {from: A}}": `unknown predefined role "A"`,
		"{\"version\": 1,\n\"roles\": {},\n\"roles\": {}}":                    `f:3: duplicate key "roles": it is on line 2 too`,
		"version: 1\nroles: {A: {permissions: {api: R, APIs: U}}}":            `duplicate key "APIs"`,
		"version: 1\nroles: {A: {permissions: {api: inherit}}}":               "nothing to inherit from",
		"version: 1\nroles: {A: {permissions: {api: }}}":                      "api has no value",
		"version: 1\nworkspaces: {w: {tenants: {t: {tier: 4}}}}":              "there is no tier 4",
		"version: 1\ninstance: {clusters: -1}":                                "is not a count",
		"version: 1\nexpect: [{role: Admin, can: run-debug, cannot: export}]": "exactly one of can and cannot",
		"version: 1\nexpect: [{only: [], cannot: export}]":                    "only goes with can",
		"version: 1\nexpect: [{role: Admin, can: export, workspace: ''}]":     "workspace is empty",
		"version: 1\nworkspaces: {" + strings.Repeat("x", 255) + ": {}}":      "limit of 254 characters",
		"version: 1\nx: " + strings.Repeat("[", 40) + strings.Repeat("]", 40): "limit of 32 levels",
		"version: 1\nx: " + strings.Repeat("[", 20000):                        "limit of 32 levels",
		"version: 1\nroles: &a {<<: *a, b: *a, c: *a, d: *a}":                 "limit of 32 levels",
		laughs: "limit of 4,000,000 nodes",
		"version: 1\nmembers:\n  a@b:\n    role: Admin\n  c@d:\n    role: Admin\n   name: x\n": "f:7: ",
		"version: 1\nmembers:\n  a@b:\n    role: Admin\n  c@d\n\n  e@f: {}\n":                  "f:5: ",
		"version: 1\nroles:\n  A: {description: \"open}\n  B: {}\n":                            "f:3: ",
		"{\n\"version\": 1,\n\"roles\": {\n\"A\": {}\n\"B\": {}\n}\n}":                         "f:5: invalid character",
		"version: 1\nexpect:\n- role: Admin\n  can: export\n  tenant:\n":                       "f:5: tenant has no value",
		"version: 1\nexpect: [{role: Admin, can: export, datasource: ~}]":                      "datasource has no value",
		"version: 1\nexpect: [{only: , can: export}]":                                          "only has no value",
		"version: 1\nmembers: {a@b: {role: Admin, name: !env NAME}}":                           "name has the tag !env",
		"version: 1 # é\n# \xe9": "f:2: a character is damaged",
	}
}

func TestBadFilesAreRefused(t *testing.T) {
	for file, want := range badFiles() {
		if _, err := plan(rbac.Empty(), []byte(file), false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q gives %v, want %q", file, err, want)
		}
	}
}

// A file is either refused in words for the user, or is a team that survives a round trip.
func FuzzAccessFile(f *testing.F) {
	f.Add(sample(f))
	for file := range badFiles() {
		f.Add([]byte(file[:min(len(file), 1000)]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		result, err := plan(rbac.Empty(), data, false)
		if err != nil {
			if fault.Is(err, fault.Internal) {
				t.Errorf("not worded for the user: %v", err)
			}
			return
		}
		if first := accessfile.Export(result.After).YAML(); exported(t, first) != string(first) {
			t.Errorf("this export does not come back the same:\n%s", first)
		}
	})
}
