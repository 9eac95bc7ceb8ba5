package remote

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/http/httptrace"
	"strings"
	"sync/atomic"
	"time"

	"permctl/internal/bearer"
	"permctl/internal/fault"
)

const (
	readWait   = 45 * time.Second // each outlasts a wait for the store's lock
	commitWait = 3 * time.Minute
	maxTries   = 3
	firstPause = 100 * time.Millisecond
	maxReply   = 1 << 30
)

// exchange is one request, and its repeats.
type exchange struct {
	*Client
	route Route
	body  []byte

	// unanswered is set once a try may have reached the server without a sure answer coming back.
	unanswered bool
}

// ask sends a request, if there is one, and decodes the reply. It tries again
// where that is safe, which for a commit its request id sees to.
func ask[T any](ctx context.Context, c *Client, route Route, request any) (reply T, err error) {
	x := &exchange{Client: c, route: route}
	if request != nil {
		if x.body, err = json.Marshal(request); err != nil {
			return reply, err
		}
	}
	if len(x.body) > maxCommit {
		return reply, tooLarge(maxCommit)
	}
	for try, pause := 1, firstPause; ; try, pause = try+1, pause*3 {
		var again bool
		if again, err = x.try(ctx, &reply); !again || try == maxTries || route == createTokenRoute || bearer.Sleep(ctx, pause) != nil {
			return reply, x.settle(ctx, err)
		}
	}
}

// settle says what is known about a request that is not tried again.
func (x *exchange) settle(ctx context.Context, err error) error {
	switch {
	case err == nil:
		return nil
	case x.unanswered && x.route == commitRoute:
		return fault.Uncertainf("%v", err)
	case x.unanswered && (x.route == createTokenRoute || x.route == revokeTokenRoute):
		return fault.Uncertainf("%v", err).WithCommand("token", "list")
	case errors.Is(ctx.Err(), context.Canceled):
		return ctx.Err()
	}
	return err
}

func (x *exchange) try(ctx context.Context, reply any) (again bool, err error) {
	wait := readWait
	if x.route == commitRoute {
		wait = commitWait
	}
	ctx, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	var connected atomic.Bool
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { connected.Store(true) }})
	method, path, _ := strings.Cut(string(x.route), " ")
	req, err := http.NewRequestWithContext(ctx, method, x.options.URL+path, bytes.NewReader(x.body))
	if err != nil {
		return false, err
	}
	req.Header.Set("Authorization", "Bearer "+string(x.options.Token))
	req.Header.Set("Content-Type", "application/json")
	res, err := x.http.Do(req)
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return false, x.unreachable(bearer.Cause(err)).WithHint("For a private authority, give its certificate in PERMCTL_CA_FILE or the profile's --ca-file.")
	}
	if err != nil {
		x.unanswered = x.unanswered || connected.Load()
		return ctx.Err() == nil, x.unreachable(bearer.Cause(err))
	}
	defer res.Body.Close()
	again, err = x.read(res, reply)
	x.unanswered = x.unanswered || again
	return again && ctx.Err() == nil, err
}

// read reports true where the reply leaves open what the server did.
func (x *exchange) read(res *http.Response, reply any) (open bool, err error) {
	if res.Header.Get(apiHeader) != apiVersion {
		if res.StatusCode/100 == 3 {
			return false, x.unreachable("it redirects, and a token is never sent on").WithHint("Give the server's own URL.")
		}
		return res.StatusCode >= http.StatusInternalServerError, x.unreachable("something other than permctl answered " + http.StatusText(res.StatusCode))
	}
	var failure errorReply
	if res.StatusCode != http.StatusOK {
		reply = &failure
	}
	if err := json.NewDecoder(io.LimitReader(res.Body, maxReply)).Decode(reply); err != nil {
		return true, x.unreachable("its reply was cut short or is not readable: " + bearer.Cause(err))
	}
	switch {
	case res.StatusCode == http.StatusOK:
		return false, nil
	case failure.Error == nil:
		return true, x.unreachable("it answered " + http.StatusText(res.StatusCode))
	case res.StatusCode == http.StatusUnauthorized:
		failure.Error.Hint = "It came from " + x.options.TokenSource + ". " + failure.Error.Hint
	}
	return failure.Error.Code == fault.Uncertain, failure.Error
}

func (c *Client) unreachable(cause string) *fault.Error {
	return fault.New(fault.Unavailable, "cannot use the server at %s: %s", c.options.URL, cause).
		WithHint("Check the URL, and that permctl serve is running there.")
}
