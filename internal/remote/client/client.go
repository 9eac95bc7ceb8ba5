// Package client implements a backend that talks to a permctl server.
package client

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net/http"
	"net/url"
	"os"
	"slices"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/api"
	"permctl/internal/remote/bearer"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
)

// Options say how to reach a server.
type Options struct {
	URL         string
	Token       backend.Secret
	TokenSource string // to name if the token is refused
	CAFile      string // trusted instead of the system's authorities
	AllowHTTP   bool
}

// Client is a server as a backend.
type Client struct {
	options Options
	http    *http.Client
	level   api.Level // the server's, once it has replied
}

// New checks the options. It does not connect yet.
func New(options Options) (*Client, error) {
	origin, err := url.Parse(options.URL)
	if err != nil {
		return nil, err
	}
	if err := bearer.CheckOrigin(origin, options.AllowHTTP); err != nil {
		return nil, err
	}
	tlsConfig := &tls.Config{MinVersion: tls.VersionTLS12}
	if options.CAFile != "" {
		if tlsConfig.RootCAs, err = LoadAuthorities(options.CAFile); err != nil {
			return nil, err
		}
	}
	return &Client{options: options, http: bearer.NewClient(tlsConfig)}, bearer.CheckToken(options.Token)
}

// LoadAuthorities reads a PEM file of certificate authorities.
func LoadAuthorities(path string) (*x509.CertPool, error) {
	pem, err := os.ReadFile(path)
	if err != nil {
		return nil, fault.Invalidf("cannot read the CA file: %v", err).WithHint("Check its path.")
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM(pem) {
		return nil, fault.Invalidf("%s holds no certificate", path).WithHint("Give a PEM file.")
	}
	return pool, nil
}

// Close implements backend.Backend.
func (c *Client) Close() error {
	c.http.CloseIdleConnections()
	return nil
}

// Load implements backend.Backend.
func (c *Client) Load(ctx context.Context, scope rbac.Scope, at backend.Moment) (*rbac.State, error) {
	if scope.HoldersOf != "" {
		scope = rbac.Everything()
	}
	reply, err := ask[api.State](ctx, c, api.StateRoute, api.StateRequest{Scope: api.Scope(scope), At: api.Moment(at)})
	if err != nil {
		return nil, err
	}
	state, err := rbac.NewStored(reply.Model())
	if err == nil && !state.Scope().Covers(scope) {
		err = rbac.ErrOutOfScope
	}
	if err != nil {
		return nil, c.unreachable("its reply is inconsistent: " + err.Error())
	}
	if c.level.Has(api.TemporaryValues) && !c.level.Has(api.Dates) && scope.OneQuestion == "" {
		if state, err = history.WithMarks(ctx, c, state); err != nil {
			return nil, err
		}
	}
	return state.At(cmp.Or(state.Time, time.Now())), nil // a server of the first release does not say its time
}

// History implements backend.Backend.
func (c *Client) History(ctx context.Context, q backend.Query) ([]rbac.Entry, error) {
	if !c.level.Has(api.DuePeriods) {
		q.DueSince, q.DueUntil = time.Time{}, time.Time{}
	}
	entries, err := ask[[]api.Entry](ctx, c, api.HistoryRoute, api.Query(q))
	if err != nil {
		return nil, err
	}
	return lists.Try(entries, api.Entry.Model)
}

// Events implements backend.Events.
func (c *Client) Events(ctx context.Context, q backend.EventQuery) ([]backend.Event, error) {
	return ask[[]backend.Event](ctx, c, api.EventsRoute, q)
}

// LastMark implements backend.Marks. A server of the first release has none.
func (c *Client) LastMark(ctx context.Context) (*backend.Mark, error) {
	reply, err := ask[api.LastMark](ctx, c, api.LastMarkRoute, nil)
	if errors.Is(err, errOldServer) {
		return nil, nil
	}
	return (*backend.Mark)(reply.Mark), err
}

// AddMark implements backend.Marks.
func (c *Client) AddMark(ctx context.Context, at backend.Moment, _ rbac.Actor) (backend.Mark, error) {
	mark, err := ask[api.Mark](ctx, c, api.AddMarkRoute, api.Moment(at))
	return backend.Mark(mark), err
}

// Whoami returns the client's own token.
func (c *Client) Whoami(ctx context.Context) (backend.Token, error) {
	token, err := ask[api.Token](ctx, c, api.WhoamiRoute, nil)
	return backend.Token(token), err
}

// CreateToken implements backend.Tokens.
func (c *Client) CreateToken(ctx context.Context, req backend.TokenRequest) (backend.IssuedToken, error) {
	issued, err := ask[api.IssuedToken](ctx, c, api.CreateTokenRoute, api.TokenRequest{
		Member: req.Member, Scope: req.Scope, Name: req.Name, Lifetime: req.Lifetime,
	})
	return backend.IssuedToken{Token: backend.Token(issued.Token), Secret: issued.Secret}, err
}

// ListTokens implements backend.Tokens.
func (c *Client) ListTokens(ctx context.Context) ([]backend.Token, error) {
	tokens, err := ask[[]api.Token](ctx, c, api.ListTokensRoute, nil)
	return lists.Map(tokens, func(t api.Token) backend.Token { return backend.Token(t) }), err
}

// RevokeToken implements backend.Tokens.
func (c *Client) RevokeToken(ctx context.Context, id backend.TokenID, _ rbac.Actor) (backend.Token, error) {
	token, err := ask[api.Token](ctx, c, api.RevokeTokenRoute, api.RevokeRequest{ID: id})
	return backend.Token(token), err
}

// CountTokens implements backend.Tokens. A server of the first release cannot count them, and so gives none.
func (c *Client) CountTokens(ctx context.Context, members []rbac.ID) (counts []backend.TokenCount, _ error) {
	const perRequest = 50_000 // within the limit on a request's size
	for some := range slices.Chunk(members, perRequest) {
		reply, err := ask[[]api.TokenCount](ctx, c, api.CountTokensRoute, api.CountRequest{Members: some})
		if errors.Is(err, errOldServer) {
			return nil, nil
		}
		if err != nil {
			return nil, err
		}
		counts = append(counts, lists.Map(reply, api.TokenCount.Model)...)
	}
	return counts, nil
}
