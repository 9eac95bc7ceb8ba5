package store

import (
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"slices"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// As returns the store as the holder of a token may use it: each write, and each
// use of tokens, checks the token inside its own transaction. Do not close it.
func (s *Store) As(secret backend.Secret) *Store {
	limited := *s
	limited.caller = &secret
	return &limited
}

type tokenHash string

// A plain hash is enough: a secret is 256 random bits, not a password.
func hash(secret backend.Secret) tokenHash {
	sum := sha256.Sum256([]byte(secret))
	return tokenHash(hex.EncodeToString(sum[:]))
}

// storedToken is a token without its status, which depends on the time.
type storedToken struct {
	backend.Token
	hash          tokenHash
	member, maker rbac.ID
	role          rbac.ID   // the member's lasting role
	revokedAt     time.Time // zero if it is not revoked

	temporary []rbac.Recorded // the member's temporary roles, in order, with the names that the roles have now
}

func (t storedToken) isRevoked() bool { return !t.revokedAt.IsZero() }

func (t storedToken) isLive(now time.Time) bool {
	return !t.isRevoked() && (t.Expires == nil || now.Before(*t.Expires))
}

// at gives the token the role that is in force at a time, and its status.
func (t storedToken) at(now time.Time) backend.Token {
	lasting := t.role
	for _, r := range t.temporary {
		if r.Temporary.InForceAt(now) {
			t.role, t.Role, t.RoleEnds = r.Role, rbac.Name(r.Text), r.Role != lasting
		}
	}
	switch {
	case t.isRevoked():
		t.Status = backend.Revoked
	case !t.isLive(now):
		t.Status = backend.Expired
	case t.role == rbac.Suspended:
		t.Status = backend.MemberSuspended
	default:
		t.Status = backend.Active
	}
	return t.Token
}

func (t storedToken) signIn(now time.Time) (backend.Token, error) {
	token := t.at(now)
	switch token.Status {
	case backend.Expired:
		return backend.Token{}, refuseToken("has expired")
	case backend.Revoked:
		return backend.Token{}, refuseToken("was revoked")
	case backend.MemberSuspended:
		return backend.Token{}, refuseToken("belongs to a Suspended member")
	default:
		return token, nil
	}
}

func unknownToken() error { return refuseToken("is not one that this store knows") }

func refuseToken(why string) error {
	return fault.New(fault.Unauthenticated, "the token %s", why).WithHint("Ask an Admin for a new one.")
}

// authorize lets through direct use of the store, and a write token whose member is an Admin both lastingly and now.
// It returns who is acting: that member, or for direct use the actor that it is given.
func (s *Store) authorize(t *tx, direct rbac.Actor) (rbac.Actor, error) {
	if s.caller == nil {
		return direct, nil
	}
	tokens, err := t.tokens(" WHERE hash = ?", hash(*s.caller))
	if err != nil {
		return "", err
	}
	if len(tokens) == 0 {
		return "", unknownToken()
	}
	token, err := tokens[0].signIn(t.now)
	if err != nil {
		return "", err
	}
	return rbac.Actor(token.Member), token.CheckMayWrite()
}

func (t *tx) tokens(where string, params ...any) (tokens []storedToken, _ error) {
	maker, makers := "NULL, 0", ""
	if t.has(tokenMakersTable) {
		maker, makers = "actor, coalesce(maker_id, 0)", " LEFT JOIN token_makers ON token_id = tokens.id"
	}
	query := "SELECT tokens.id, hash, member_id, email, roles.name, role_id, scope, tokens.name, " +
		"created_at, expires_at, revoked_at, " + maker +
		" FROM tokens JOIN members ON members.id = member_id JOIN roles ON roles.id = role_id" + makers + where +
		" ORDER BY created_at, tokens.id"
	var row storedToken
	var created, expires, revoked int64
	var actor sql.NullString
	dest := args{
		&row.ID, &row.hash, &row.member, &row.Member, &row.Role, &row.role, &row.Scope, &row.Name,
		&created, &expires, &revoked, &actor, &row.maker,
	}
	err := t.query(query, params, dest, func() error {
		token := row
		token.Created = timeOf(created)
		if revoked != 0 {
			token.revokedAt = timeOf(revoked)
		}
		if expires != 0 {
			token.Expires = new(timeOf(expires))
		}
		if actor.Valid {
			token.CreatedBy = new(rbac.Actor(actor.String))
		}
		tokens = append(tokens, token)
		return nil
	})
	if err != nil || !t.has(temporaryTable) {
		return tokens, err
	}
	return tokens, t.addTemporaryRoles(tokens)
}

func (t *tx) addTemporaryRoles(tokens []storedToken) error {
	const query = `SELECT member_id, field, value, role_id, roles.name ` +
		`FROM temporary_values JOIN roles ON roles.id = role_id
		WHERE member_id IN (SELECT member_id FROM tokens) AND workspace_id = 0`
	var member, role rbac.ID
	var field rbac.Field
	var text, name string
	byMember := map[rbac.ID][]rbac.Recorded{}
	err := t.query(query, nil, args{&member, &field, &text, &role, &name}, func() error {
		r, err := rbac.DecodeTemporary(rbac.PlaceID{}, field, text, role)
		if err != nil {
			return unreadable(t.engine, err)
		}
		r.Text = name
		byMember[member] = append(byMember[member], r)
		return nil
	})
	for i := range tokens {
		roles := byMember[tokens[i].member]
		slices.SortFunc(roles, func(a, b rbac.Recorded) int { return a.Temporary.Compare(*b.Temporary) })
		tokens[i].temporary = roles
	}
	return err
}
