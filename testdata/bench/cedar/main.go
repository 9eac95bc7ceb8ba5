// Command cedar answers the benchmark's questions with cedar-go. Values are
// entity tags under one policy, and entities are built in Go, not parsed from JSON.
package main

import (
	"log"

	"github.com/cedar-policy/cedar-go"

	"permctl/testdata/bench/peer"
)

const policy = `permit (principal, action, resource) when {
	(if principal.hasTag(context.gate) then principal.getTag(context.gate) else principal.role.getTag("workspace")).contains("R") &&
	(if principal.hasTag(context.override) then principal.getTag(context.override) else principal.role.getTag(context.permission)).contains(context.level)
};`

func main() { peer.Main(load) }

func load(team peer.Team) func(peer.Question) func() bool {
	policies, err := cedar.NewPolicySetFromBytes("policy", []byte(policy))
	if err != nil {
		log.Fatal(err)
	}
	sets, tags := map[string]cedar.Set{}, map[string]cedar.RecordMap{}
	tag := func(owner, key, levels string) {
		if _, ok := sets[levels]; !ok {
			var letters []cedar.Value
			for _, letter := range levels {
				letters = append(letters, cedar.String(letter))
			}
			sets[levels] = cedar.NewSet(letters...)
		}
		if tags[owner] == nil {
			tags[owner] = cedar.RecordMap{}
		}
		tags[owner][cedar.String(key)] = sets[levels]
	}
	entities := cedar.EntityMap{}
	for _, row := range team.Roles {
		tag(row[0], row[1], row[2])
	}
	for role := range tags {
		id := uid("Role", role)
		entities[id] = cedar.Entity{UID: id, Tags: cedar.NewRecord(tags[role])}
	}
	for _, row := range team.Overrides {
		tag(row[0], row[1]+"/"+row[2], row[3])
	}
	for _, row := range team.Members {
		id := uid("User", row[0])
		entities[id] = cedar.Entity{UID: id, Tags: cedar.NewRecord(tags[row[0]]), Attributes: cedar.NewRecord(cedar.RecordMap{"role": uid("Role", row[1])})}
	}
	return func(q peer.Question) func() bool {
		request := cedar.Request{
			Principal: uid("User", q.Member), Action: uid("Action", "use"), Resource: uid("Workspace", q.Workspace),
			Context: cedar.NewRecord(cedar.RecordMap{
				"gate": cedar.String(q.Workspace + "/workspace"), "override": cedar.String(q.Workspace + "/" + q.Permission),
				"permission": cedar.String(q.Permission), "level": cedar.String(q.Level),
			}),
		}
		return func() bool {
			decision, _ := cedar.Authorize(policies, entities, request)
			return decision == cedar.Allow
		}
	}
}

func uid(kind cedar.EntityType, id string) cedar.EntityUID {
	return cedar.NewEntityUID(kind, cedar.String(id))
}
