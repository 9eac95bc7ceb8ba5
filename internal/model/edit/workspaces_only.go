package edit

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
)

// entryTo is the override that decides whether a member can enter a workspace.
func entryTo(workspace *rbac.Workspace) rbac.Cell {
	return rbac.Cell{Place: rbac.PlaceID{Workspace: workspace.ID}, Permission: rbac.PermWorkspace}
}

func noEntry() rbac.Setting { return rbac.Setting{Permission: rbac.PermWorkspace, Op: rbac.Assign} }

// canEnter reports whether a member's regular role and lasting overrides let them into a workspace.
func canEnter(s *rbac.Stored, m *rbac.Member, workspace *rbac.Workspace) bool {
	role := m.RegularRole(s.Time)
	if v := m.Value(entryTo(workspace)); v.Overridden && role != rbac.Suspended {
		return v.Levels.Has(rbac.Read)
	}
	return s.RoleByID(role).Values[rbac.PermWorkspace].Has(rbac.Read)
}

// shutOut closes a workspace to a cloned member, unless an override closes it already.
func shutOut(m *rbac.Member, workspace *rbac.Workspace) {
	if v := m.Value(entryTo(workspace)); !v.Overridden || v.Levels.Has(rbac.Read) {
		m.SetValue(entryTo(workspace), rbac.Value{Overridden: true})
	}
}

// letIn opens a workspace to a cloned member. It drops an override that only closed the workspace, and adds Read
// where their role would not let them in.
func (w *work) letIn(m *rbac.Member, workspace *rbac.Workspace) {
	cell := entryTo(workspace)
	if m.Value(cell) == (rbac.Value{Overridden: true}) {
		m.SetValue(cell, rbac.Value{})
	}
	if m.RegularRole(w.Time) != rbac.Suspended && !canEnter(w.Stored, m, workspace) {
		m.SetValue(cell, rbac.Value{Overridden: true, Levels: m.Value(cell).Levels | rbac.Read})
	}
}

// keepTo makes some workspaces the only ones that a cloned member can enter. It returns the overrides that close the
// other workspaces.
func (w *work) keepTo(m *rbac.Member, open []*rbac.Workspace) cells {
	closed := map[rbac.Cell]bool{}
	for _, workspace := range w.Workspaces() {
		if slices.Contains(open, workspace) {
			w.letIn(m, workspace)
		} else {
			shutOut(m, workspace)
			closed[entryTo(workspace)] = true
		}
	}
	w.workspacesNamed[m.Email] = true
	if len(closed) > 0 && m.RegularRole(w.Time) == rbac.Admin {
		w.warn("%s is an Admin, and so can remove the overrides that keep them out of other workspaces", m.Email)
	}
	return func(cell rbac.Cell) bool { return closed[cell] }
}

// remarkOnHolders warns where a new member, or a new role, can enter a workspace that most other holders of the
// role are shut out of. It does not wait for all of them, or else one mistake would hide every later one.
func (w *work) remarkOnHolders(after *rbac.Stored, shifts []impact.DateShift) {
	joiners := slices.DeleteFunc(slices.Clone(shifts), func(s impact.DateShift) bool {
		return s.Before.Role == s.After.Role || s.After.Role == rbac.Admin || s.After.Role == rbac.Suspended
	})
	for _, alike := range lists.GroupBy(joiners, func(s impact.DateShift) rbac.ID { return s.After.Role }) {
		role := after.RoleByID(alike[0].After.Role)
		if !after.Scope().Covers(rbac.Scope{HoldersOf: role.Name}) {
			continue
		}
		closed := closedToOtherHolders(after, role, alike)
		var inside []memberAt
		for _, s := range alike {
			for _, workspace := range closed {
				if !w.workspacesNamed[s.Email] && canEnter(after, after.MemberByID(s.Member), workspace) {
					inside = append(inside, memberAt{s.Email, rbac.PlaceName{Workspace: workspace.Name}})
				}
			}
		}
		for _, g := range groupByPlaces(inside) {
			text := fmt.Sprintf("can enter %s, which other holders of %s are shut out of.", g.placeNames(), role.Name)
			w.remarkToShutOut(g, text)
		}
	}
}

