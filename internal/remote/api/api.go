// Package api is what a permctl server and its clients say to each other: the
// routes, the capability levels, and the JSON of each request and reply.
//
// The types here are the API's own. Each has a function that makes it from the
// model and a method that turns it back, so that a change to a struct in the
// model does not reach the wire by accident. Edits and events are the exceptions:
// they are made to be sent and stored, and carry their own JSON.
package api

import (
	_ "embed"
	"net/http"

	"permctl/internal/base/fault"
)

// OpenAPI describes the routes.
//
//go:embed openapi.yaml
var OpenAPI string

// Every reply has VersionHeader, so that a client never takes another server's 200 for a yes.
const (
	VersionHeader = "Permctl-Api"
	Version       = "1"
)

// Route is a method and a path, as http.ServeMux takes them.
type Route string

// The routes.
const (
	HealthRoute      Route = "GET /healthz"
	ReadyRoute       Route = "GET /readyz"
	MetricsRoute     Route = "GET /metrics"
	OpenAPIRoute     Route = "GET /v1/openapi.yaml"
	WhoamiRoute      Route = "GET /v1/whoami"
	CanRoute         Route = "GET /v1/can"
	StateRoute       Route = "POST /v1/state"
	HistoryRoute     Route = "POST /v1/history"
	EventsRoute      Route = "POST /v1/events"
	CommitRoute      Route = "POST /v1/commit"
	ListTokensRoute  Route = "GET /v1/tokens"
	CreateTokenRoute Route = "POST /v1/tokens"
	RevokeTokenRoute Route = "POST /v1/tokens/revoke"
	CountTokensRoute Route = "POST /v1/tokens/count"
	LastMarkRoute    Route = "GET /v1/mark"
	AddMarkRoute     Route = "POST /v1/mark"
)

// The most that a server reads of a request, in bytes.
const (
	MaxRequest = 1 << 20
	MaxCommit  = 64 << 20
)

// ErrorReply is the body of every reply but a 200.
type ErrorReply struct {
	Error *fault.Error `json:"error"`
}

// Status returns the HTTP status of an error's code.
func Status(code fault.Code) int {
	switch code {
	case fault.Invalid:
		return http.StatusBadRequest
	case fault.Unauthenticated:
		return http.StatusUnauthorized
	case fault.Forbidden:
		return http.StatusForbidden
	case fault.NotFound:
		return http.StatusNotFound
	case fault.Refused:
		return http.StatusConflict
	case fault.Stale:
		return http.StatusPreconditionFailed
	case fault.TooLarge:
		return http.StatusRequestEntityTooLarge
	case fault.Upgrade:
		return http.StatusUpgradeRequired
	case fault.Throttled:
		return http.StatusTooManyRequests
	case fault.Unavailable, fault.Uncertain:
		return http.StatusServiceUnavailable
	default:
		return http.StatusInternalServerError
	}
}

// TooLarge is the error for a request past a limit.
func TooLarge(limit int64) error {
	return fault.New(fault.TooLarge, "the request is past the server's limit of %d MiB", limit>>20).
		WithHint("Split the change, or make it directly on the store.")
}
