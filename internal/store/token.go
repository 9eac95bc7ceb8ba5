package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"
	"time"

	"permctl/internal/backend"
	"permctl/internal/fault"
	"permctl/internal/rbac"
)

const (
	tokenIDChars = 8
	maxLifetime  = 100 * 365 * 24 * 60 * 60
)

// As returns the store as the holder of a token may use it: each write, and each
// use of tokens, checks the token inside its own transaction. Do not close it.
func (s *Store) As(secret backend.Secret) *Store {
	limited := *s
	limited.caller = &secret
	return &limited
}

// Authenticate returns the token that a secret belongs to, if that works now.
func (s *Store) Authenticate(ctx context.Context, secret backend.Secret) (token backend.Token, err error) {
	err = s.read(ctx, func(t *tx) error {
		token, err = t.authenticate(secret)
		return err
	})
	return token, err
}

// A plain hash is enough: a secret is 256 random bits, not a password.
func hash(secret backend.Secret) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

func (t *tx) authenticate(secret backend.Secret) (backend.Token, error) {
	tokens, err := t.tokens(" WHERE hash = ?", hash(secret))
	if err != nil {
		return backend.Token{}, err
	}
	why := "is not one that this store knows"
	if len(tokens) == 1 {
		why = map[backend.TokenStatus]string{
			backend.Expired: "has expired", backend.Revoked: "was revoked", backend.MemberSuspended: "belongs to a Suspended member",
		}[tokens[0].Status]
		if tokens[0].Status == backend.Active {
			return tokens[0], nil
		}
	}
	return backend.Token{}, fault.New(fault.Unauthenticated, "the token %s", why).WithHint("Ask an Admin for a new one.")
}

// authorize lets through direct use of the store, and a write token whose member is an Admin now.
// It returns that member, or "" for direct use.
func (s *Store) authorize(t *tx) (rbac.Email, error) {
	if s.caller == nil {
		return "", nil
	}
	token, err := t.authenticate(*s.caller)
	if err != nil {
		return "", err
	}
	return token.Member, token.CheckMayWrite()
}

func (t *tx) tokens(where string, params ...any) ([]backend.Token, error) {
	const query = `SELECT tokens.id, email, roles.name, role_id, scope, tokens.name, created_at, expires_at, revoked_at
		FROM tokens JOIN members ON members.id = member_id JOIN roles ON roles.id = role_id`
	tokens := []backend.Token{}
	var token backend.Token
	var role rbac.ID
	var created, expires, revoked int64
	dest := args{&token.ID, &token.Member, &token.Role, &role, &token.Scope, &token.Name, &created, &expires, &revoked}
	err := t.query(query+where+" ORDER BY created_at, tokens.id", params, dest, func() error {
		token.Created, token.Expires, token.Status = time.UnixMicro(created).UTC(), nil, backend.Active
		if expires != 0 {
			token.Expires = new(time.UnixMicro(expires).UTC())
		}
		switch {
		case revoked != 0:
			token.Status = backend.Revoked
		case expires != 0 && !time.Now().Before(*token.Expires):
			token.Status = backend.Expired
		case role == rbac.Suspended:
			token.Status = backend.MemberSuspended
		}
		tokens = append(tokens, token)
		return nil
	})
	return tokens, err
}

// manageTokens runs a write to the tokens, which unlike an edit never makes the store.
func (s *Store) manageTokens(ctx context.Context, f func(*tx) error) error {
	if err := s.read(ctx, func(*tx) error { return nil }); err != nil {
		return err
	}
	return s.write(ctx, func(t *tx) error {
		if _, err := s.authorize(t); err != nil {
			return err
		}
		return f(t)
	})
}

