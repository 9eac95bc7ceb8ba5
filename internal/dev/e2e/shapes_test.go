package e2e

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"permctl/cmd"
)

// shapeRuns are run in order, on the sample team. What comes before the bar names a form of output, and the rest
// completes the command. They are chosen so that lists have something in them, since an empty one shows no fields.
const shapeRuns = `
	xano done | now
	instance set | --clusters 1
	workspace create | blog
	workspace set | blog --marketplace
	workspace rename | blog news
	tenant create | eu -w news
	tenant set | eu -w news --rbac
	tenant rename | eu us -w news
	tenant delete | us -w news --yes
	workspace delete | news --yes
	role create | Night --from Billing
	role set | Night api=R
	role rename | Night Late
	role import | testdata/roles.csv --dry-run
	role delete | Late --yes
	member invite | new@example.com --role Developer
	member set | new --name New
	member import | testdata/people.csv --dry-run
	assign | Support new
	perms set | contractor live-datasource=RU -w shop --for 4h
	perms bulk-edit | export=off -m dev -w shop
	perms copy | contractor new
	perms import | overrides.csv
	undo | 20 --dry-run
	member remove | new --dry-run
	review apply | decisions.csv --dry-run
	plan | -f testdata/team.yaml --prune
	plan | -f broken.yaml
	apply | -f testdata/team.yaml --prune --dry-run
	test | -f broken.yaml
	can | dev export -w shop
	can --batch | testdata/team-answers.csv
	can --indirect | dev export -w shop
	can --indirect --batch | testdata/team-answers.csv
	explain --indirect | contractor record.edit -w shop
	who-can --indirect | record.edit -w shop
	role create --can | release.deploy-branch Deployer
	explain | support record.delete -w shop
	explain --ticket | cannot-edit-records support -w payroll
	who-can | record.edit -w shop
	matrix |
	matrix -m | contractor
	diff | dev contractor
	diff --roles | Readonly Support
	diff --since | 1 contractor
	catalog |
	lint |
	log |
	log REVISION | 18
	log REVISION | 20
	review | --since 1
	instance show |
	workspace list |
	tenant list |
	role list |
	role show | Support
	member list |
	member show | contractor
	perms list |
	perms list --temporary |
	xano steps |
	xano done | now
	xano whoami |
	xano explain | export -w 1
	xano verify |
	xano pull | --dry-run
	token create | owner --scope read
	token list |
	token revoke | $TOKEN
	review apply | decisions.csv --yes
	log --all |
	whoami |
	whoami | --profile served
	version |
	backup | copy.db
	restore | copy.db --store restored.db
	profile add | local --store restored.db
	profile use | local
	profile list |
	profile remove | served`

// These print no records. The access file that export prints is held by the tests of each format.
var shapeless = []string{"completion", "export", "serve"}

// These objects have names from the catalog for keys, and no fields of their own.
var keyedByName = []string{"permissions", "controls"}

// shapes holds the columns of each CSV, under a key like "member show -o csv", and the fields of each JSON object,
// under one like "member show -o json .overrides[]".
type shapes map[string][]string

func (s shapes) addJSON(t *testing.T, form, path string, value json.RawMessage) {
	t.Helper()
	switch value[0] {
	case '[':
		for _, item := range decode[[]json.RawMessage](t, string(value)) {
			s.addJSON(t, form, path+"[]", item)
		}
	case '{':
		key := form + " -o json ." + strings.TrimPrefix(path, ".")
		for name, field := range decode[map[string]json.RawMessage](t, string(value)) {
			if i, found := slices.BinarySearch(s[key], name); !found {
				s[key] = slices.Insert(s[key], i, name)
			}
			if field[0] != '{' || !slices.Contains(keyedByName, name) {
				s.addJSON(t, form, path+"."+name, field)
			}
		}
	}
}

func (s shapes) String() string {
	var listing strings.Builder
	for _, key := range slices.Sorted(maps.Keys(s)) {
		listing.WriteString(key + ": " + strings.Join(s[key], ",") + "\n")
	}
	return listing.String()
}

