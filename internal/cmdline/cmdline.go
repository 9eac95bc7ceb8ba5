// Package cmdline spells the permctl commands that other packages suggest.
package cmdline

import (
	"slices"
	"time"

	"permctl/internal/fault"
	"permctl/internal/lists"
	"permctl/internal/rbac"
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

// Override returns the command that applies settings to a member at a place.
func Override(member rbac.Email, place rbac.PlaceName, settings ...rbac.Setting) fault.Command {
	return slices.Concat([]string{"perms", "set", string(member)}, lists.Map(settings, rbac.Setting.String), PlaceFlags(place))
}

// Fix returns the commands that make a fix.
func Fix(fix *rbac.Fix) []fault.Command {
	return lists.Map(fix.Steps, func(step rbac.FixStep) fault.Command {
		command := Override(fix.Member, step.Place.Name(), step.Settings...)
		if !fix.Until.IsZero() {
			command = append(command, "--until", fix.Until.Format(time.RFC3339))
		}
		return command
	})
}
