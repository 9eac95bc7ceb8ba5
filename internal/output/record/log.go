package record

import (
	"time"

	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// Revision is one entry of the log.
type Revision struct {
	Revision rbac.Revision `json:"revision"`
	Time     time.Time     `json:"time"`
	Actor    rbac.Actor    `json:"actor"`
	Reason   string        `json:"reason"`
	Summary  string        `json:"summary"`
}

// RevisionOf describes an entry of the log.
func RevisionOf(e rbac.Entry) Revision {
	return Revision{e.Revision, e.Time, e.Actor, e.Reason, e.Summary}
}

// RevisionDetail is an entry of the log with all that it did.
type RevisionDetail struct {
	Revision
	Changes []Change `json:"changes"`
	Gained  []Shift  `json:"gained"`
	Lost    []Shift  `json:"lost"`
}

// Backup is a backup that was written or restored.
type Backup struct {
	File     string        `json:"file"`
	Revision rbac.Revision `json:"revision"`
}

// RevisionDetailOf describes an entry of the log, with the outcome of its write.
func RevisionDetailOf(e rbac.Entry, outcome edit.Outcome) RevisionDetail {
	o := OutcomeOf(outcome)
	return RevisionDetail{RevisionOf(e), o.Changes, o.Gained, o.Lost}
}
