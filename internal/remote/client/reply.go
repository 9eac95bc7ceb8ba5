package client

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/remote/api"
	"permctl/internal/remote/bearer"
)

// errOldServer marks a request that the server refused because it is from an earlier release.
var errOldServer = errors.New("the server is too old")

// readReply decodes a reply. It reports true if the reply does not show whether the server carried out the request.
func (x *exchange) readReply(res *http.Response, reply any) (uncertain bool, err error) {
	if res.Header.Get(api.VersionHeader) != api.Version {
		return res.StatusCode >= http.StatusInternalServerError, x.foreignReplyError(res)
	}
	x.level = api.LevelOf(res.Header)
	decoder := json.NewDecoder(io.LimitReader(res.Body, maxReply))
	var failure api.ErrorReply
	if res.StatusCode != http.StatusOK {
		reply = &failure
	} else if x.route == api.StateRoute || x.route == api.HistoryRoute {
		// Answers are worked out from these, so a field that was ignored could turn a no into a yes.
		decoder.DisallowUnknownFields()
	}
	switch err := decoder.Decode(reply); {
	case err != nil && x.route != api.CommitRoute && isUnknownToThisRelease(err):
		return false, fault.New(fault.Upgrade, "the server at %s sent something that this release does not know: %s",
			x.options.URL, strings.TrimPrefix(err.Error(), "json: ")).
			WithHint("Upgrade permctl.")
	case err != nil:
		return true, x.unreachable("its reply was cut short or is not readable: " + bearer.Cause(err))
	case res.StatusCode == http.StatusOK:
		return false, nil
	case failure.Error == nil:
		return true, x.unreachable("it answered " + http.StatusText(res.StatusCode))
	case res.StatusCode == http.StatusUnauthorized:
		failure.Error.Hint = "It came from " + x.options.TokenSource + ". " + failure.Error.Hint
	case x.level < api.Current && isUnknownToOldServer(failure.Error):
		refusal := fault.New(fault.Upgrade, "the server at %s is from an earlier release, which cannot do this: %s",
			x.options.URL, failure.Error.Message).
			WithHint("Nothing was written. Upgrade permctl on the server.")
		return false, errors.Join(errOldServer, refusal)
	}
	return failure.Error.Code == fault.Uncertain, failure.Error
}

// isUnknownToThisRelease reports whether decoding failed on a field or a name that this release lacks.
func isUnknownToThisRelease(err error) bool {
	return strings.Contains(err.Error(), "unknown field") || fault.Is(err, fault.NotFound)
}

// isUnknownToOldServer recognises how the first release refuses a route, an edit or a field that it lacks.
func isUnknownToOldServer(e *fault.Error) bool {
	starts := []string{"there is no such route", "unknown kind of edit", "the request is not valid"}
	return slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(e.Message, start) })
}

// foreignReplyError words a reply that is not permctl's own, such as a proxy's.
func (x *exchange) foreignReplyError(res *http.Response) error {
	start, _ := io.ReadAll(io.LimitReader(res.Body, 1024)) // only to recognise one case
	switch status := res.StatusCode; {
	case status/100 == 3:
		return x.unreachable("it redirects, and a token is never sent on").WithHint("Give the server's own URL.")
	case status == http.StatusBadRequest && strings.Contains(string(start), "HTTPS"):
		return x.unreachable("it speaks TLS, and the URL says http://").WithHint("Start the URL with https://.")
	case status == http.StatusRequestEntityTooLarge:
		return x.unreachable("a proxy in front of it refused the request as too large (413)").
			WithHint("Nothing was written. Let the proxy pass a body of %d bytes, or split the change.", len(x.body))
	case status == http.StatusTooManyRequests:
		return x.unreachable("a proxy in front of it limits the rate of requests (429)").
			WithHint("Wait and try again, or raise the proxy's limit.")
	case status == http.StatusUnauthorized, status == http.StatusForbidden, status == http.StatusProxyAuthRequired:
		return x.unreachable("a proxy in front of it refused access: " + res.Status).
			WithHint("The proxy must let requests through with their Authorization header.")
	}
	return x.unreachable("something other than permctl answered " + http.StatusText(res.StatusCode))
}
