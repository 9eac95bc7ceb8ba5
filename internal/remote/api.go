// Package remote is a store over HTTP: the handler, and the client that is one more backend.
package remote

import (
	_ "embed"
	"encoding/json"
	"net/http"

	"permctl/internal/backend"
	"permctl/internal/edit"
	"permctl/internal/fault"
	"permctl/internal/rbac"
)

// OpenAPI describes the routes.
//
//go:embed openapi.yaml
var OpenAPI string

// apiHeader is on every reply, so that a client never takes another server's 200 for a yes.
const (
	apiHeader  = "Permctl-Api"
	apiVersion = "1"
)

// Route is a method and a path, as http.ServeMux takes them.
type Route string

const (
	healthRoute      Route = "GET /healthz"
	openAPIRoute     Route = "GET /v1/openapi.yaml"
	whoamiRoute      Route = "GET /v1/whoami"
	canRoute         Route = "GET /v1/can"
	stateRoute       Route = "POST /v1/state"
	historyRoute     Route = "POST /v1/history"
	commitRoute      Route = "POST /v1/commit"
	listTokensRoute  Route = "GET /v1/tokens"
	createTokenRoute Route = "POST /v1/tokens"
	revokeTokenRoute Route = "POST /v1/tokens/revoke"
	countTokensRoute Route = "POST /v1/tokens/count"
)

// The most that the server reads of a request, in bytes.
const (
	maxRequest = 1 << 20
	maxCommit  = 64 << 20
)

type stateRequest struct {
	Scope rbac.Scope     `json:"scope"`
	At    backend.Moment `json:"at,omitzero"`
}

// commitRequest has no actor: that is the token's member.
type commitRequest struct {
	Kind       edit.Kind         `json:"kind"`
	Edit       json.RawMessage   `json:"edit"`
	Reason     string            `json:"reason,omitempty"`
	IfRevision *rbac.Revision    `json:"if_revision,omitempty"`
	RequestID  backend.RequestID `json:"request_id,omitempty"`
}

// revokeRequest keeps the id out of the URL, where a secret given by mistake would reach a proxy's log.
type revokeRequest struct {
	ID backend.TokenID `json:"id"`
}

type countRequest struct {
	Members []rbac.ID `json:"members"`
}

type errorReply struct {
	Error *fault.Error `json:"error"`
}

func statusOf(code fault.Code) int {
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
	case fault.Throttled:
		return http.StatusTooManyRequests
	case fault.Unavailable, fault.Uncertain:
		return http.StatusServiceUnavailable
	default:
		return http.StatusInternalServerError
	}
}

func tooLarge(limit int64) error {
	return fault.New(fault.TooLarge, "the request is past the server's limit of %d MiB", limit>>20).
		WithHint("Split the change, or make it directly on the store.")
}
