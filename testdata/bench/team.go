package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/accessfile"
)

// team is a team on disk: as an access file, as a store, and as the peers read it.
type team struct {
	dir       string
	state     *rbac.State
	questions []rbac.Question
}

func (t *team) file(name string) string { return filepath.Join(t.dir, name) }

func (t *team) write(name, content string) { check(os.WriteFile(t.file(name), []byte(content), 0o600)) }

// team builds a team, with as many questions as it has overrides.
func (b bench) team(name string, size teamtest.Size) *team {
	t := &team{dir: filepath.Join(b.dir, name), state: must(size.Team()).InForce()}
	check(os.RemoveAll(t.dir))
	check(os.MkdirAll(t.file("members"), 0o700))
	t.write("team.yaml", string(accessfile.Export(t.state.Stored()).YAML()))
	b.permctl(t, "apply", "-f", "team.yaml").output()

	// The peers' model has no tenants, so the Tenant Center is left out.
	topics := slices.DeleteFunc(teamtest.Topics(), func(topic rbac.Topic) bool {
		return topic.Action != nil || !topic.NeedsWorkspace() || topic.Grant.Permission.Scope() == rbac.TenantCenterScope
	})
	g, members, places := teamtest.NewGenerator(2), t.state.Members(), t.state.Places()[1:]
	var questions, people strings.Builder
	questions.WriteString("member,question,workspace\n")
	for range size.Overrides {
		q := rbac.Question{Member: teamtest.Pick(g, members...), Topic: teamtest.Pick(g, topics...), Place: teamtest.Pick(g, places...)}
		if g.Chance(4) { // so that overrides decide many of the answers
			q.Place = t.state.PlaceByID(teamtest.Pick(g, q.Member.Layers...).Place)
		}
		t.questions = append(t.questions, q)
		fmt.Fprintf(&questions, "%s,%s,%s\n", q.Member.Email, q.Topic, q.Place.Workspace.Name)
	}
	people.WriteString("email,role\n")
	for _, m := range members[2:] {
		fmt.Fprintf(&people, "new-%s,Readonly\n", m.Email)
	}
	t.write("questions.csv", questions.String())
	t.write("people.csv", people.String())
	t.write("expect.yaml", "version: 1\nexpect: [{role: r1, can: workspace.enter, workspace: w1}, {role: Admin, can: cluster.list}]")
	return t
}

func (t *team) writeForPeers() {
	letters := func(levels rbac.Levels) string { return strings.Replace(levels.Letters(), "on", "O", 1) }
	var roles, all strings.Builder
	for _, role := range t.state.Roles() {
		for p, levels := range role.Values.All() {
			fmt.Fprintf(&roles, "%s,%s,%s\n", role.Name, p, letters(levels))
		}
	}
	for _, m := range t.state.Members() {
		own := fmt.Sprintf("%s,%s\n", m.Email, t.state.RoleByID(m.Role).Name)
		for _, layer := range m.Layers {
			for p, levels := range layer.Overrides.All() {
				own += fmt.Sprintf("%s,%s,%s,%s\n", m.Email, t.state.PlaceByID(layer.Place).Workspace.Name, p, letters(levels))
			}
		}
		t.write(filepath.Join("members", string(m.Email)), own)
		all.WriteString(own)
	}
	t.write("roles.csv", roles.String())
	t.write("team.csv", all.String())
}
