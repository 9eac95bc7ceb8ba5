package cmd

import (
	"time"

	"github.com/spf13/cobra"

	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
)

// periodFlags give a period of the store's history.
type periodFlags struct {
	since backend.Moment
	until string // read later, since a weekday in it counts from the period's start
}

// periodFlags adds --since and --until. What says what the command shows of the period.
func (a *app) periodFlags(cmd *cobra.Command, f *periodFlags, what string) {
	singleFlag(cmd.Flags(), &f.since, "since", "",
		what+" from `WHEN` on: a revision, a day, a time, or an age such as 3d", a.parseMoment)
	singleFlag(cmd.Flags(), &f.until, "until", "", "up to and including `WHEN`; a day counts whole",
		func(text string) (string, error) {
			_, err := backend.ParseUntil(text, a.clock(), time.Time{})
			return text, err
		})
}

// periodEnd reads --until. It returns the present if that flag was not given.
func (a *app) periodEnd(f periodFlags, s *rbac.State) (_ backend.Moment, err error) {
	if f.until == "" {
		return backend.Moment{}, nil
	}
	var since time.Time
	if !f.since.IsNow() && when.NamesWeekday(f.until) {
		if since, err = history.TimeOf(a.ctx, a.backend, s.Stored(), f.since); err != nil {
			return backend.Moment{}, err
		}
	}
	until, err := backend.ParseUntil(f.until, a.clock(), since)
	a.noteWeekday(f.until, until)
	return until, err
}

func (a *app) parseMoment(text string) (backend.Moment, error) {
	at, err := backend.ParseMoment(text, a.clock())
	a.noteWeekday(text, at)
	return at, err
}

// noteWeekday shows which date a weekday was taken for, since it could have meant the one before or the one after.
func (a *app) noteWeekday(text string, at backend.Moment) {
	if at.Time != nil && when.NamesWeekday(text) {
		a.Notef("%q is taken as %s.", text, when.WithLocal(*at.Time))
	}
}
