// Command casbin answers the benchmark's questions with Casbin. Values are role
// links, which Casbin indexes, and not policy lines, which it scans.
package main

import (
	"errors"
	"log"

	"github.com/casbin/casbin/v2"
	"github.com/casbin/casbin/v2/model"

	"permctl/testdata/bench/peer"
)

// g links a member to their role, and that to its levels; g2 to each permission
// that they have overridden; g3 to the levels that the overrides give.
const definition = `
[request_definition]
r = sub, gate, override, grant, level
[policy_definition]
p = sub
[role_definition]
g = _, _
g2 = _, _
g3 = _, _
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = (g2(r.sub, r.gate) ? g3(r.sub, r.gate + "R") : g(r.sub, "workspaceR")) && (g2(r.sub, r.override) ? g3(r.sub, r.override + r.level) : g(r.sub, r.grant))
`

func main() { peer.Main(load) }

func load(team peer.Team) func(peer.Question) func() bool {
	links := map[string][][]string{"g": team.Members}
	for _, row := range team.Roles {
		for _, level := range row[2] {
			links["g"] = append(links["g"], []string{row[0], row[1] + string(level)})
		}
	}
	for _, row := range team.Overrides {
		key := row[1] + "/" + row[2]
		links["g2"] = append(links["g2"], []string{row[0], key})
		for _, level := range row[3] {
			links["g3"] = append(links["g3"], []string{row[0], key + string(level)})
		}
	}
	m, err := model.NewModelFromString(definition)
	if err != nil {
		log.Fatal(err)
	}
	for kind, rules := range links {
		err = errors.Join(err, m.AddPolicies("g", kind, rules))
	}
	enforcer, newErr := casbin.NewEnforcer(m)
	if err := errors.Join(err, newErr, enforcer.BuildRoleLinks()); err != nil {
		log.Fatal(err)
	}
	return func(q peer.Question) func() bool {
		request := []any{q.Member, q.Workspace + "/workspace", q.Workspace + "/" + q.Permission, q.Permission + q.Level, q.Level}
		return func() bool {
			allowed, err := enforcer.Enforce(request...)
			if err != nil {
				log.Fatal(err)
			}
			return allowed
		}
	}
}
