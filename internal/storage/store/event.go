package store

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// Events implements backend.Events.
func (s *Store) Events(ctx context.Context, q backend.EventQuery) (events []backend.Event, err error) {
	err = s.read(ctx, func(t *tx) error {
		events, err = t.events(q)
		return err
	})
	if s.readsAsEmpty(err) {
		return nil, nil
	}
	return events, err
}

func (t *tx) events(q backend.EventQuery) ([]backend.Event, error) {
	recorded, err := t.recordedEvents(q)
	if err != nil {
		return nil, err
	}
	marks, err := t.markEvents(q)
	if err != nil {
		return nil, err
	}
	tokens, err := t.tokens("")
	if err != nil {
		return nil, err
	}
	unrecorded, err := t.unrecordedEvents(tokens)
	if err != nil {
		return nil, err
	}
	all := slices.Concat(recorded, marks, unrecorded)
	all = slices.DeleteFunc(all, func(e backend.Event) bool { return !q.Picks(e) })
	return when.Newest(all, func(e backend.Event) time.Time { return e.Time }, q.Limit), nil
}

// newestRows returns the end of a query that picks rows by their made_at, and its parameters.
func newestRows(filter conditions, q backend.EventQuery, order string) (string, args) {
	if !q.Since.IsZero() {
		filter.add("made_at >= ?", q.Since.UnixMicro())
	}
	if !q.Until.IsZero() {
		filter.add("made_at <= ?", q.Until.UnixMicro())
	}
	query := filter.where() + " ORDER BY " + order
	if q.Limit > 0 {
		return query + " LIMIT ?", append(filter.params, q.Limit)
	}
	return query, filter.params
}

func (t *tx) recordedEvents(q backend.EventQuery) (events []backend.Event, _ error) {
	if !t.has(eventsTable) {
		return nil, nil
	}
	var filter conditions
	if q.Kind != "" {
		filter.add("kind = ?", searchKey(q.Kind))
	}
	rest, params := newestRows(filter, q, "made_at DESC, number DESC")
	var e backend.Event
	var madeAt int64
	var details string
	dest := args{&madeAt, &e.Actor, &e.Kind, &e.Revision, &details}
	err := t.query("SELECT made_at, actor, kind, revision, details FROM events"+rest, params, dest, func() error {
		e.Time, e.Details = timeOf(madeAt), backend.Details{}
		if err := json.Unmarshal([]byte(details), &e.Details); err != nil {
			return damaged(t.engine, err)
		}
		events = append(events, e)
		return nil
	})
	return events, err
}

func (t *tx) markEvents(q backend.EventQuery) (events []backend.Event, _ error) {
	if !t.has(xanoMarksTable) {
		return nil, nil
	}
	rest, params := newestRows(conditions{}, q, "made_at DESC")
	e := backend.Event{Kind: backend.MarkEvent}
	var madeAt, asOf int64
	err := t.query(xanoMarksTable.selectAll()+rest, params, args{&madeAt, &e.Actor, &e.Revision, &asOf}, func() error {
		e.Time, e.AsOf = timeOf(madeAt), timeOf(asOf)
		events = append(events, e)
		return nil
	})
	return events, err
}

// unrecordedEvents works out, from the rows of some tokens, the events that an earlier release did not record.
func (t *tx) unrecordedEvents(tokens []storedToken) (events []backend.Event, err error) {
	var subjects []string
	if len(tokens) > 0 && t.has(eventsTable) {
		subjects, err = column[string](t, "SELECT subject FROM events WHERE kind = ?", backend.TokenEvent)
		slices.Sort(subjects)
	}
	add := func(e backend.Event) {
		if _, recorded := slices.BinarySearch(subjects, subjectOf(e)); !recorded {
			events = append(events, e)
		}
	}
	for _, token := range tokens {
		made := token.event(backend.TokenWasMade, "")
		made.Time = token.Created
		if token.CreatedBy != nil {
			made.Actor = *token.CreatedBy
		}
		add(made)
		if token.isRevoked() {
			revoked := token.event(backend.TokenWasRevoked, "")
			revoked.Time = token.revokedAt
			add(revoked)
		}
	}
	return events, err
}

func (t storedToken) event(action backend.TokenAction, actor rbac.Actor) backend.Event {
	details := &backend.TokenDetails{
		Action: action, ID: t.ID, MemberID: t.member, Member: t.Member,
		Scope: t.Scope, Name: t.Name, Expires: t.Expires,
	}
	return backend.Event{Kind: backend.TokenEvent, Actor: actor, Details: backend.Details{Token: details}}
}

func subjectOf(e backend.Event) string {
	if e.Token != nil {
		return string(e.Token.ID) + " " + string(e.Token.Action)
	}
	return e.Review.SHA256
}

// addEvent records an event. An event with no time is dated now, but never before the last revision.
func (t *tx) addEvent(e backend.Event, request backend.RequestID) error {
	if e.Time.IsZero() {
		last, err := t.madeAt(t.revision)
		if err != nil {
			return err
		}
		e.Time = timeOf(max(t.now.UnixMicro(), last))
	}
	details, err := json.Marshal(e.Details)
	if err != nil {
		return err
	}
	if err := t.ensureTable(eventsTable); err != nil {
		return err
	}
	var last int64
	if err := t.query("SELECT coalesce(max(number), 0) FROM events", nil, args{&last}, nil); err != nil {
		return err
	}
	return t.insert(eventsTable,
		last+1, e.Time.UnixMicro(), e.Actor, e.Kind, subjectOf(e), e.Revision, request, string(details))
}

// hasEventOf reports whether a request has been recorded as an event.
func (t *tx) hasEventOf(request backend.RequestID) (bool, error) {
	if request == "" || !t.has(eventsTable) {
		return false, nil
	}
	numbers, err := column[int64](t, "SELECT number FROM events WHERE request_id = ?", request)
	return len(numbers) > 0, err
}

// lostTokenEvents returns the events to record when some changes remove members: the loss of each of their
// live tokens, and the unrecorded events of their tokens, whose rows are about to be deleted.
func (t *tx) lostTokenEvents(changes []rbac.Change, req backend.Request) ([]backend.Event, error) {
	removed := map[rbac.ID]bool{}
	for i := range changes {
		if c := &changes[i]; c.Field == rbac.FieldEmail && c.Removes() {
			removed[c.Subject] = true
		}
	}
	if len(removed) == 0 {
		return nil, nil
	}
	tokens, err := t.tokens("")
	if err != nil {
		return nil, err
	}
	tokens = slices.DeleteFunc(tokens, func(token storedToken) bool { return !removed[token.member] })
	events, err := t.unrecordedEvents(tokens)
	for _, token := range tokens {
		if token.isLive(t.now) {
			lost := token.event(backend.TokenWasLost, req.Actor)
			lost.Revision, lost.Reason = t.revision+1, req.Reason
			events = append(events, lost)
		}
	}
	return events, err
}

// KeepsEvents implements backend.Events.
func (*Store) KeepsEvents() bool { return true }
