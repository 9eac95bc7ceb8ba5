package backend

import (
	"context"
	"fmt"
	"time"

	"permctl/internal/base/fault"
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

	RoleEnds bool `json:"-"` // the role is temporary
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

// IssuedToken is a new token with its secret, which is shown only once.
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