// broken returns the lines of a listing that no longer hold: a field is gone, or a column is not in its place.
func (s shapes) broken(listing string) (lines []string) {
	for line := range strings.Lines(listing) {
		key, names, _ := strings.Cut(strings.TrimSpace(line), ": ")
		for place, name := range strings.Split(names, ",") {
			if now := slices.Index(s[key], name); now < 0 || strings.HasSuffix(key, " csv") && now != place {
				lines = append(lines, line)
				break
			}
		}
	}
	return lines
}

// shapeUser returns a user of the sample team, with the files and the profile that shapeRuns need.
func shapeUser(t *testing.T) user {
	t.Helper()
	u := newStandIn(t).user
	u.shell("ln -s " + testdata("") + " testdata")
	u.ok("apply", "-f", "testdata/team.yaml")
	u.write("overrides.csv", "member,workspace,content\ndev,shop,R\n")
	u.write("decisions.csv", "member,decision,note\ndev,remove,\nci,change,less\n")
	u.write("broken.yaml", read(t, testdata("team.yaml"))+"  - {member: finance@example.com, can: export}\n")
	u.ok("token", "create", owner, "--scope", "read")
	url := u.serve().url
	u.shell("permctl token create owner --scope read | permctl profile add served --token-stdin --store " + url)
	return u
}

// Each command runs twice, once for each format, on two teams that are kept alike.
func currentShapes(t *testing.T) shapes {
	t.Helper()
	now := shapes{}
	for _, format := range []string{"csv", "json"} {
		u := shapeUser(t)
		token := decode[[]struct{ ID string }](t, u.ok("token", "list", "-o", "json"))[0].ID
		for line := range strings.Lines(strings.TrimSpace(shapeRuns)) {
			form, rest, _ := strings.Cut(strings.TrimSpace(line), " |")
			args := strings.NewReplacer("REVISION", "", "$TOKEN", token).Replace(form + rest + " -o " + format)
			r := u.run(strings.Fields(args)...)
			if r.code > 1 || r.out == "" {
				t.Fatalf("%s: %+v", args, r)
			}
			if header, _, _ := strings.Cut(r.out, "\n"); format == "csv" {
				now[form+" -o csv"] = strings.Split(header, ",")
			} else {
				now.addJSON(t, form, "", json.RawMessage(r.out))
			}
		}
	}
	return now
}

// -update adds fields to the listing, and columns at the end, but cannot take out or move any.
func TestNoReleasedFieldIsGoneAndNoColumnHasMoved(t *testing.T) {
	now, path := currentShapes(t), testdata("released-output.txt")
	if broken := now.broken(read(t, path)); len(broken) > 0 {
		t.Fatalf("scripts may rely on these, and a name is gone or a column has moved:\n%s", strings.Join(broken, ""))
	}
	eachCommand(cmd.NewRoot(), func(c *cobra.Command) {
		name := strings.TrimPrefix(c.CommandPath(), "permctl ")
		if c.HasParent() && (!c.HasSubCommands() || name == "review") && !slices.Contains(shapeless, name) {
			equal(t, name+" is in shapeRuns", now[name+" -o csv"] != nil, true)
			equal(t, name+" prints a record", now[name+" -o json ."] != nil || now[name+" -o json .[]"] != nil, true)
		}
	})
	expectFile(t, path, now.String())
}

func TestReleasedShapesAllowOnlyAdditions(t *testing.T) {
	const listing = "show -o csv: a,b\nshow -o json .: a,b\nshow -o json .b[]: c\n"
	for _, c := range []struct {
		name, csv, json string
		broken          int
	}{
		{"additions", "a,b,new", `{"new": 1, "a": 1, "b": [{"c": 1, "new": 1}]}`, 0},
		{"a moved column", "a,new,b", `{"a": 1, "b": [{"c": 1}]}`, 1},
		{"a lost column", "a", `{"a": 1, "b": [{"c": 1}]}`, 1},
		{"a lost inner field", "a,b", `{"a": 1, "b": [{"d": 1}]}`, 1},
		{"an object that became a list", "a,b", `[{"a": 1, "b": [{"c": 1}]}]`, 2},
	} {
		now := shapes{"show -o csv": strings.Split(c.csv, ",")}
		now.addJSON(t, "show", "", json.RawMessage(c.json))
		equal(t, "lines broken by "+c.name, len(now.broken(listing)), c.broken)
	}
}
