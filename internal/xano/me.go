package xano

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/model/rbac"
)

// Me is what a token can learn of its own access.
type Me struct {
	ID      Scalar
	Name    string
	Email   rbac.Email
	Role    rbac.Name
	Expires Scalar

	RolePermissions, Scope Numbers

	// UnreadOverrides is set if the member has overrides, whose shape is not known.
	UnreadOverrides bool

	Binding Binding

	// These are set by CheckExpiry.
	ExpiredOn       time.Time // zero unless the token has expired
	expiryIsUnclear bool
}

// Binding names the only workspace that a token is for. It is empty for a token that is not bound to a workspace.
type Binding struct {
	GUID Scalar
	ID   Scalar // empty unless the reply lists the workspace
}

// String describes the workspace, or is "".
func (b Binding) String() string {
	switch {
	case b.GUID == "":
		return ""
	case b.ID == "":
		return "the workspace with the guid " + fault.Clip(string(b.GUID))
	}
	return fmt.Sprintf("the workspace with the guid %s (Xano id %s)", fault.Clip(string(b.GUID)), b.ID)
}

// bindingOf reads extras.oauth, and looks the guid up in the membership's list of workspaces.
func bindingOf(oauth, workspaces json.RawMessage) (b Binding) {
	var claim struct{ Workspace json.RawMessage }
	if json.Unmarshal(oauth, &claim) != nil || isEmpty(claim.Workspace) || string(claim.Workspace) == "false" {
		return b
	}
	if json.Unmarshal(claim.Workspace, &b.GUID) != nil {
		b.GUID = Scalar(bytes.Join(bytes.Fields(claim.Workspace), nil)) // a shape that is not known is shown as it is
	}
	var listed []Binding
	if json.Unmarshal(workspaces, &listed) == nil {
		if i := slices.IndexFunc(listed, func(w Binding) bool { return w.GUID == b.GUID }); i >= 0 {
			return listed[i]
		}
	}
	return b
}

// CheckExpiry notes whether the token of a saved reply has expired. A fresh reply needs no check, since Xano has just
// accepted the token.
func (me *Me) CheckExpiry(now time.Time) {
	text := strings.TrimSpace(string(me.Expires))
	if text == "" || strings.EqualFold(text, "never") {
		return
	}
	expires, margin := parseTime(text)
	switch {
	case expires.IsZero(), now.Sub(expires).Abs() < margin:
		me.expiryIsUnclear = true
	case !expires.After(now):
		me.ExpiredOn = expires
	}
}

// Scalar is a value that Xano sends as a number or as a string.
type Scalar string

// UnmarshalJSON reads a number or a string, and ignores null.
func (s *Scalar) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		return json.Unmarshal(data, (*string)(s))
	}
	return json.Unmarshal(data, (*json.Number)(s))
}

// Me asks Xano about the client's token.
func (c *Client) Me(ctx context.Context) (*Me, error) {
	const route = "/auth/me"
	data, err := c.get(ctx, route)
	if err != nil {
		return nil, err
	}
	me, ok := parseMe(data)
	if !ok {
		return nil, c.failure(fault.Unavailable, route, noMembership).
			WithHint("Check that the token and the profile's instance_origin are an instance's.")
	}
	return me, nil
}

const (
	noMembership = "the reply does not hold an email, a role and the role's permissions"
	saveMe       = "Save it with: xano profile me -o json > me.json"
)

// ReadMe reads a reply that was saved to a file.
func ReadMe(file input.File) (*Me, error) {
	if len(file.Data) > maxReply {
		return nil, fault.New(fault.TooLarge, "%s is past the limit of %d MiB for a reply from Xano",
			file.Name, maxReply>>20).WithHint(saveMe)
	}
	text, err := file.Text()
	if err != nil {
		return nil, err
	}
	problem := jsonProblem([]byte(text))
	if problem == "" {
		if me, ok := parseMe([]byte(text)); ok {
			return me, nil
		}
		problem = noMembership
	}
	return nil, fault.Invalidf("%s: %s", file.Name, problem).WithHint(saveMe)
}

func parseMe(data []byte) (*Me, bool) {
	var reply struct {
		ID     Scalar     `json:"id"`
		Name   string     `json:"name"`
		Email  rbac.Email `json:"email"`
		Extras struct {
			Instance struct {
				Membership struct {
					Role            rbac.Name       `json:"role"`
					RolePermissions *Numbers        `json:"rolePermissions"`
					Workspace       json.RawMessage `json:"workspace"`
					Permissions     json.RawMessage `json:"permissions"`
				} `json:"membership"`
			} `json:"instance"`
			AccessToken struct {
				Scope Numbers `json:"scope"`
			} `json:"access_token"`
			ExpiresAt Scalar          `json:"expires_at"`
			OAuth     json.RawMessage `json:"oauth"`
		} `json:"extras"`
	}
	m := &reply.Extras.Instance.Membership
	if json.Unmarshal(data, &reply) != nil || reply.Email == "" || m.Role == "" || m.RolePermissions == nil {
		return nil, false
	}
	return &Me{
		ID: reply.ID, Name: reply.Name, Email: reply.Email, Role: m.Role, Expires: reply.Extras.ExpiresAt,
		RolePermissions: *m.RolePermissions, Scope: reply.Extras.AccessToken.Scope,
		UnreadOverrides: !listsOnlyWorkspaces(m.Workspace) || !isEmpty(m.Permissions),
		Binding:         bindingOf(reply.Extras.OAuth, m.Workspace),
	}, true
}

// listsOnlyWorkspaces reports whether the data is empty, or only lists the account's workspaces, as [{guid, id}] or
// {id: […]}.
func listsOnlyWorkspaces(data json.RawMessage) bool {
	var each []struct{ GUID, ID Scalar }
	var ids struct{ ID []Scalar }
	strictly := func(into any) bool {
		decoder := json.NewDecoder(bytes.NewReader(data))
		decoder.DisallowUnknownFields()
		return decoder.Decode(into) == nil
	}
	return isEmpty(data) || strictly(&each) || strictly(&ids)
}

// OtherKeys lists the keys in the role or the scope that the catalog lacks.
func (me *Me) OtherKeys() []Key {
	keys := Numbers{}
	maps.Copy(keys, me.RolePermissions)
	maps.Copy(keys, me.Scope)
	for p := range rbac.Permissions() {
		delete(keys, Key(p.Key()))
	}
	return slices.Sorted(maps.Keys(keys))
}

// OverridesNote says that the member has overrides that were not read, or is "".
func (me *Me) OverridesNote() string {
	if !me.UnreadOverrides {
		return ""
	}
	return string(me.Email) + " has overrides in Xano that were not read, since their shape is not known; " +
		"they may give more than the role, or less"
}
