package explain

import (
	"slices"
	"strings"
	"time"

	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// Token describes a Xano access token, whose scope can deny what the member's role allows.
type Token struct {
	// Scope has the permissions that the token's scope lists. Any other permission is limited only by the role.
	Scope rbac.Overrides

	// PlaceName is the place's name as the user gave it. The place's settings are not known.
	PlaceName rbac.PlaceName

	// Assumptions are sentences about what the answer has to assume.
	Assumptions []string

	// ExpiredOn is when the token expired, or zero if the token is not known to have expired.
	ExpiredOn time.Time

	// BoundTo describes the only workspace that the token is for, as in "the workspace with the guid a1", or is "".
	BoundTo string
}

// Cause is why a token is denied.
type Cause string

// The causes.
const (
	ByRole   Cause = "role"
	ByScope  Cause = "token_scope"
	ByExpiry Cause = "token_expired"
)

// Explain adds the token's scope to a decision's checks, and explains the result.
func (t *Token) Explain(s *rbac.State, d rbac.Decision) (Explanation, []Cause) {
	causes := []Cause{}
	var next []string
	cause := "The cause is"
	if !t.ExpiredOn.IsZero() {
		causes, d.Allowed, cause = append(causes, ByExpiry), false, "A further cause may be"
		next = append(next, "The token has expired: make a new token in Xano. "+
			"If the reply was saved before the token was renewed, save the reply again.")
	} else if t.IsAssumed() {
		cause = "The likely cause is"
	}
	if slices.ContainsFunc(d.Checks, func(c rbac.Check) bool { return !c.OK && c.Code != rbac.CodeNotInTenant }) {
		causes = append(causes, ByRole)
		next = append(next, cause+" the member's role, which an Admin can change in Xano's Permissions Center.")
	}
	w := &wording{Explainer: &Explainer{State: s}, d: d, placeLabel: placeLabelOf(t.PlaceName), isForToken: true}
	scoped := t.scopeChecks(d)
	w.d.Checks = slices.Concat(d.Checks, scoped)
	if slices.ContainsFunc(scoped, func(c rbac.Check) bool { return !c.OK && w.isKnown(c) }) {
		causes = append(causes, ByScope)
		next = append(next, cause+" the token's scope: make a new token in Xano whose scope has what is missing.")
		w.d.Allowed = false
	}
	e := w.explanation()
	e.PlaceName = t.PlaceName
	if !t.ExpiredOn.IsZero() {
		line := Line{Result: Failed, Label: "Token", Why: []string{"it expired on " + when.UTC(t.ExpiredOn)}}
		e.Lines, e.Headline = slices.Insert(e.Lines, 0, line), "No: the token has expired."
	}
	if t.BoundTo != "" && d.Standing.Place.Workspace != nil {
		line := Line{Result: Unknown, Label: "Token's workspace", Why: []string{"the token is bound to " + t.BoundTo}}
		e.Lines = append(e.Lines, line)
		slices.SortStableFunc(e.Lines, func(a, b Line) int { return int(a.Result) - int(b.Result) })
	}
	if t.BoundTo != "" {
		next = append(next, "A possible cause of a 403 is that the token is bound to "+t.BoundTo+
			". For anything outside that workspace, use another token.")
	}
	if e.Allowed && slices.ContainsFunc(e.Lines, func(line Line) bool { return line.Result == Unknown }) {
		e.Headline = strings.TrimSuffix(e.Headline, ".") + ", if the checks marked ? hold."
	}
	if t.IsAssumed() {
		e.Headline = "Probably " + strings.ToLower(e.Headline[:1]) + e.Headline[1:]
	}
	e.Notes = nonEmpty(slices.Concat(next, t.Assumptions, []string{w.grantNote(), w.inferredNote(), w.routeNote()})...)
	return e, causes
}

// IsAssumed reports whether the answer rests on an assumption. An expired token is denied whatever is assumed.
func (t *Token) IsAssumed() bool { return len(t.Assumptions) > 0 && t.ExpiredOn.IsZero() }

func (t *Token) scopeChecks(d rbac.Decision) (checks []rbac.Check) {
	for _, c := range d.Checks {
		levels, listed := t.Scope.Get(c.Grant.Permission)
		check := rbac.Check{
			Code: rbac.CodeTokenScope, OK: levels.Has(c.Grant.Level),
			Grant: c.Grant, Granted: rbac.Granted{Levels: levels, Source: rbac.FromRole},
		}
		if c.OnGrant() && listed && !slices.Contains(checks, check) {
			checks = append(checks, check)
		}
	}
	return checks
}

// isKnown reports whether a check's result is known. A token cannot see the settings of the instance or the place. If
// both the scope and the role lack a level, the scope's result is not known either, since Xano may have reduced the
// scope to match the role.
func (w *wording) isKnown(c rbac.Check) bool {
	switch c.Code {
	case rbac.CodeTenantSlots, rbac.CodeTier3Slots, rbac.CodeNoProxy, rbac.CodeNoActiveTenants,
		rbac.CodeMarketplaceEnabled, rbac.CodeTenantTier, rbac.CodeTenantRBACOn:
		return !w.isForToken
	case rbac.CodeTokenScope:
		return c.OK || w.d.Standing.Granted(c.Grant.Permission).Levels.Has(c.Grant.Level)
	default:
		return true
	}
}

func (w *wording) scopeLine(c rbac.Check, result CheckResult) Line {
	why := "the token's scope " + describeLevels(c.Grant.Permission, c.Granted.Levels)
	if result == Unknown {
		why += ", which may only mirror the role"
	}
	return Line{Result: result, Label: "Scope of " + label(c.Grant), Why: []string{why}}
}
