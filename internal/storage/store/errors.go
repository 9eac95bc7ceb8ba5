package store

import (
	"fmt"

	"permctl/internal/base/fault"
)

func busy(where fmt.Stringer) error {
	return fault.New(fault.Unavailable, "the store at %s stayed locked for %s", where, lockWait).
		WithHint("Nothing was written. Try again when the other writer has finished.").
		WithPublic(fmt.Sprintf("it stayed locked for %s", lockWait))
}

func notAStore(where fmt.Stringer) *fault.Error {
	return fault.New(fault.Unavailable, "%s is not a permctl store", where).WithPublic("it is not a permctl store")
}

func damaged(where fmt.Stringer, cause error) error {
	return fault.New(fault.Unavailable, "the store at %s is damaged: %v", where, cause).
		WithHint("Restore a backup into a new store, or apply an access file to one.").WithPublic("it is damaged")
}

func tooNew(where fmt.Stringer, what string) error {
	return fault.New(fault.Unavailable, "the store at %s is from a newer release of permctl: it has %s", where, what).
		WithHint("It was left untouched. Upgrade permctl.").
		WithPublic("it is from a newer release. Upgrade permctl on the server")
}

// unreadable is the error for stored data that cannot be understood. A name that this build does not know
// means a newer release, and not damage.
func unreadable(where fmt.Stringer, cause error) error {
	if fault.Is(cause, fault.NotFound) {
		return tooNew(where, "an "+fault.From(cause).Message)
	}
	return damaged(where, cause)
}
