package explain

import (
	"fmt"
	"slices"

	"permctl/internal/base/english"
	"permctl/internal/model/rbac"
)

// Each note is a sentence, or "" where it does not apply.

func (w *wording) datasourceNote() string {
	other := w.d.Question
	other.Datasource = "live"
	if w.d.OnLive() {
		other.Datasource = "other"
	}
	switch allowed := w.State.Allows(other); {
	case allowed == w.d.Allowed:
		return ""
	case allowed:
		return "It is allowed on every other datasource."
	}
	return "It is not allowed on the live datasource."
}

// liveNote is the note about the datasource if that note makes a yes untrue for live data.
func (w *wording) liveNote() string {
	if !w.d.Allowed {
		return ""
	}
	return w.datasourceNote()
}

// routeNote lists the other possible causes of a 403, since Xano sends the same response whatever the cause.
func (w *wording) routeNote() string {
	if !w.d.Allowed || !w.d.Topic.IsRoute() {
		return ""
	}
	causes := []string{"a token made before the role changed", "a token bound to another workspace"}
	if !w.isForToken {
		causes = slices.Insert(causes, 0, "the token's scope (permctl xano explain checks that)")
	}
	if w.d.Standing.Place.Tenant != nil {
		causes = append(causes, "a tenant that requires approval of deploys")
	}
	return "If Xano still answers 403, the cause may be " + english.Or(causes) + "."
}

func (w *wording) wayInNote() string {
	if w.d.Topic.IsRoute() {
		return ""
	}
	other, way := byOtherWay(w.d.Question)
	switch allowed := w.State.Allows(other); {
	case allowed == w.d.Allowed:
		return ""
	case allowed:
		return "It is allowed " + way + "."
	}
	return "It is not allowed " + way + "."
}

func (w *wording) ignoredPlaceNote() string {
	switch asked := w.d.Standing.Place; {
	case asked == w.d.Place:
		return ""
	case asked.Workspace == nil:
		return "The workspace makes no difference: this is decided for the whole instance."
	}
	return "The tenant makes no difference: this is decided for the whole workspace."
}

func (w *wording) grantNote() string {
	switch g := w.d.Topic.Grant; {
	case w.d.Topic.Action != nil:
		return ""
	case g.AnsweredAs() != g:
		return fmt.Sprintf("%s is part of %s, and is answered as that.", GrantName(g), g.AnsweredAs().Level.Words())
	case g.Controls() == "":
		return GrantName(g) + " controls nothing that Xano documents; it is answered as stored."
	}
	return ""
}

func (w *wording) inferredNote() string {
	if action := w.d.Topic.Action; action != nil && action.Inferred {
		noun := "action"
		if action.IsRoute {
			noun = "route"
		}
		return "What this " + noun + " needs is inferred: Xano's documentation leaves room for doubt."
	}
	return ""
}

func (w *wording) releasesNote() string {
	onReleases := func(c rbac.Check) bool { return c.OnGrant() && c.Grant.Permission == rbac.PermReleases }
	if w.d.Via != rbac.API && slices.ContainsFunc(w.d.Checks, onReleases) {
		return "Xano documents Releases for the Metadata API. That it holds in the UI too is permctl's assumption."
	}
	return ""
}

// noFixNote says why no override can turn a denial into a yes.
func (w *wording) noFixNote(hasFix bool) string {
	var needs []string
	for _, c := range w.d.Checks {
		if !c.OK && !w.d.Overridable(c) {
			needs = appendIfMissing(needs, w.neededToPass(c))
		}
	}
	if w.d.Allowed || hasFix || w.Present != nil {
		return ""
	}
	// The only possible fix would repeat a temporary value that a later temporary value hides.
	if len(needs) == 0 {
		needs = []string{"ending a temporary value early, with undo"}
	}
	return "No override can allow it: it takes " + english.And(needs) + "."
}

func (w *wording) neededToPass(c rbac.Check) string {
	switch {
	case c.Code == rbac.CodeSuspended, c.OnGrant() && c.Granted.Source == rbac.FromSuspension:
		if w.isOutsideDates() && !w.datesOf(w.d.Member).HasEnded() {
			return "an earlier start"
		}
		return "a role other than Suspended"
	case c.OnGrant():
		return "a role that has " + GrantName(c.Grant)
	case c.Code == rbac.CodeTenantTier:
		return fmt.Sprintf("a tenant of at least tier %d", c.MinTier)
	}
	return map[rbac.Code]string{
		rbac.CodeTenantSlots:        "a tenant slot on the instance",
		rbac.CodeTier3Slots:         "a tier 3 slot on the instance",
		rbac.CodeNoProxy:            "a tenant with no proxy URL",
		rbac.CodeNoActiveTenants:    "a workspace with no active tenant",
		rbac.CodeNoVisibleCluster:   "the Metadata API, or a role that cannot see clusters",
		rbac.CodeMarketplaceEnabled: "a workspace with its marketplace enabled",
		rbac.CodeNotInTenant:        "being outside the tenant",
		rbac.CodeTenantRBACOn:       "a tenant with RBAC on",
	}[c.Code]
}
