package rbac

import (
	"cmp"
	"slices"
	"strings"

	"permctl/internal/base/fault"
)

// Via is a way in to Xano. The zero value is taken as UI.
type Via string

// The ways in.
const (
	UI  Via = "ui"
	API Via = "api" // the Metadata API

	// Both marks a difference that holds by either way in. No question is asked by it.
	Both Via = "both"
)

// ParseVia reads a way in. The empty text is the UI.
func ParseVia(text string) (Via, error) {
	return ParseChoice("way in", cmp.Or(text, string(UI)), UI, API)
}

// Datasource is the name of a Xano datasource, or "" for none. Only "live" is special.
type Datasource string

// Live is the datasource that holds production data.
const Live Datasource = "live"

// Question asks whether a member may do something at a place.
type Question struct {
	Member     *Member
	Topic      Topic
	Place      Place
	Via        Via
	Datasource Datasource
}

// OnLive reports whether the question is about the live datasource, as an action is by default.
func (q Question) OnLive() bool {
	name := strings.TrimSpace(string(q.Datasource))
	return strings.EqualFold(name, string(Live)) || name == "" && q.Topic.Action != nil
}

// Ask is a question by names, as users and files give it.
type Ask struct {
	Member MemberRef `json:"member,omitempty"`
	Topic  Topic     `json:"question"`
	PlaceName
	Via        Via        `json:"via,omitempty"`
	Datasource Datasource `json:"datasource,omitempty"`
}

// Question looks up the names in an Ask, and refuses one that lacks a place it needs.
func (s *State) Question(ask Ask) (Question, error) {
	member, err := s.Member(ask.Member)
	if err != nil {
		return Question{}, err
	}
	q, err := s.OpenQuestion(ask)
	q.Member = member
	return q, err
}

// OpenQuestion is Question without the member, to put to one member after another.
func (s *State) OpenQuestion(ask Ask) (Question, error) {
	ask, err := s.Locate(ask)
	if err != nil {
		return Question{}, err
	}
	q, err := s.Situation(ask.PlaceName, ask.Via, ask.Datasource)
	if err != nil {
		return Question{}, err
	}
	q.Topic = ask.Topic
	return q, q.Topic.CheckAskableAt(q.Place)
}

// Situation looks up a question's place, way in and datasource, and leaves its member and topic empty.
func (s *State) Situation(place PlaceName, via Via, datasource Datasource) (q Question, err error) {
	if q.Place, err = s.Place(place); err != nil {
		return Question{}, err
	}
	q.Datasource = datasource
	if datasource != "" && VisibleKey(datasource) == Key(Live) {
		q.Datasource = Live // an invisible character must not make it another datasource
	}
	q.Via, err = ParseVia(string(via))
	return q, err
}

// OpenQuestions is OpenQuestion, but an Ask that needs a workspace or a tenant and
// names none is asked in every one. If there are none, the list is empty.
func (s *State) OpenQuestions(ask Ask) ([]Question, error) {
	ask, err := s.Locate(ask)
	if err != nil {
		return nil, err
	}
	q, err := s.Situation(ask.PlaceName, ask.Via, ask.Datasource)
	q.Topic = ask.Topic
	if err != nil {
		return nil, err
	}
	var questions []Question
	for _, q.Place = range s.PlacesToAsk(q.Topic, q.Place) {
		questions = append(questions, q)
	}
	return questions, nil
}

// PlacesToAsk returns the named place or, if the topic needs a workspace or a tenant that is not named, every
// workspace or every tenant within the named place.
func (s *Team) PlacesToAsk(topic Topic, named Place) []Place {
	if topic.AskableAt(named) {
		return []Place{named}
	}
	return slices.DeleteFunc(s.Places()[1:], func(place Place) bool {
		isWithin := named.Workspace == nil || named.Workspace == place.Workspace
		return !isWithin || (place.Tenant != nil) != (topic.Place() == AtTenant)
	})
}

// NowhereToAsk is the error for a topic that OpenQuestions found no place for.
func NowhereToAsk(topic Topic) *fault.Error {
	kind := KindWorkspace
	if topic.Place() == AtTenant {
		kind = KindTenant
	}
	return fault.Invalidf("there is no %s to ask about", kind).
		WithHint("Record one first, with %s create or in the access file.", kind)
}

// Transfer puts a question from another revision of the team to this one, following
// any renames. It reports false if the member or the place does not exist here.
func (s *State) Transfer(q Question) (_ Question, exists bool) {
	place := q.Place.ID()
	q.Member, q.Place = s.MemberByID(q.Member.ID), s.PlaceByID(place)
	return q, q.Member != nil && q.Place.ID() == place
}

// Answer is a yes or no as scripts get it.
type Answer struct {
	Member   Email `json:"member"`
	Question Topic `json:"question"`
	PlaceName
	Allowed bool `json:"allowed"`
}

// Answer decides a question for scripts.
func (s *State) Answer(q Question) Answer {
	return Answer{q.Member.Email, q.Topic, q.Place.Name(), s.Allows(q)}
}