func closedToOtherHolders(s *rbac.Stored, role *rbac.Role, joiners []impact.DateShift) []*rbac.Workspace {
	isJoiner := map[rbac.ID]bool{}
	for _, joiner := range joiners {
		isJoiner[joiner.Member] = true
	}
	others := slices.DeleteFunc(s.RegularHolders(role), func(m *rbac.Member) bool { return isJoiner[m.ID] })
	return slices.DeleteFunc(s.Workspaces(), func(workspace *rbac.Workspace) bool {
		shutOut := 0
		for _, m := range others {
			if !canEnter(s, m, workspace) {
				shutOut++
			}
		}
		return 2*shutOut <= len(others)
	})
}

// remarkOnEntrants names who can enter each workspace that a write has made or brought back. It first names those who
// were probably not meant to. It passes over a member whom an override lets in, unless that was only copied.
func (w *work) remarkOnEntrants(e Edit, after *rbac.Stored) {
	made := slices.DeleteFunc(after.Workspaces(), func(workspace *rbac.Workspace) bool {
		return w.HasPlace(rbac.PlaceID{Workspace: workspace.ID})
	})
	create, _ := e.(CreateWorkspace)
	_, isUndo := e.(Undo)
	namesOthers := !isUndo && !w.isFromAccessFile && create.Like == "" // or else the report counts them
	if len(made) == 0 || len(create.Only) > 0 || w.isEmpty() && !namesOthers {
		return
	}
	older := slices.DeleteFunc(after.Workspaces(), func(old *rbac.Workspace) bool { return slices.Contains(made, old) })
	var restricted, unlikeOthers, others []memberAt
	members := after.Members()
	isRestricted := lists.Map(members, func(m *rbac.Member) bool {
		isOpen := func(workspace *rbac.Workspace) bool { return canEnter(after, m, workspace) }
		return 2*len(slices.DeleteFunc(slices.Clone(older), isOpen)) > len(older)
	})
	for _, workspace := range made {
		isOneOfFew := mostlyShutOutOf(after, workspace, w.Stored)
		for i, m := range members {
			switch entrant := (memberAt{m.Email, rbac.PlaceName{Workspace: workspace.Name}}); {
			case !canEnter(after, m, workspace) || m.Value(entryTo(workspace)).Overridden && create.Like == "":
			case isRestricted[i]:
				restricted = append(restricted, entrant)
			case isOneOfFew(m):
				unlikeOthers = append(unlikeOthers, entrant)
			case namesOthers:
				others = append(others, entrant)
			}
		}
	}
	for _, g := range groupByPlaces(restricted) {
		w.remarkToShutOut(g, "can enter "+g.placeNames()+", though they are shut out of most other workspaces.")
	}
	for _, g := range groupByPlaces(unlikeOthers) {
		w.remarkToShutOut(g, "can enter "+g.placeNames()+", which others with their role are shut out of.")
	}
	for _, g := range groupByPlaces(others) {
		text := "can enter " + g.placeNames() + "."
		if len(restricted) > 0 {
			text = "can also enter " + g.placeNames() + "."
		}
		w.remarks = append(w.remarks, Remark{Kind: Note, Who: english.And(g.members), Text: text})
	}
}

// mostlyShutOutOf returns a test of whether most holders of a member's regular role are shut out of a workspace.
// Only members of the earlier team can pass it, since remarkOnHolders speaks of joiners.
func mostlyShutOutOf(s *rbac.Stored, workspace *rbac.Workspace, earlier *rbac.Stored) func(*rbac.Member) bool {
	shutOutLead := map[rbac.ID]int{} // by role: how many more of its holders are shut out than can enter
	for _, m := range s.Members() {
		if canEnter(s, m, workspace) {
			shutOutLead[m.RegularRole(s.Time)]--
		} else {
			shutOutLead[m.RegularRole(s.Time)]++
		}
	}
	return func(m *rbac.Member) bool {
		return earlier.MemberByID(m.ID) != nil && shutOutLead[m.RegularRole(s.Time)] > 0
	}
}

func (w *work) remarkToShutOut(g memberGroup, text string) {
	r := Remark{Kind: CheckFirst, Who: english.And(g.members), Text: text}
	if w.isFromAccessFile {
		r.Advice = "To shut them out, give them workspace: none there in the file."
	} else {
		r.Advice, r.Command = "To shut them out:", cmdline.Overrides(g.members, g.places, rbac.Span{}, noEntry())
	}
	w.remarks = append(w.remarks, r)
}
