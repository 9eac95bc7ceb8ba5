// Package bearer keeps a bearer token from going anywhere but its own server. Every HTTP client in permctl uses it.
package bearer

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"
	"unicode"

	"permctl/internal/base/fault"
	"permctl/internal/storage/backend"
)

const connectWait = 10 * time.Second

// NewClient returns a client that never follows a redirect, so that a token goes only where it was sent.
func NewClient(tlsConfig *tls.Config) *http.Client {
	return &http.Client{
		Transport: &http.Transport{
			Proxy:               http.ProxyFromEnvironment,
			DialContext:         (&net.Dialer{Timeout: connectWait}).DialContext,
			TLSClientConfig:     tlsConfig,
			TLSHandshakeTimeout: connectWait,
		},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
}

// CheckOrigin refuses to send a token over plain HTTP beyond this machine, unless that is allowed.
func CheckOrigin(origin *url.URL, allowHTTP bool) error {
	address, err := netip.ParseAddr(origin.Hostname())
	loopback := strings.EqualFold(origin.Hostname(), "localhost") || err == nil && address.IsLoopback()
	if origin.Scheme != "https" && !loopback && !allowHTTP {
		return fault.Invalidf("%s is plain HTTP, which would show the token to the network", origin).
			WithHint("Use https://, or pass --allow-http if the network is trusted.")
	}
	return nil
}

// CheckToken refuses what cannot go in a header, without quoting it.
func CheckToken(token backend.Secret) error {
	isStray := func(r rune) bool { return r <= ' ' || r >= unicode.MaxASCII }
	if token == "" || strings.ContainsFunc(string(token), isStray) {
		return fault.New(fault.Unauthenticated, "the token is empty, or holds spaces or other stray characters").
			WithHint("Give the token alone, on one line.")
	}
	return nil
}

// Cause words a failed request without repeating its URL.
func Cause(err error) string {
	if errors.Is(err, context.DeadlineExceeded) {
		return "no answer in time"
	}
	if urlErr, ok := errors.AsType[*url.Error](err); ok {
		err = urlErr.Err
	}
	return err.Error()
}

// Sleep waits, unless the context ends first.
func Sleep(ctx context.Context, wait time.Duration) error {
	select {
	case <-time.After(wait):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
