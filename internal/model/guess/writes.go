package guess

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
)

// This file has the forms of the commands that write.

func assignRole(r *reading) []fault.Command {
	gives := r.does(assign, grant, add, set, move, bulkEdit) || r.does(create, assign) && r.mentions(bindings) ||
		r.does(noVerb) && r.mentions(roles) && r.mentions(members) && r.has(member)
	takesTenantRole := r.does(revoke, remove, reset) && r.has(tenant) && r.mentions(roles, bindings)
	if !gives && !takesTenantRole || !r.isAbout(roles, members, bindings, permissions) ||
		r.has(workspace) && !r.has(tenant) || r.hasDoubtfulRole() && !r.says(assign, grant) {
		return nil
	}
	if takesTenantRole {
		return command("assign inherit", r.some(r.take(member)), r.takePlaces())
	}
	who := r.takeMarked(member, unmarked, to)
	if len(who) == 0 {
		who = cmdline.Flagged("--holders-of", r.only(r.takeMarked(role, from, holders)))
	}
	return command("assign", r.only(r.takeMarked(role, unmarked, to, adding)), who, r.takePlaces())
}

func suspendMembers(r *reading) []fault.Command {
	if !r.does(suspend, disable, set) || !r.says(suspend, disable) || !r.isMainly(members) {
		return nil
	}
	return command("assign Suspended", r.some(r.take(member)))
}

func inviteMembers(r *reading) []fault.Command {
	if !r.does(invite, add, create) || !r.isAbout(members, roles) {
		return nil
	}
	if r.hasDoubtfulRole() && r.hasMarked(role, from) {
		return nil
	}
	as := slices.Concat(cmdline.Flagged("--role", r.takeMarked(role, unmarked, to)),
		cmdline.Flagged("--like", r.takeMarked(member, from)))
	if len(as) != 2 {
		return nil
	}
	return command("member invite", r.some(r.take(newEmail)), as, cmdline.Flagged("-w", r.take(workspace)))
}

func setMember(r *reading) []fault.Command {
	if !r.does(set, rename) || !r.isMainly(members) {
		return nil
	}
	var email []string
	if r.says(rename) {
		email = cmdline.Flagged("--email", r.take(newEmail))
	}
	if len(email) == 0 && !overlaps(r.flags, []string{"--name", "--email", "--for", "--until", "--starting"}) {
		return nil
	}
	return command("member set", r.only(r.take(member)), email)
}

func copyAccess(r *reading) []fault.Command {
	if !r.does(clone) || !r.isAbout(permissions, members) {
		return nil
	}
	source, plain, targets := r.takeMarked(member, from), r.takeMarked(member, unmarked), r.takeMarked(member, to)
	if len(source) == 0 && len(plain) > 0 && (len(targets) == 0 || len(plain) == 1) {
		source, plain = plain[:1], plain[1:]
	}
	return command("perms copy", r.only(source), r.some(append(plain, targets...)),
		cmdline.Flagged("-w", r.take(workspace)))
}

// overrideSettings builds perms set for one member at one place, and otherwise perms bulk-edit.
func overrideSettings(r *reading) (commands []fault.Command) {
	if !r.isAbout(permissions, overrides, members, workspaces) || r.hasDoubtfulRole() {
		return nil
	}
	namesNoPermission := !r.has(setting) && !r.has(permission)
	if namesNoPermission && !r.says(reset) && !r.mentions(overrides) ||
		r.has(everywhere) && (r.has(workspace) || r.has(tenant)) {
		return nil
	}
	choices := r.takeSettings()
	named, places := r.take(member), r.takePlaces()
	holding := append(r.take(role), r.takeMarked(role, holders)...)
	who := slices.Concat(cmdline.Flagged("-m", named), cmdline.Flagged("--holders-of", holding))
	if len(who) == 0 && len(r.take(everyone)) > 0 {
		who = []string{"--all-members"}
	}
	if len(r.take(everywhere)) > 0 || len(places) == 0 && len(named) > 0 && r.says(revoke) {
		places = append(places, "--all-workspaces")
	}
	if len(who) == 0 || len(places) == 0 || len(named) > 0 && len(holding) > 0 {
		return nil
	}
	isOnePlace := len(places) == 2 || len(places) == 4 && places[2] == "-t"
	for _, settings := range choices {
		if len(named) == 1 && isOnePlace && !r.says(bulkEdit) {
			commands = append(commands, command("perms set", named, settings, places)...)
		} else {
			commands = append(commands, command("perms bulk-edit", settings, who, places)...)
		}
	}
	return commands
}

// closeWorkspace reads "remove dev from shop", which must not become the removal of either.
func closeWorkspace(r *reading) []fault.Command {
	if !r.does(remove, revoke) || !r.isAbout(members, workspaces, permissions) {
		return nil
	}
	who, where := r.only(r.take(member)), cmdline.Flagged("-w", r.only(r.take(workspace)))
	commands := command("perms set", who, []string{"workspace=none"}, where)
	if r.says(remove) && r.mentions(permissions) {
		commands = append(commands, command("perms set", who, []string{"all=inherit"}, where)...)
	}
	return commands
}

