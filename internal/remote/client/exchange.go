package client

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"net/http"
	"net/http/httptrace"
	"strings"
	"sync/atomic"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/remote/api"
	"permctl/internal/remote/bearer"
)

const (
	shortWait  = 45 * time.Second // which outlasts a wait for the store's lock
	longWait   = 3 * time.Minute  // for a write, and for a read that may queue behind others
	maxTries   = 3
	firstPause = 100 * time.Millisecond
	maxReply   = 1 << 30
)

// exchange is one request, and its repeats.
type exchange struct {
	*Client
	route api.Route
	body  []byte
	wait  time.Duration

	// unanswered is set once a try may have reached the server without a sure answer coming back.
	unanswered bool
}

// ask sends a request, which may be nil, and decodes the reply. It tries again where that is safe.
// A commit is safe to repeat, because the server applies each request id once.
func ask[T any](ctx context.Context, c *Client, route api.Route, request any) (reply T, err error) {
	x := &exchange{Client: c, route: route, wait: shortWait}
	if heavy, ok := request.(interface{ IsHeavy() bool }); route == api.CommitRoute || ok && heavy.IsHeavy() {
		x.wait = longWait
	}
	if request != nil {
		if x.body, err = json.Marshal(request); err != nil {
			return reply, err
		}
	}
	if len(x.body) > api.MaxCommit {
		return reply, api.TooLarge(api.MaxCommit)
	}
	mayRepeat := route != api.CreateTokenRoute && route != api.AddMarkRoute // a repeat would add a duplicate
	for try, pause := 1, firstPause; ; try, pause = try+1, pause*3 {
		again, err := x.try(ctx, &reply)
		if !again || !mayRepeat || try == maxTries {
			return reply, x.finalError(ctx, err)
		}
		if interrupted := bearer.Sleep(ctx, pause); interrupted != nil {
			return reply, x.finalError(ctx, err)
		}
	}
}

// finalError returns the error for a request that will not be tried again. If a write may have reached the server, the
// error says that the result is uncertain.
func (x *exchange) finalError(ctx context.Context, err error) error {
	switch {
	case err == nil:
		return nil
	case x.unanswered && x.route == api.CommitRoute:
		return fault.Uncertainf("%v", err)
	case x.unanswered && (x.route == api.CreateTokenRoute || x.route == api.RevokeTokenRoute):
		return fault.Uncertainf("%v", err).WithCommand("token", "list")
	case x.unanswered && x.route == api.AddMarkRoute:
		return fault.Uncertainf("%v", err).WithCommand("xano", "steps")
	case errors.Is(ctx.Err(), context.Canceled):
		return ctx.Err()
	}
	return err
}

func (x *exchange) try(ctx context.Context, reply any) (again bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, x.wait)
	defer cancel()
	var connected atomic.Bool
	trace := &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { connected.Store(true) }}
	ctx = httptrace.WithClientTrace(ctx, trace)
	method, path, _ := strings.Cut(string(x.route), " ")
	req, err := http.NewRequestWithContext(ctx, method, x.options.URL+path, bytes.NewReader(x.body))
	if err != nil {
		return false, err
	}
	req.Header.Set("Authorization", "Bearer "+string(x.options.Token))
	req.Header.Set("Content-Type", "application/json")
	api.SetLevel(req.Header)
	res, err := x.http.Do(req)
	if errors.Is(err, http.ErrSchemeMismatch) {
		return false, x.unreachable("it speaks plain HTTP, and the URL says https://").
			WithHint("Start the server with --tls-cert and --tls-key, or use http:// on this machine.")
	}
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return false, x.unreachable(bearer.Cause(err)).
			WithHint("For a private authority, give its certificate in PERMCTL_CA_FILE or the profile's --ca-file.")
	}
	if err != nil {
		x.unanswered = x.unanswered || connected.Load()
		return ctx.Err() == nil, x.unreachable(bearer.Cause(err))
	}
	defer res.Body.Close()
	again, err = x.readReply(res, reply)
	x.unanswered = x.unanswered || again
	return again && ctx.Err() == nil, err
}

func (c *Client) unreachable(cause string) *fault.Error {
	return fault.New(fault.Unavailable, "cannot use the server at %s: %s", c.options.URL, cause).
		WithHint("Check the URL, and that permctl serve is running there.")
}
