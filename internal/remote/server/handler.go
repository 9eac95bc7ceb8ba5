// Package server shares a store over HTTP.
package server

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strings"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/model/edit"
	"permctl/internal/remote/api"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
)

// Handler serves a store.
type Handler struct {
	store      *store.Store
	mirror     *store.Mirror
	log        *slog.Logger
	limiter    rateLimiter
	heavyReads queue
	metrics    metrics
	mux        http.ServeMux
}

// call is one request under way.
type call struct {
	*http.Request
	w http.ResponseWriter

	// These are set once the token is accepted.
	token backend.Token
	store *store.Store // as the caller may use it
	view  *store.View  // at least as new as the request

	queued bool // the call holds a slot in the queue of the heavy reads
}

// endpoint answers a call with a value to send as JSON, or with a rawReply.
type endpoint func(*call) (any, error)

type rawReply struct{ contentType, body string }

// NewHandler returns the handler for a store, which keeps a copy of the team in
// memory until the context ends. It logs a line for each request.
func NewHandler(ctx context.Context, s *store.Store, log *slog.Logger) *Handler {
	h := &Handler{store: s, log: log, heavyReads: newQueue()}
	h.mirror = s.Mirror(ctx, func(err error) {
		log.Error("cannot load the team into memory", "error", fault.From(err).Message)
	})
	allowed := map[string][]string{}
	for route, serve := range h.endpoints() {
		h.mux.Handle(string(route), h.serve(serve))
		method, path, _ := strings.Cut(string(route), " ")
		allowed[path] = append(allowed[path], method)
	}
	h.mux.Handle("/", h.serve(func(c *call) (any, error) {
		if methods := allowed[c.URL.Path]; methods != nil {
			c.w.Header().Set("Allow", strings.Join(methods, ", "))
			return nil, fault.Invalidf("this route does not take that method")
		}
		return nil, fault.New(fault.NotFound, "there is no such route").
			WithHint("The routes are described at /v1/openapi.yaml.")
	}))
	return h
}

func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) { h.mux.ServeHTTP(w, r) }

// serve does all that every route has in common. It logs the route's pattern and
// never the URL, in which a careless caller may have put a token.
func (h *Handler) serve(answer endpoint) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		started, c := time.Now(), &call{Request: r, w: w}
		defer h.heavyReads.leave(c)
		w.Header().Set(api.VersionHeader, api.Version)
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		api.SetLevel(w.Header())
		reply, err := h.recoverPanics(answer, c)
		status := http.StatusOK
		if err != nil {
			status, reply = h.errorReply(c, err)
		}
		c.send(status, reply)
		took := time.Since(started)
		h.metrics.observe(api.Route(r.Pattern), status, took)
		h.log.LogAttrs(r.Context(), slog.LevelInfo, "request",
			slog.String("route", r.Pattern), slog.Int("status", status),
			slog.Float64("ms", float64(took.Microseconds())/1000),
			slog.String("from", r.RemoteAddr), slog.String("member", string(c.token.Member)),
			slog.String("token_id", string(c.token.ID)))
	}
}

func (h *Handler) recoverPanics(answer endpoint, c *call) (reply any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fault.New(fault.Internal, "%v\n%s", cause, debug.Stack())
		}
	}()
	return answer(c)
}

// errorReply logs a fault of the server's own in full, and tells the client only its kind.
func (h *Handler) errorReply(c *call, err error) (int, api.ErrorReply) {
	e := fault.From(err)
	status := api.Status(e.Code)
	switch {
	case c.w.Header().Get("Allow") != "":
		status = http.StatusMethodNotAllowed
	case e.Code == fault.Unauthenticated:
		c.w.Header().Set("WWW-Authenticate", "Bearer")
	case errors.Is(err, context.Canceled):
		const clientLeft = 499 // as nginx logs it
		status = clientLeft
	case status >= http.StatusInternalServerError:
		h.log.Error("request failed", "route", c.Pattern, "error", e.Message)
		if e.Code == fault.Uncertain {
			return status, api.ErrorReply{Error: fault.Uncertainf("the server lost its store during the commit")}
		}
		message := "the server could not use its store"
		if e.Public != "" {
			message += ": " + e.Public
		}
		e = fault.New(e.Code, "%s", message).WithHint("Nothing was written. The server's log says more.")
	}
	return status, api.ErrorReply{Error: e}
}

// send ignores a failed write, which only means that the caller has gone.
func (c *call) send(status int, reply any) {
	raw, isRaw := reply.(rawReply)
	if !isRaw {
		raw.contentType = "application/json"
	}
	c.w.Header().Set("Content-Type", raw.contentType)
	c.w.WriteHeader(status)
	switch {
	case isRaw:
		_, _ = io.WriteString(c.w, raw.body)
	case c.queued:
		_ = json.NewEncoder(deadlineWriter{c.w}).Encode(reply)
	default:
		_ = json.NewEncoder(c.w).Encode(reply)
	}
}

// signedIn admits only a token that works now. The rate limit applies only after a token has failed, so a valid token
// is never held back.
func (h *Handler) signedIn(answer endpoint) endpoint {
	return func(c *call) (any, error) {
		scheme, text, _ := strings.Cut(c.Header.Get("Authorization"), " ")
		secret := backend.Secret(strings.TrimSpace(text))
		err := h.authenticate(c, scheme, secret)
		if fault.Is(err, fault.Unauthenticated) && h.limiter.recordFailure(c.RemoteAddr, time.Now()) {
			c.w.Header().Set("Retry-After", "60")
			return nil, fault.New(fault.Throttled, "too many failed sign-ins from this address; %v", err).
				WithHint("A valid token still works.")
		}
		if err != nil {
			return nil, err
		}
		c.store = h.store.As(secret)
		return answer(c)
	}
}

// authenticate gives a call its view of the store, and the token that the secret belongs to.
func (h *Handler) authenticate(c *call, scheme string, secret backend.Secret) (err error) {
	if secret == "" || !strings.EqualFold(scheme, "Bearer") {
		return fault.New(fault.Unauthenticated, "the request has no token").
			WithHint("Send the header Authorization: Bearer TOKEN")
	}
	if c.view, err = h.mirror.Current(c.Context()); err != nil {
		return err
	}
	c.token, err = c.view.Authenticate(secret)
	return err
}

// readBody reads the request's JSON, up to a limit.
func readBody[T any](c *call, limit int64) (request T, err error) {
	if c.ContentLength > limit {
		return request, api.TooLarge(limit)
	}
	data, err := io.ReadAll(http.MaxBytesReader(c.w, c.Body, limit))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return request, api.TooLarge(limit)
	}
	if err != nil {
		return request, fault.Invalidf("the request was cut short")
	}
	err = edit.DecodeStrictly(data, &request)
	return request, err
}