func setRole(r *reading) (commands []fault.Command) {
	if !r.isAbout(roles, permissions) || r.hasDoubtfulRole() || r.says(bulkEdit, create, reset) {
		return nil
	}
	name := r.only(r.take(role))
	if len(name) != 1 || r.team().FindRole(rbac.Name(name[0])).ID < rbac.FirstID {
		return nil // a predefined role cannot be changed
	}
	if len(r.unused) == 0 && r.does(set) && slices.Contains(r.flags, "--description") {
		return command("role set", name)
	}
	for _, settings := range r.takeSettings() {
		if !strings.Contains(strings.Join(settings, " "), "=inherit") {
			commands = append(commands, command("role set", name, settings)...)
		}
	}
	return commands
}

func createRole(r *reading) []fault.Command {
	copies := r.does(clone) && !r.hasDoubtfulRole() && r.isMainly(roles)
	if !copies && (!r.does(create, add) || !r.mentions(roles) || !r.isAbout(roles, permissions)) {
		return nil
	}
	source := r.takeMarked(role, from)
	if copies || r.says(create) && r.has(role) && !r.hasDoubtfulRole() {
		source = r.only(append(source, r.takeMarked(role, unmarked)...))
	}
	name := r.only(r.takeMarked(newName, unmarked, to))
	settings := r.takeMarked(setting, unmarked)
	if i := slices.Index(r.flags, "--empty"); i >= 0 {
		r.flags = slices.Delete(slices.Clone(r.flags), i, i+1)
		return command("role create", name, cmdline.Flagged("--from", source), []string{"--empty"}, settings)
	}
	// A new role starts with everything, which somebody who lists its permissions after a flag does not expect.
	commands := command("role create", name, cmdline.Flagged("--from", source), settings)
	if len(settings) > 0 && len(source) == 0 && !slices.Contains(r.flags, "--can") {
		return append(command("role create", name, []string{"--empty"}, settings), commands...)
	}
	return commands
}

func createPlace(r *reading) []fault.Command {
	switch {
	case !r.does(create, add):
		return nil
	case r.mentions(tenants) && r.isAbout(tenants):
		return command("tenant create", r.only(r.take(newName)), cmdline.Flagged("-w", r.only(r.take(workspace))))
	case r.mentions(workspaces) && r.isAbout(workspaces):
		return command("workspace create", r.only(r.takeMarked(newName, unmarked)),
			cmdline.Flagged("--like", r.takeMarked(workspace, from)))
	}
	return nil
}

// takeThing uses the one role, workspace or tenant that a guess is about. It returns that thing's noun and name, and
// the -w of a tenant.
func (r *reading) takeThing() (n noun, name, where []string) {
	switch {
	case r.has(tenant) && r.isMainly(tenants):
		if places := r.takePlaces(); len(places) == 4 {
			return tenants, places[3:], places[:2]
		}
	case r.has(workspace) && r.isMainly(workspaces):
		return workspaces, r.only(r.takeMarked(workspace, unmarked)), nil
	case r.has(role) && r.isMainly(roles):
		return roles, r.only(r.takeMarked(role, unmarked)), nil
	}
	r.refuse()
	return "", nil, nil
}

func setPlace(r *reading) []fault.Command {
	n, name, where := r.takeThing()
	switch {
	case n == tenants && r.does(enable):
		return command("tenant set", name, where, []string{"--active=true"})
	case n == tenants && r.does(disable, suspend):
		return command("tenant set", name, where, []string{"--active=false"})
	case n != roles && r.does(set) && len(r.flags) > 0:
		return command(string(n)+" set", name, where)
	}
	return nil
}

func renameThing(r *reading) []fault.Command {
	if !r.does(rename, move, set) || r.hasDoubtfulRole() || r.says(set) && !r.hasMarked(newName, to) {
		return nil
	}
	n, name, where := r.takeThing()
	return command(string(n)+" rename", name, r.only(r.takeMarked(newName, unmarked, to)), where)
}

func deleteThing(r *reading) []fault.Command {
	switch {
	case !r.does(remove):
		return nil
	case r.has(member) && r.isMainly(members):
		return command("member remove", r.takeMarked(member, unmarked))
	}
	n, name, where := r.takeThing()
	return command(string(n)+" delete", name, where)
}

func importFile(r *reading) []fault.Command {
	if !r.does(load) || len(r.nouns) != 1 {
		return nil
	}
	return command(string(r.nouns[0])+" import", r.only(r.take(newName)), r.takePlaces(),
		cmdline.Flagged("--role", r.take(role)))
}

func undoRevision(r *reading) []fault.Command {
	if !r.does(undo, history) || !r.says(undo) || !r.isAbout(revisions) {
		return nil
	}
	revision := r.takeMarked(number, unmarked) // "revert to 3" would keep revision 3, and undo reverses it
	if len(revision) == 0 && r.team().Revision > 0 {
		r.takeMarked(latest, unmarked)
		revision = []string{fmt.Sprint(r.team().Revision)}
	}
	return command("undo", revision)
}

// manageCredentials reads the other verbs for tokens and profiles, whose names are not in the team.
func manageCredentials(r *reading) []fault.Command {
	switch {
	case slices.Equal(r.nouns, []noun{tokens}) && r.does(create, add):
		return command("token create", r.take(member))
	case slices.Equal(r.nouns, []noun{tokens}) && r.does(remove, revoke):
		return command("token revoke", r.only(append(r.take(newName), r.take(number)...)))
	case slices.Equal(r.nouns, []noun{profiles}) && r.does(remove):
		return command("profile remove", r.only(r.take(newName)))
	}
	return nil
}
