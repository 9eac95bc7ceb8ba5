package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

const (
	tokenIDChars = 8
	maxLifetime  = 100 * 365 * 24 * 60 * 60
)

// writeAs runs a write that makes no revision, such as adding a token or a mark, and tells f who is acting. Unlike an
// edit, such a write never creates the store.
func (s *Store) writeAs(ctx context.Context, direct rbac.Actor, f func(*tx, rbac.Actor) error) error {
	if err := s.read(ctx, func(*tx) error { return nil }); err != nil {
		return err
	}
	return s.write(ctx, func(t *tx) error {
		actor, err := s.authorize(t, direct)
		if err != nil {
			return err
		}
		return f(t, actor)
	})
}

// CreateToken implements backend.Tokens.
func (s *Store) CreateToken(ctx context.Context, req backend.TokenRequest) (issued backend.IssuedToken, err error) {
	if req.Scope, err = backend.ParseTokenScope(string(req.Scope)); err != nil {
		return issued, err
	}
	if req.Lifetime < 0 || req.Lifetime > maxLifetime {
		return issued, fault.Invalidf("a token's lifetime is from a second to a century").
			WithHint("Leave it out for one that never expires.")
	}
	err = cmp.Or(
		rbac.CheckLine("token name", req.Name),
		rbac.CheckNoToken("token name", req.Name),
		rbac.CheckLine("actor", string(req.Actor)),
	)
	if err != nil {
		return issued, err
	}
	err = s.writeAs(ctx, req.Actor, func(t *tx, actor rbac.Actor) error {
		req.Actor = actor
		issued, err = t.createToken(req)
		return err
	})
	return issued, err
}

func (t *tx) createToken(req backend.TokenRequest) (issued backend.IssuedToken, err error) {
	state, err := t.load(rbac.Only(req.Member, rbac.MemberRef(req.Actor)))
	if err != nil {
		return issued, err
	}
	m, err := state.Member(req.Member)
	if err != nil {
		return issued, err
	}
	id, now := strings.ToLower(rand.Text()[:tokenIDChars]), t.now
	issued.Secret = backend.Secret(fault.TokenPrefix + strings.ToLower(rand.Text()+rand.Text()))
	var expires int64
	if req.Lifetime > 0 {
		expires = now.Add(time.Duration(req.Lifetime) * time.Second).UnixMicro()
	}
	var maker rbac.ID
	if m := state.FindMember(rbac.Email(req.Actor)); m != nil {
		maker = m.ID
	}
	if err := t.insert(tokenMakersTable, id, req.Actor, maker); err != nil {
		return issued, err
	}
	row := args{id, hash(issued.Secret), m.ID, req.Scope, req.Name, now.UnixMicro(), expires, 0}
	if err := t.insert(tokensTable, row...); err != nil {
		return issued, err
	}
	token, err := t.token(backend.TokenID(id))
	if err != nil {
		return issued, err
	}
	issued.Token = token.at(now)
	return issued, t.addEvent(token.event(backend.TokenWasMade, req.Actor), "")
}

// token does not quote an id that it cannot find, which may be a secret given by mistake.
func (t *tx) token(id backend.TokenID) (storedToken, error) {
	tokens, err := t.tokens(" WHERE tokens.id = ?", searchKey(id))
	if err != nil {
		return storedToken{}, err
	}
	if len(tokens) == 0 {
		return storedToken{}, fault.New(fault.NotFound, "there is no token with that id").OrSee("token", "list")
	}
	return tokens[0], nil
}

// ListTokens implements backend.Tokens.
func (s *Store) ListTokens(ctx context.Context) (tokens []backend.Token, err error) {
	err = s.read(ctx, func(t *tx) error {
		if _, err := s.authorize(t, ""); err != nil {
			return err
		}
		stored, err := t.tokens("")
		tokens = lists.Map(stored, func(token storedToken) backend.Token { return token.at(t.now) })
		return err
	})
	if s.readsAsEmpty(err) {
		return nil, nil
	}
	return tokens, err
}

// RevokeToken implements backend.Tokens.
func (s *Store) RevokeToken(ctx context.Context, id backend.TokenID, direct rbac.Actor) (_ backend.Token, err error) {
	if err := rbac.CheckLine("actor", string(direct)); err != nil {
		return backend.Token{}, err
	}
	var revoked backend.Token
	err = s.writeAs(ctx, direct, func(t *tx, actor rbac.Actor) (err error) {
		revoked, err = t.revokeToken(id, actor)
		return err
	})
	return revoked, err
}

func (t *tx) revokeToken(id backend.TokenID, actor rbac.Actor) (backend.Token, error) {
	token, err := t.token(id)
	if err != nil || token.isRevoked() {
		return token.at(t.now), err
	}
	token.revokedAt = t.now
	if err := t.exec("UPDATE tokens SET revoked_at = ? WHERE id = ?", t.now.UnixMicro(), token.ID); err != nil {
		return backend.Token{}, err
	}
	return token.at(t.now), t.addEvent(token.event(backend.TokenWasRevoked, actor), "")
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
	tokens, err := t.tokens("")
	byMember := map[rbac.ID]backend.TokenCount{}
	for _, token := range slices.DeleteFunc(tokens, func(token storedToken) bool { return !token.isLive(t.now) }) {
		holder := byMember[token.member]
		holder.Held++
		byMember[token.member] = holder
		if maker := byMember[token.maker]; token.maker != token.member {
			maker.Made = append(maker.Made, backend.TokenMade{ID: token.ID, Member: token.Member, Scope: token.Scope})
			byMember[token.maker] = maker
		}
	}
	var counts []backend.TokenCount
	for _, id := range members {
		if count, has := byMember[id]; has && id != 0 && err == nil {
			err = t.query("SELECT email FROM members WHERE id = ?", args{id}, args{&count.Member}, nil)
			counts = append(counts, count)
		}
	}
	return counts, err
}