// CreateToken implements backend.Tokens.
func (s *Store) CreateToken(ctx context.Context, req backend.TokenRequest) (issued backend.IssuedToken, err error) {
	if req.Scope, err = backend.ParseTokenScope(string(req.Scope)); err != nil {
		return issued, err
	}
	if req.Lifetime < 0 || req.Lifetime > maxLifetime {
		return issued, fault.Invalidf("a token's lifetime is from a second to a century").WithHint("Leave it out for one that never expires.")
	}
	if err := cmp.Or(rbac.CheckLine("token name", req.Name), rbac.CheckNoToken("token name", req.Name)); err != nil {
		return issued, err
	}
	err = s.manageTokens(ctx, func(t *tx) error {
		issued, err = t.createToken(req)
		return err
	})
	return issued, err
}

func (t *tx) createToken(req backend.TokenRequest) (issued backend.IssuedToken, err error) {
	state, err := t.load(rbac.Only(req.Member))
	if err != nil {
		return issued, err
	}
	m, err := state.Member(req.Member)
	if err != nil {
		return issued, err
	}
	id, now := strings.ToLower(rand.Text()[:tokenIDChars]), time.Now()
	issued.Secret = backend.Secret(fault.TokenPrefix + strings.ToLower(rand.Text()+rand.Text()))
	var expires int64
	if req.Lifetime > 0 {
		expires = now.Add(time.Duration(req.Lifetime) * time.Second).UnixMicro()
	}
	rows := t.inserter(tokensTable)
	rows.add(id, hash(issued.Secret), m.ID, req.Scope, req.Name, now.UnixMicro(), expires, 0)
	if err := rows.finish(); err != nil {
		return issued, err
	}
	issued.Token, err = t.token(backend.TokenID(id))
	return issued, err
}

// token does not quote an id that it cannot find, which may be a secret given by mistake.
func (t *tx) token(id backend.TokenID) (backend.Token, error) {
	tokens, err := t.tokens(" WHERE tokens.id = ?", searchKey(id))
	if err != nil {
		return backend.Token{}, err
	}
	if len(tokens) == 0 {
		return backend.Token{}, fault.New(fault.NotFound, "there is no token with that id").OrSee("token", "list")
	}
	return tokens[0], nil
}

// ListTokens implements backend.Tokens.
func (s *Store) ListTokens(ctx context.Context) (tokens []backend.Token, err error) {
	err = s.read(ctx, func(t *tx) error {
		if _, err = s.authorize(t); err == nil {
			tokens, err = t.tokens("")
		}
		return err
	})
	if s.readsAsEmpty(err) {
		return nil, nil
	}
	return tokens, err
}

// RevokeToken implements backend.Tokens.
func (s *Store) RevokeToken(ctx context.Context, id backend.TokenID) (token backend.Token, err error) {
	err = s.manageTokens(ctx, func(t *tx) error {
		const revoke = "UPDATE tokens SET revoked_at = ? WHERE id = ? AND revoked_at = 0"
		if err = t.exec(revoke, time.Now().UnixMicro(), searchKey(id)); err == nil {
			token, err = t.token(id)
		}
		return err
	})
	return token, err
}

// CountTokens implements backend.Tokens.
func (s *Store) CountTokens(ctx context.Context, members []rbac.ID) (counts []backend.TokenCount, err error) {
	err = s.read(ctx, func(t *tx) error {
		counts, err = t.countTokens(members)
		return err
	})
	return counts, err
}

func (t *tx) countTokens(members []rbac.ID) ([]backend.TokenCount, error) {
	const query = `SELECT member_id, email, count(*) FROM tokens JOIN members ON members.id = member_id
		WHERE revoked_at = 0 AND (expires_at = 0 OR expires_at > ?) GROUP BY member_id, email ORDER BY member_id`
	counts := []backend.TokenCount{}
	var member rbac.ID
	var count backend.TokenCount
	err := t.query(query, args{time.Now().UnixMicro()}, args{&member, &count.Member, &count.Held}, func() error {
		if slices.Contains(members, member) {
			counts = append(counts, count)
		}
		return nil
	})
	return counts, err
}
