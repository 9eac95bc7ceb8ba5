// Package steps works out what a person must do in Xano to get from one team to another. It is pure.
//
//	list, err := steps.Since(marked, now, history)
//
// Each step has words for Xano's screens, and the permctl command that does the same. Running
// the commands in order on the first team gives what the second has in force, apart from display names,
// descriptions and Xano ids.
//
// Someone may have carried out part of an earlier list, so Xano may hold any value that the store has had
// since the mark. A list therefore also has checks: the steps from those values, where no step covers them.
package steps

import (
	"cmp"
	"fmt"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Screen is where in Xano a step is done.
type Screen string

const (
	instanceScreen   Screen = "Instance"
	workspacesScreen Screen = "Workspaces"
	rolesScreen      Screen = "Permissions Center, Roles"
	overridesScreen  Screen = "Permissions Center, Workspace"
	copyScreen       Screen = "Permissions Center, Workspace, Copy/Paste"
	bulkScreen       Screen = "Permissions Center, Workspace, Bulk Editing Permissions"
	teamScreen       Screen = "Manage Team"
	tenantsScreen    Screen = "Tenant Center"
	editTenantScreen Screen = "Tenant Center, Edit Tenant"
	tenantRBACScreen Screen = "Tenant Center, RBAC"
)

// Step is one operation in Xano.
type Step struct {
	Screen  Screen
	Text    string
	Values  []Value // to set, after the text
	Caution string
	Done    bool // Xano has it already
	Command fault.Command

	// ClosedBy is the distance to the last later step that closes something which this step opens, or 0.
	ClosedBy int

	phase     phase
	does      action
	oldValues []Value // the values that it replaces, where they are overrides
	effect
}

// action is what a step does to the entity that it names.
type action int

const (
	changes action = iota
	assigns        // a member's own role
	creates
	renames
	removes
)

// TakesAway reports whether the step can take access from anyone.
func (s Step) TakesAway() bool { return s.does == removes || s.takes != rbac.Values{} }

// Value is a setting by Xano's title, with the value to give it.
type Value struct{ Title, Value string }

// phase orders the steps: what is needed comes before what needs it, and otherwise taking access away comes first.
type phase int

const (
	replaceAdmin phase = iota // a new Admin, where an old Admin goes
	remove
	rename
	take
	addRoles
	takeWithNewRoles
	giveAndTake
	changeInstance
	addWorkspaces
	addTenants
	invite
	takeFromNew
	give
	deleteRoles
)

// Between lists the steps from one whole team to another.
func Between(then, now *rbac.State) []Step { return (&planner{pairing: pair(then, now)}).plan() }

func (p *planner) plan() []Step {
	p.instance()
	p.removePlaces()
	p.renameEntities()
	p.workspaces()
	p.tenants()
	p.roles()
	p.members()
	p.overrides()
	p.tenantRoles()
	slices.SortStableFunc(p.steps, func(a, b *Step) int { return cmp.Compare(a.phase, b.phase) })
	noteOpenings(p.steps)
	return lists.Map(p.steps, func(s *Step) Step { return *s })
}

type planner struct {
	*pairing
	steps []*Step

	spareRoleNames map[rbac.ID]rbac.Name // the names of roles that had to make way before they could be deleted

	// isUnchanged reports whether Xano is sure to have a member as they are now. If it is nil, no step uses Copy/Paste.
	isUnchanged      func(*rbac.Member) bool
	recordsOldValues bool // fill in what each step replaces, for a check
}

func (p *planner) add(when phase, screen Screen, command fault.Command, format string, args ...any) *Step {
	s := &Step{phase: when, Screen: screen, Command: command, Text: fmt.Sprintf(format, args...)}
	p.steps = append(p.steps, s)
	return s
}

// permissionValue words a setting as Xano shows it.
func permissionValue(s rbac.Setting) Value {
	value := s.Levels.Words()
	switch {
	case s.Op == rbac.Inherit:
		value = "Inherit"
	case s.Permission.IsToggle():
		value = enabled(s.Levels != rbac.None)
	case s.Levels == rbac.None:
		value = "None"
	case s.Levels == rbac.CRUD:
		value = "Full"
	}
	return Value{s.Permission.Title(), value}
}

func enabled(on bool) string {
	if on {
		return "Enabled"
	}
	return "Disabled"
}
