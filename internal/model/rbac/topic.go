package rbac

import (
	"math/bits"
	"strings"

	"permctl/internal/base/fault"
)

// Grant is one level of one permission, such as Update on content.
type Grant struct {
	Permission Permission
	Level      Levels
}

// String spells the grant as a question: "update content" or "run-debug".
func (g Grant) String() string {
	verbs := [...]string{Create: "create ", Read: "read ", Update: "update ", Delete: "delete ", On: ""}
	return verbs[g.Level] + g.Permission.String()
}

// Controls says what the grant lets a member do, or "" if Xano documents no effect.
func (g Grant) Controls() string {
	return catalog[g.Permission].controls[bits.TrailingZeros8(uint8(g.Level))%4]
}

// AnsweredAs returns the grant that decides g: Create on tenant-secrets is part of Update.
func (g Grant) AnsweredAs() Grant {
	if g == (Grant{PermTenantSecrets, Create}) {
		g.Level = Update
	}
	return g
}

// Topic is what a question asks about: an action or, if that is nil, a grant.
type Topic struct {
	Action *Action
	Grant  Grant
	Call   *Call // of a route, until State.Locate has taken the place from it
}

// IsRoute reports whether the topic is a route of the Metadata API.
func (t Topic) IsRoute() bool { return t.Action != nil && t.Action.IsRoute }

// Topics returns a topic for each level of the permission.
func (p Permission) Topics() []Topic {
	var topics []Topic
	for level := range p.Full().Each() {
		topics = append(topics, Topic{Grant: Grant{p, level}})
	}
	return topics
}

// ParseTopic reads "update content", "u content", a toggle, an action or a route.
func ParseTopic(text string) (Topic, error) {
	text = strings.Join(strings.Fields(text), " ")
	if text == "" {
		return Topic{}, fault.Invalidf("the question is empty").
			WithHint("Ask about a grant (update content), a toggle (run-debug) or an action (record.edit).")
	}
	if LooksLikeRoute(text) {
		return parseRoute(text)
	}
	for action := range Actions() {
		if strings.EqualFold(text, action.Name) {
			return Topic{Action: action}, nil
		}
	}
	grant, err := parseGrant(text)
	return Topic{Grant: grant}, err
}

func parseGrant(text string) (Grant, error) {
	if p, ok := FindPermission(text); ok {
		if !p.IsToggle() {
			return Grant{}, fault.Invalidf("%s has four levels, and the question names none", p).
				WithHint("Put create, read, update or delete before it, as in: read %s", p)
		}
		return Grant{p, On}, nil
	}
	word, rest, twoWords := strings.Cut(text, " ")
	if !twoWords {
		names := PermissionNames()
		for action := range Actions() {
			names = append(names, action.Name)
		}
		return Grant{}, fault.Unknown("action or permission", text, names).OrSee("catalog")
	}
	level, ok := parseLevel(word)
	if !ok {
		return Grant{}, fault.Unknown("level", word, []string{"create", "read", "update", "delete"})
	}
	p, err := ParsePermission(rest)
	if err != nil {
		return Grant{}, err
	}
	if p.IsToggle() {
		return Grant{}, fault.Invalidf("%s is a toggle and has no levels", p).WithHint("Ask about it alone: %s", p)
	}
	return Grant{p, level}, nil
}

// String spells the topic as ParseTopic reads it.
func (t Topic) String() string {
	if t.Call != nil {
		return t.Call.text
	}
	if t.Action != nil {
		return t.Action.Name
	}
	return t.Grant.String()
}

// MainGrant returns the grant asked about, or the first that the action needs.
func (t Topic) MainGrant() Grant {
	if t.Action != nil {
		return t.Action.Needs[0]
	}
	return t.Grant
}

// Place says where the topic is asked.
func (t Topic) Place() PlaceKind {
	switch {
	case t.Action != nil:
		return t.Action.Place
	case t.Grant.Permission.Scope() == InstanceScope:
		return AtInstance
	case t.Grant.Permission.Scope() == WorkspaceScope:
		return AtWorkspace
	}
	return AtEnvironment
}

// NeedsWorkspace reports whether the topic has no answer without a workspace.
func (t Topic) NeedsWorkspace() bool {
	return t.Place() != AtInstance && t != Topic{Grant: Grant{PermWorkspace, Create}}
}

// Narrow drops the parts of a place that the topic ignores.
func (t Topic) Narrow(place Place) Place {
	switch t.Place() {
	case AtInstance:
		return Place{}
	case AtWorkspace:
		return Place{Workspace: place.Workspace}
	default:
		return place
	}
}

// AskableAt reports whether the place names all that the topic needs.
func (t Topic) AskableAt(place Place) bool {
	return (place.Workspace != nil || !t.NeedsWorkspace()) && (place.Tenant != nil || t.Place() != AtTenant)
}

// CheckAskableAt refuses a place that lacks something that the topic needs.
func (t Topic) CheckAskableAt(place Place) error {
	switch {
	case t.AskableAt(place):
		return nil
	case t.Place() == AtTenant:
		return fault.Invalidf("%s is asked of a tenant, and none is named", t).
			WithHint("Name a workspace and a tenant; on the command line, with -w and -t.")
	}
	return fault.Invalidf("%s is asked of a workspace, and none is named", t).
		WithHint("Name the workspace; on the command line, with -w.")
}

// MarshalText writes what ParseTopic reads.
func (t Topic) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads what ParseTopic does.
func (t *Topic) UnmarshalText(text []byte) (err error) {
	*t, err = ParseTopic(string(text))
	return err
}
