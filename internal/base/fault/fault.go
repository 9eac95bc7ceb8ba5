// Package fault is the error that users see: what is wrong and what to do next.
// It is plain data, so it crosses HTTP unchanged.
package fault

import (
	"errors"
	"fmt"
	"strings"
)

// Code says what kind of error happened.
type Code string

// The codes. Each has one HTTP status.
const (
	Invalid         Code = "invalid"
	NotFound        Code = "not_found"
	Refused         Code = "refused"
	Stale           Code = "stale"
	TooLarge        Code = "too_large"
	Upgrade         Code = "upgrade" // the client is too old for what it asks about
	Unauthenticated Code = "unauthenticated"
	Forbidden       Code = "forbidden"
	Throttled       Code = "throttled"
	Unavailable     Code = "unavailable"
	Uncertain       Code = "uncertain"
	Internal        Code = "internal"
)

// Command is a permctl command line, without the program's name or store flags.
type Command []string

// Error is a failure in words for the user.
type Error struct {
	Code     Code      `json:"code"`
	Message  string    `json:"message"`
	Problems []Problem `json:"problems,omitempty"`
	Hint     string    `json:"hint,omitempty"`
	Command  Command   `json:"command,omitempty"`

	// Public is what a server may tell its clients about an error in its store. Unlike Message, it has no path or
	// address.
	Public string `json:"-"`

	// IsMistypedEmail is set when the hint names the emails that an unknown email resembles.
	IsMistypedEmail bool `json:"-"`
}

// New makes an error whose message is formatted as by fmt.Sprintf.
func New(code Code, format string, args ...any) *Error {
	return &Error{Code: code, Message: Redact(fmt.Sprintf(format, args...))}
}

// Invalidf makes an error about bad input.
func Invalidf(format string, args ...any) *Error { return New(Invalid, format, args...) }

// Refusedf makes an error about a change that a rule forbids.
func Refusedf(format string, args ...any) *Error { return New(Refused, format, args...) }

// Uncertainf makes an error about a write that may or may not have been made.
func Uncertainf(format string, args ...any) *Error {
	return New(Uncertain, format, args...).
		WithHint("It is unknown whether the change was made. Look before you run it again:").
		WithCommand("log", "--limit", "5")
}

// WithHint adds a sentence that says what to do next.
func (e *Error) WithHint(format string, args ...any) *Error {
	e.Hint = Redact(fmt.Sprintf(format, args...))
	return e
}

// WithPublic sets Public.
func (e *Error) WithPublic(cause string) *Error {
	e.Public = cause
	return e
}

// WithCommand adds a command to show after the hint.
func (e *Error) WithCommand(args ...string) *Error {
	e.Command = args
	return e
}

func (e *Error) Error() string {
	lines := []string{e.Message}
	for _, p := range e.Problems {
		lines = append(lines, p.String())
	}
	return strings.Join(lines, "\n")
}

// From returns the *Error in err's chain, or wraps err as an internal one.
func From(err error) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	return &Error{Code: Internal, Message: err.Error()}
}

// Is reports whether err is an *Error with the code.
func Is(err error, code Code) bool { return err != nil && From(err).Code == code }
