package xano

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/remote/bearer"
)

const (
	requestWait = 30 * time.Second
	maxReply    = 16 << 20

	// After a 429 the pause starts at firstPause and doubles each time, unless Xano says how long to wait.
	firstPause = time.Second
	maxPauses  = 5
	maxPaused  = time.Minute // in all, for one request
)

// Client reads from one instance.
type Client struct {
	profile Profile
	http    *http.Client
}

// NewClient checks the profile. It does not connect yet.
func NewClient(profile Profile, allowHTTP bool) (*Client, error) {
	tlsConfig := &tls.Config{MinVersion: tls.VersionTLS12, InsecureSkipVerify: profile.Insecure}
	err := cmp.Or(bearer.CheckOrigin(profile.Origin, allowHTTP), bearer.CheckToken(profile.Token))
	return &Client{profile, bearer.NewClient(tlsConfig)}, err
}

// reply is a whole response.
type reply struct {
	status     int
	retryAfter string
	body       []byte
}

// get returns the JSON of a route under /api:meta.
func (c *Client) get(ctx context.Context, route string) ([]byte, error) {
	var paused time.Duration
	for n := 0; ; n++ {
		r, err := c.getOnce(ctx, route)
		if err != nil {
			return nil, err
		}
		pause := r.pause(firstPause << n)
		paused += pause
		if r.status != http.StatusTooManyRequests || n == maxPauses || paused > maxPaused {
			return r.body, c.check(route, r)
		}
		if err := bearer.Sleep(ctx, pause); err != nil {
			return nil, err
		}
	}
}

func (c *Client) getOnce(parent context.Context, route string) (reply, error) {
	ctx, cancel := context.WithTimeout(parent, requestWait)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, c.profile.Origin.String()+"/api:meta"+route, nil)
	if err != nil {
		return reply{}, err
	}
	req.Header.Set("Authorization", "Bearer "+string(c.profile.Token))
	req.Header.Set("Accept", "application/json")
	res, err := c.http.Do(req)
	if err != nil {
		failure := c.failure(fault.Unavailable, route, bearer.Cause(err)).WithHint(checkOrigin)
		return reply{}, cmp.Or(parent.Err(), error(failure))
	}
	defer res.Body.Close()
	body, err := io.ReadAll(io.LimitReader(res.Body, maxReply+1))
	switch {
	case err != nil:
		return reply{}, cmp.Or(parent.Err(), error(c.failure(fault.Unavailable, route, cutShort).WithHint(tryAgain)))
	case len(body) > maxReply:
		return reply{}, c.failure(fault.TooLarge, route, "the reply is past the limit of 16 MiB").WithHint(checkOrigin)
	}
	return reply{res.StatusCode, res.Header.Get("Retry-After"), c.redact(body)}, nil
}

// redact takes the token out of a reply that echoes it, before any of the reply can be shown.
// A token too short to be real is left in, since it could match any part of the JSON.
func (c *Client) redact(text []byte) []byte {
	const shortestToken = 12
	if len(c.profile.Token) < shortestToken {
		return text
	}
	return bytes.ReplaceAll(text, []byte(c.profile.Token), []byte("***"))
}

func (r reply) pause(otherwise time.Duration) time.Duration {
	if seconds, err := strconv.ParseUint(r.retryAfter, 10, 31); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if until, err := http.ParseTime(r.retryAfter); err == nil {
		return min(max(0, time.Until(until)), time.Hour)
	}
	return otherwise
}

const (
	checkOrigin = "Check the profile's instance_origin, and your network."
	tryAgain    = "Try again in a while."
	cutShort    = "the reply was cut short"
)

func (c *Client) check(route string, r reply) error {
	var detail struct {
		Message string `json:"message"`
	}
	cause := strconv.Itoa(r.status) + " " + http.StatusText(r.status)
	if r.status != http.StatusOK && json.Unmarshal(r.body, &detail) == nil && detail.Message != "" {
		cause += ": " + fault.Clip(strings.ReplaceAll(detail.Message, string(c.profile.Token), "***"))
	}
	switch {
	case r.status == http.StatusOK:
		if problem := jsonProblem(r.body); problem != "" {
			return c.failure(fault.Unavailable, route, problem).WithHint("%s If it is right, try again.", checkOrigin)
		}
		return nil
	case r.status == http.StatusUnauthorized:
		return c.failure(fault.Unauthenticated, route, cause).
			WithHint("The token is wrong or has expired: sign in again with Xano's own CLI.")
	case r.status == http.StatusForbidden:
		return c.failure(fault.Forbidden, route, cause).
			WithHint("The token's role or scope does not allow it: permctl xano whoami shows both.")
	case r.status == http.StatusNotFound:
		return notFoundError{c.failure(fault.Unavailable, route, cause).WithHint(checkOrigin)}
	case r.status/100 == 3:
		return c.failure(fault.Unavailable, route, cause+", and a token is never sent on").WithHint(checkOrigin)
	case r.status == http.StatusTooManyRequests, r.status >= http.StatusInternalServerError:
		return c.failure(fault.Unavailable, route, cause).WithHint(tryAgain)
	}
	return c.failure(fault.Unavailable, route, cause).WithHint(checkOrigin)
}

// notFoundError marks the error for a 404.
type notFoundError struct{ error }

func (e notFoundError) Unwrap() error { return e.error }

// refusalStatus returns 403 or 404 if that was Xano's answer, and else 0. Either status on one workspace's route is no
// reason to stop reading the other workspaces.
func refusalStatus(err error) int {
	if _, ok := errors.AsType[notFoundError](err); ok {
		return http.StatusNotFound
	}
	if fault.Is(err, fault.Forbidden) {
		return http.StatusForbidden
	}
	return 0
}

// jsonProblem says why data is not JSON, or "" if it is.
func jsonProblem(data []byte) string {
	var value json.RawMessage
	switch err := json.NewDecoder(bytes.NewReader(data)).Decode(&value); {
	case json.Valid(data):
		return ""
	case bytes.HasPrefix(bytes.TrimSpace(data), []byte("<")):
		return "the reply is an HTML page, not JSON"
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return cutShort
	}
	return "the reply is not JSON"
}

func (c *Client) failure(code fault.Code, route, cause string) *fault.Error {
	return fault.New(code, "cannot read %s from Xano at %s: %s", route, c.profile.Origin, c.redact([]byte(cause)))
}

func (c *Client) unexpected(route string) error {
	return c.failure(fault.Unavailable, route, "the reply does not have the shape that permctl knows").
		WithHint(checkOrigin)
}
