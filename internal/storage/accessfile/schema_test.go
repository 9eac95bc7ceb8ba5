package accessfile_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/accessfile"
)

func compileSchema(t *testing.T) func(file []byte) error {
	t.Helper()
	document, err := jsonschema.UnmarshalJSON(strings.NewReader(accessfile.Schema))
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("schema.json", document); err != nil {
		t.Fatal(err)
	}
	schema := compiler.MustCompile("schema.json")
	return func(file []byte) error {
		var value any
		if err := yaml.Unmarshal(file, &value); err != nil {
			return err
		}
		return schema.Validate(value)
	}
}

func TestSchemaAcceptsTheSampleAndEveryExport(t *testing.T) {
	validate := compileSchema(t)
	if err := validate(sample(t)); err != nil {
		t.Error(err)
	}
	teamtest.Seeds(t, 20, func(t *testing.T, g teamtest.Generator) {
		if err := validate(accessfile.Export(g.Team().Stored()).YAML()); err != nil {
			t.Error(err)
		}
	})
}

func TestSchemaAgreesWithTheReader(t *testing.T) {
	validate := compileSchema(t)
	const places = "workspaces: {w: {tenants: {t: }}}\n"
	files := []string{
		"bogus: 1", "instance: {deployment: moon}", "instance: {clusters: -1}", "workspaces: {w: {marketplace: 3}}", "members: {a@b: {}}",
		"workspaces: {w: {tenants: {t: {tier: 4}}}}", "workspaces: {w: {tenants: {t: {proxy_url: x}}}}", "roles: {A: {from: B}}",
		"expect: [{can: export}]", "expect: [{only: [], cannot: export}]", "expect: [{only: [], can: export, via: api}]",
	}
	for _, name := range append(rbac.PermissionNames(), "all", "bogus") {
		for _, value := range []string{"RU", "on", "full"} {
			permissions := fmt.Sprintf("{permissions: {%s: %s}}", name, value)
			files = append(files, "roles: {A: "+permissions+"}",
				places+"members: {a@b: {role: Admin, workspaces: {w: "+permissions+"}}}",
				places+"members: {a@b: {role: Admin, workspaces: {w: {tenants: {t: "+permissions+"}}}}}")
		}
	}
	for _, file := range files {
		data := []byte("version: 1\n" + file)
		_, readerErr := plan(rbac.Empty(), data, false)
		if schemaErr := validate(data); (readerErr == nil) != (schemaErr == nil) {
			t.Errorf("%s\nreader: %v\nschema: %v", file, readerErr, schemaErr)
		}
	}
}

// The reader lists the keys that it knows when it meets one that is like none of them.
func TestSchemaHasTheReadersKeys(t *testing.T) {
	for _, file := range []string{
		"%s", "instance: {%s}", "workspaces: {w: {%s}}", "workspaces: {w: {tenants: {t: {%s}}}}", "roles: {A: {%s}}", "members: {a@b: {role: Admin, %s}}",
	} {
		_, err := plan(rbac.Empty(), fmt.Appendf([]byte("version: 1\n"), file, "zzzzzzzz: 1"), false)
		_, keys, listed := strings.Cut(fmt.Sprint(err), "Choose from ")
		if !listed {
			t.Fatalf("%s: %v", file, err)
		}
		for key := range strings.FieldsSeq(strings.NewReplacer(",", "", ".", "", " or ", " ").Replace(keys)) {
			if quoted, _ := json.Marshal(key); !strings.Contains(accessfile.Schema, string(quoted)+":") {
				t.Errorf("the schema lacks the key %s", key)
			}
		}
	}
}
