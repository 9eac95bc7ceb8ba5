package remote

import (
	"context"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"net/http"
	"net/url"
	"os"

	"permctl/internal/backend"
	"permctl/internal/bearer"
	"permctl/internal/edit"
	"permctl/internal/fault"
	"permctl/internal/rbac"
)

// ClientOptions say how to reach a server.
type ClientOptions struct {
	URL         string
	Token       backend.Secret
	TokenSource string // to name if the token is refused
	CAFile      string // trusted instead of the system's authorities
	AllowHTTP   bool
}

// Client is a server as a backend.
type Client struct {
	options ClientOptions
	http    *http.Client
}

// NewClient checks the options. It does not connect yet.
func NewClient(options ClientOptions) (*Client, error) {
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
	return &Client{options, bearer.NewClient(tlsConfig)}, bearer.CheckToken(options.Token)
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
	snapshot, err := ask[rbac.Snapshot](ctx, c, stateRoute, stateRequest{scope, at})
	if err != nil {
		return nil, err
	}
	state, err := rbac.NewState(snapshot)
	if err == nil && !state.Scope().Covers(scope) {
		err = rbac.ErrOutOfScope
	}
	if err != nil {
		return nil, c.unreachable("its reply does not hang together: " + err.Error())
	}
	return state, nil
}

// History implements backend.Backend.
func (c *Client) History(ctx context.Context, q backend.Query) ([]rbac.Entry, error) {
	return ask[[]rbac.Entry](ctx, c, historyRoute, q)
}

// Commit implements backend.Backend.
func (c *Client) Commit(ctx context.Context, req backend.Request) (edit.Outcome, error) {
	kind, data, err := edit.Encode(req.Edit)
	if err != nil {
		return edit.Outcome{}, err
	}
	id := backend.RequestID(rand.Text())
	return ask[edit.Outcome](ctx, c, commitRoute, commitRequest{kind, data, req.Reason, req.IfRevision, id})
}

// Whoami returns the client's own token.
func (c *Client) Whoami(ctx context.Context) (backend.Token, error) {
	return ask[backend.Token](ctx, c, whoamiRoute, nil)
}

// CreateToken implements backend.Tokens.
func (c *Client) CreateToken(ctx context.Context, req backend.TokenRequest) (backend.IssuedToken, error) {
	return ask[backend.IssuedToken](ctx, c, createTokenRoute, req)
}

// ListTokens implements backend.Tokens.
func (c *Client) ListTokens(ctx context.Context) ([]backend.Token, error) {
	return ask[[]backend.Token](ctx, c, listTokensRoute, nil)
}

// RevokeToken implements backend.Tokens.
func (c *Client) RevokeToken(ctx context.Context, id backend.TokenID) (backend.Token, error) {
	return ask[backend.Token](ctx, c, revokeTokenRoute, revokeRequest{id})
}

// CountTokens implements backend.Tokens.
func (c *Client) CountTokens(ctx context.Context, members []rbac.ID) ([]backend.TokenCount, error) {
	return ask[[]backend.TokenCount](ctx, c, countTokensRoute, countRequest{members})
}
