package backend

import (
	"context"
	"fmt"
	"slices"
	"time"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// Secret is a token itself. It prints as stars, so that a slip cannot put it in a message or a log.
type Secret string

func (Secret) String() string { return "***" }

// TokenID names a token without giving it away.
type TokenID string

// TokenScope says what a token may do.
type TokenScope string

// The scopes.
const (
	ReadScope  TokenScope = "read"
	WriteScope TokenScope = "write"
)

// ParseTokenScope reads a scope.
func ParseTokenScope(text string) (TokenScope, error) {
	return rbac.ParseChoice("scope", text, ReadScope, WriteScope)
}

// TokenStatus says whether a token works, or why not.
type TokenStatus string

// The statuses.
const (
	Active          TokenStatus = "active"
	Expired         TokenStatus = "expired"
	Revoked         TokenStatus = "revoked"
	MemberSuspended TokenStatus = "suspended"
)

// Token is what is known of a token, which never includes the secret.
type Token struct {
	ID      TokenID     `json:"id"`
	Member  rbac.Email  `json:"member"`
	Role    rbac.Name   `json:"role"`
	Scope   TokenScope  `json:"scope"`
	Name    string      `json:"name"`
	Created time.Time   `json:"created"`
	Expires *time.Time  `json:"expires"`
	Status  TokenStatus `json:"status"`

	CreatedBy *rbac.Actor `json:"created_by"` // nil for a token that the first release made

	RoleEnds bool `json:"-"` // the role is a temporary one
}

// CheckMayWrite refuses all but a write token whose member is an Admin.
func (t Token) CheckMayWrite() error {
	if t.Scope != WriteScope {
		return fault.New(fault.Forbidden, "the token can only read").
			WithHint("This needs an Admin's write token. --dry-run and plan work with any.")
	}
	if role, _ := rbac.PredefinedRole(t.Role, rbac.Cloud); role.ID != rbac.Admin {
		return fault.New(fault.Forbidden, "%s is not an Admin", t.Member).
			WithHint("A write token works only while its member is one.")
	}
	if t.RoleEnds {
		return fault.New(fault.Forbidden, "%s is an Admin only for now", t.Member).
			WithHint("A write token needs a lasting Admin, so that nobody extends their own time.")
	}
	return nil
}

// TokenRequest asks for a new token.
type TokenRequest struct {
	Member   rbac.MemberRef
	Scope    TokenScope
	Name     string
	Lifetime int64      // in seconds; 0 never expires
	Actor    rbac.Actor // a server ignores it, and takes the member of the request's token
}

// IssuedToken is a new token with its secret, which cannot be had again.
type IssuedToken struct {
	Token
	Secret Secret `json:"token"`
}

// Tokens is a backend that keeps tokens. They are outside its revisions.
type Tokens interface {
	CreateToken(ctx context.Context, req TokenRequest) (IssuedToken, error)
	ListTokens(ctx context.Context) ([]Token, error)

	// RevokeToken stops a token for good. A server ignores the actor.
	RevokeToken(ctx context.Context, id TokenID, actor rbac.Actor) (Token, error)

	// CountTokens counts the tokens that have not expired or been revoked, for each of the members who has any.
	CountTokens(ctx context.Context, members []rbac.ID) ([]TokenCount, error)
}

// TokenCount is a member's live tokens: how many they hold, and those that they made for others.
type TokenCount struct {
	Member rbac.Email
	Held   int
	Made   []TokenMade
}

// TokenMade is a token that one member made for another.
type TokenMade struct {
	ID     TokenID
	Member rbac.Email
	Scope  TokenScope
}

func (t TokenMade) String() string { return fmt.Sprintf("%s (%s, for %s)", t.ID, t.Scope, t.Member) }

// TokenWarnings says what a write does to tokens: which go with a member who is removed, which work again
// when a suspension is lifted, and which go on working though the member who made them is removed or suspended.
func TokenWarnings(o edit.Outcome, count func([]rbac.ID) ([]TokenCount, error)) (warnings []string, err error) {
	var members []rbac.ID
	removed, suspended, lifted := map[rbac.Email]bool{}, map[rbac.Email]bool{}, map[rbac.Email][]string{}
	stepsDown := map[rbac.Email]bool{} // Admins who are to be Suspended for good, but not yet
	for _, c := range o.Changes {
		if c.Field == rbac.FieldEmail && c.Removes() {
			members, removed[rbac.Email(c.Name)] = append(members, c.Subject), true
		}
		if c.Kind == rbac.KindMember && c.Before.Role == rbac.Admin && c.After.Role == rbac.Suspended {
			stepsDown[rbac.Email(c.Name)] = true
		}
	}
	for _, s := range o.Roles {
		if s.Place == (rbac.PlaceName{}) && s.From.IsZero() {
			delete(stepsDown, s.Email)
		}
		switch {
		case s.Place != rbac.PlaceName{} || !s.Before.Set:
		case s.After.Role == rbac.Suspended:
			members, suspended[s.Email] = append(members, s.Member), true
		case s.Before.Role == rbac.Suspended:
			members, lifted[s.Email] = append(members, s.Member), append(lifted[s.Email], s.Span.After("again"))
		}
	}
	if len(members) == 0 {
		return nil, nil
	}
	counts, err := count(lists.Distinct(members))
	for _, c := range counts {
		held := english.Count(c.Held, "token")
		if c.Held > 0 && removed[c.Member] {
			warnings = append(warnings, fmt.Sprintf(
				"removing %s ends their %s for good: an undo does not bring tokens back", c.Member, held))
		}
		if c.Held > 0 && lifted[c.Member] != nil {
			warnings = append(warnings, fmt.Sprintf(
				"the %s of %s will work %s; token revoke ends one", held, c.Member, english.And(lifted[c.Member])))
		}
		if c.Held > 0 && stepsDown[c.Member] {
			warnings = append(warnings, fmt.Sprintf(
				"the %s of %s can only read from now on: a write token needs a lasting Admin", held, c.Member))
		}
		made := slices.DeleteFunc(c.Made, func(t TokenMade) bool { return removed[t.Member] })
		if len(made) > 0 && (removed[c.Member] || suspended[c.Member]) {
			warnings = append(warnings, fmt.Sprintf(
				"%s made tokens that go on working, and may still have them: %s; token revoke ends one",
				c.Member, english.And(lists.Map(made, TokenMade.String))))
		}
	}
	return warnings, err
}
