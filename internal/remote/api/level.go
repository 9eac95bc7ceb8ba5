package api

import (
	"net/http"
	"strconv"
)

// Level is a capability level: how much a client or a server understands. It
// covers the fields of requests and replies, the kinds of change, and the catalog.
//
// A client decides questions itself, from the state that it is sent. So a server
// leaves out what a client's level lacks where that cannot change an answer, and
// refuses the request with "upgrade permctl" where it could. From level 2 on a
// client refuses a state or a history with a field that it does not know, so no
// field may be sent below the level that added it.
type Level int

// The levels. A release that adds anything to the API or the catalog adds a level here, and its features below.
const (
	// FirstRelease is the level of a client or a server that names none. It ignores unknown fields.
	FirstRelease Level = iota + 1
	SecondRelease
	ThirdRelease
	FourthRelease

	// Current is this build's level.
	Current = FourthRelease
)

// Feature is something that the other side must know of before it is sent. Its value is the level that added it. The
// API's code asks for a feature, and never for a level, so that this table alone says which release knows which
// feature.
//
// A new field of a request, or a new route, needs no row: an older server refuses those by itself.
type Feature Level

// The features.
const (
	// TemporaryValues are whole values with an end, at most one for each cell. They appear in edits, states and
	// changes.
	TemporaryValues = Feature(SecondRelease)
	// StateTime is the time at which a state is looked at.
	StateTime = Feature(SecondRelease)
	// XanoIDs are the workspaces' numbers in Xano.
	XanoIDs = Feature(SecondRelease)

	// StackedValues are temporary values that are not plain: several on a cell, with a start, or a += or -=.
	StackedValues = Feature(ThirdRelease)
	// FullOutcomes have a write's time, roles in force and remarks, and gains and losses that start later.
	FullOutcomes = Feature(ThirdRelease)
	// EditKinds say which kind of edit made each revision.
	EditKinds = Feature(ThirdRelease)
	// Events are the records of reviews and tokens.
	Events = Feature(ThirdRelease)

	// Dates are the marks in a state and the dates in a write's outcome. A server that has them keeps limits.
	Dates = Feature(FourthRelease)
	// Freezes are the steps of freezes in a state. A server that has them extends each freeze to whoever comes later.
	Freezes = Feature(FourthRelease)
	// DuePeriods narrow a query of the history. A client leaves them out for an older server, which then sends more.
	DuePeriods = Feature(FourthRelease)
)

// Has reports whether a client or a server of the level knows a feature.
func (l Level) Has(f Feature) bool { return l >= Level(f) }

// HasOnlyPlainValues reports whether the level knows temporary values, but not that they can stack.
func (l Level) HasOnlyPlainValues() bool { return l.Has(TemporaryValues) && !l.Has(StackedValues) }

const levelHeader = "Permctl-Level"

// LevelOf reads the level of a request or a reply. An unreadable level counts as the lowest, which is always safe.
func LevelOf(header http.Header) Level {
	n, _ := strconv.Atoi(header.Get(levelHeader))
	return max(Level(n), FirstRelease)
}

// SetLevel puts this build's level on a request or a reply.
func SetLevel(header http.Header) { header.Set(levelHeader, strconv.Itoa(int(Current))) }
