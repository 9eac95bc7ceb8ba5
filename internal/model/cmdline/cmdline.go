// Package cmdline spells the permctl commands that other packages suggest.
package cmdline

import (
	"slices"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// PlaceFlags returns the -w and -t flags that name a place.
func PlaceFlags(place rbac.PlaceName) (flags []string) {
	if place.Workspace != "" {
		flags = append(flags, "-w", string(place.Workspace))
	}
	if place.Tenant != "" {
		flags = append(flags, "-t", string(place.Tenant))
	}
	return flags
}

// Explain returns the command that asks a question about a member.
func Explain(member rbac.Email, ask rbac.Ask) fault.Command {
	command := append([]string{"explain", string(member), ask.Topic.String()}, PlaceFlags(ask.PlaceName)...)
	if ask.Via == rbac.API && !ask.Topic.IsRoute() {
		command = append(command, "--via", string(ask.Via))
	}
	if ask.Datasource != "" {
		command = append(command, "--datasource", string(ask.Datasource))
	}
	return command
}

// Override returns the command that applies settings to a member at a place.
func Override(member rbac.Email, place rbac.PlaceName, settings ...rbac.Setting) fault.Command {
	command := append([]string{"perms", "set", string(member)}, lists.Map(settings, rbac.Setting.String)...)
	return append(command, PlaceFlags(place)...)
}

// Fix returns the commands that make a fix.
func Fix(fix *rbac.Fix) []fault.Command {
	return lists.Map(fix.Steps, func(step rbac.FixStep) fault.Command {
		command := Override(fix.Member, step.Place.Name(), step.Settings...)
		return append(command, spanFlags(rbac.Span{Until: fix.Until})...)
	})
}

// Temporary returns the command that gives some members a temporary value.
func Temporary(s *rbac.Team, t rbac.Temporary, members []rbac.Email) fault.Command {
	place := s.PlaceByID(t.Place).Name()
	if !t.IsRole {
		return Overrides(members, []rbac.PlaceName{place}, t.Span, t.Setting())
	}
	return AssignAll(rbac.Name(s.Spell(t.Cell, t.Value)), members, place, t.Span)
}

// Overrides returns the command that applies settings to some members at one tenant or in some workspaces.
// With the zero span the settings last.
func Overrides(members []rbac.Email, places []rbac.PlaceName, span rbac.Span, settings ...rbac.Setting) fault.Command {
	if len(members) == 1 && len(places) == 1 {
		return append(Override(members[0], places[0], settings...), spanFlags(span)...)
	}
	return BulkEdit(Flagged("-m", members), slices.Concat(lists.Map(places, PlaceFlags)...), span, settings...)
}

// BulkEdit returns the bulk edit of the members and the places that some flags choose.
func BulkEdit(memberFlags, placeFlags []string, span rbac.Span, settings ...rbac.Setting) fault.Command {
	words := lists.Map(settings, rbac.Setting.String)
	return slices.Concat([]string{"perms", "bulk-edit"}, words, memberFlags, placeFlags, spanFlags(span))
}

// SetDate returns the command that moves a member's start or end. The flag is --starting or --until.
func SetDate(member rbac.Email, flag string, at time.Time) fault.Command {
	return fault.Command{"member", "set", string(member), flag, at.Format(time.RFC3339)}
}

// Assign returns the command that gives a member a role for a span, or for good with the zero span.
func Assign(role rbac.Name, member rbac.Email, span rbac.Span) fault.Command {
	return append(fault.Command{"assign", string(role), string(member)}, spanFlags(span)...)
}

// AssignAll is Assign for several members, in a tenant or, with the zero place, for the whole instance.
func AssignAll(role rbac.Name, members []rbac.Email, place rbac.PlaceName, span rbac.Span) fault.Command {
	return slices.Concat([]string{"assign", string(role)}, lists.Strings(members), PlaceFlags(place), spanFlags(span))
}

func spanFlags(span rbac.Span) (flags []string) {
	if !span.From.IsZero() {
		flags = append(flags, "--starting", span.From.Format(time.RFC3339))
	}
	if !span.Until.IsZero() {
		flags = append(flags, "--until", span.Until.Format(time.RFC3339))
	}
	return flags
}

// Flagged gives "-m a -m b".
func Flagged[S ~string](flag string, values []S) (args []string) {
	for _, value := range values {
		args = append(args, flag, string(value))
	}
	return args
}
