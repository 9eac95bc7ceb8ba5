// Package ticket guesses what a support ticket asks, and about which place. Callers must show the result as a guess.
//
// The steps are:
//
//  1. Package message finds what the writer wrote.
//  2. The text is cut into clauses, each of which fails, works or rules something out (clause.go).
//  3. Routes, commands, places, datasources and ways in are found, each with its clause (mention.go).
//  4. A ticket about something else is refused (refusal.go).
//  5. Package search ranks what each failure could mean (failure.go),
//     and the nearest mentions say where (situation.go).
package ticket

import (
	"slices"
	"strings"
	"unicode/utf8"

	"permctl/internal/base/fault"
	"permctl/internal/explain"
	"permctl/internal/explain/message"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
)

// MaxLength is the most characters that a ticket may have.
const MaxLength = 64 << 10

const maxReadings = 3

// Ticket is the result of reading a ticket.
type Ticket struct {
	// Readings are the questions that the ticket could mean, best first.
	Readings []Reading

	// Restricts is set if the ticket asks that someone have less access, and not more.
	Restricts bool

	// Taken lists what was used from the text, such as "the workspace shop". Left lists the places that were not used.
	Taken, Left []string
}

// Reading is one question that a ticket could mean.
type Reading struct {
	Topic rbac.Topic
	Situation
	Rank Rank

	// IsClear is set if no other reading comes near, and the place is named or given.
	IsClear bool
}

// Rank says how likely a reading is, compared with the other readings.
type Rank uint8

// The ranks.
const (
	Best   Rank = iota // the best reading of a failure; a ticket may have up to three
	Close              // nearly as likely
	Lesser             // possible
)

// Read reads a ticket about a team. What the flags give wins over what the text names.
func Read(raw string, s *rbac.State, flags rbac.Ask) (Ticket, error) {
	if utf8.RuneCountInString(raw) > MaxLength {
		return Ticket{}, fault.New(fault.TooLarge, "the ticket is past the limit of %d KiB", MaxLength>>10).
			WithHint("Give the part that says what they cannot do.")
	}
	m := message.Read(raw)
	newest := readMessage(m, s)
	failures, cause := newest.failures()
	if cause == "" {
		return newest.ticket(failures, s, flags)
	}
	if cause == causeUnknown && (m.Forwards || newest.refersToEarlierMessage()) {
		earlier := m.Earlier()
		thread := readText(strings.Join([]string{m.Body, m.Subject, earlier.Subject, earlier.Body}, "\n"), s)
		failures, cause = thread.failures()
		if cause == "" {
			thread.isThread = len(newest.clauses) > 0
			return thread.ticket(failures, s, flags)
		}
	}
	return Ticket{}, refusal(cause)
}

// readMessage reads the subject with the body, except in a reply, whose subject may be about an older matter.
func readMessage(m message.Message, s *rbac.State) text {
	if m.IsReply || m.Subject == "" {
		return readText(m.Body, s)
	}
	t := readText(m.Subject+"\n"+m.Body, s)
	inSubject := min(len(readText(m.Subject, s).clauses), len(t.clauses))
	subject, body := t.clauses[:inSubject], t.clauses[inSubject:]
	for _, c := range subject {
		if c.stance == fails && slices.ContainsFunc(body, (*clause).isBarrier) {
			c.stance = background // the body describes the failure better than the subject does
		}
	}
	return t
}

// refersToEarlierMessage reports whether only an earlier message says what is wrong, as with "Still the same".
func (t text) refersToEarlierMessage() bool {
	const aFewWords = 4
	words := 0
	for _, c := range t.clauses {
		words += len(c.words)
	}
	return words == 0 || anyHas(t.clauses, cueAgain) || words <= aFewWords && anyHas(t.clauses, cueFails)
}

// ticket gives each failure its best reading, and then adds other readings of the first failure, up to the limit.
func (t text) ticket(failures []failure, s *rbac.State, flags rbac.Ask) (Ticket, error) {
	read := Ticket{Restricts: t.restricts()}
	for _, f := range failures {
		where, err := t.situation(f, s, flags)
		if err != nil {
			return Ticket{}, err
		}
		isClear := t.isClear(f) && where.isNamed && !read.Restricts && !t.isThread && !t.mayHaveOtherSubject()
		read.Readings = append(read.Readings, Reading{f.readings[0].Topic, where, Best, isClear})
	}
	read.Taken, read.Left = t.usedAndUnused(read.Readings, flags)
	best := failures[0].readings[0]
	for _, other := range failures[0].readings {
		// A grant adds nothing to a task that needs it.
		isListed := slices.ContainsFunc(read.Readings, func(r Reading) bool {
			return r.Topic == other.Topic || other.Topic.Action == nil && search.Alike(r.Topic, other.Topic)
		})
		if isListed || best.NamesThing && other.Score < minListedShare*best.Score {
			continue
		}
		reading := Reading{Topic: other.Topic, Situation: read.Readings[0].Situation, Rank: Lesser}
		if other.Score >= closeShare*best.Score {
			reading.Rank = Close
		}
		read.Readings = append(read.Readings, reading)
	}
	read.Readings = read.Readings[:min(len(read.Readings), maxReadings)]
	return read, nil
}

// MayOffer reports whether the commands that would allow the reading can be shown without asking the user first.
func (r Reading) MayOffer(fixes []*rbac.Fix) bool {
	return r.IsClear && !slices.ContainsFunc(fixes, (*rbac.Fix).IsSensitive)
}

// NamesWorkspace reports whether the ticket or the flags said where the reading is asked.
func (r Reading) NamesWorkspace() bool { return !slices.Contains(r.Places, rbac.PlaceName{}) }

// Asks returns the reading as exact questions, one for each of its places.
func (r Reading) Asks() (asks []rbac.Ask) {
	for _, place := range r.Places {
		asks = append(asks, rbac.Ask{Topic: r.Topic, PlaceName: place, Via: r.Via, Datasource: r.Datasource})
	}
	return asks
}

// Rows returns the reading's questions about a member, with a row for each place.
func (r Reading) Rows(s *rbac.State, m *rbac.Member) (rows [][]rbac.Question, _ error) {
	for _, ask := range r.Asks() {
		more, err := explain.Rows(s, m, ask, []rbac.Topic{r.Topic})
		if err != nil {
			return nil, err
		}
		rows = append(rows, more...)
	}
	return rows, nil
}
