package xano

import (
	"context"
	"encoding/json"
	"net/url"
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

type workspace struct {
	ID   Scalar    `json:"id"`
	Name rbac.Name `json:"name"`

	tenants []tenant // filled in by Client.Read
}

func (w workspace) route(rest string) string {
	return "/workspace/" + url.PathEscape(string(w.ID)) + rest
}

// xanoID is 0 for an id that is not a number.
func (w workspace) xanoID() rbac.XanoID {
	id, _ := rbac.ParseXanoID(string(w.ID))
	return id
}

type tenant struct {
	Name    rbac.Name       `json:"name"`
	License string          `json:"license"`
	RBAC    json.RawMessage `json:"rbac"`
	Proxy   json.RawMessage `json:"proxy"`

	// These are only shown, so a shape that is not known is no error.
	Display        json.RawMessage `json:"display"`
	DeploySettings json.RawMessage `json:"deploy_settings"`
}

// label gives "t4jk-epqq-30d7 (Acme)", or only the name if the tenant has no other display name.
func (t tenant) label() string {
	var display string
	if json.Unmarshal(t.Display, &display) != nil || display == "" || rbac.KeyOf(display) == rbac.KeyOf(t.Name) {
		return string(t.Name)
	}
	return string(t.Name) + " (" + fault.Clip(display) + ")"
}

// needsApproval reports whether a deploy to the tenant has to be approved by reviewers.
func (t tenant) needsApproval() bool {
	var settings struct {
		Reviewers json.RawMessage `json:"required_reviewers"`
	}
	if json.Unmarshal(t.DeploySettings, &settings) != nil || isEmpty(settings.Reviewers) {
		return false
	}
	return !slices.Contains([]string{"", "0", "false"}, strings.Trim(string(settings.Reviewers), `"`))
}

func (c *Client) workspaces(ctx context.Context) ([]workspace, error) {
	const route = "/workspace"
	data, err := c.get(ctx, route)
	if err != nil {
		return nil, err
	}
	workspaces, next, ok := parsePage[workspace](data, "workspaces")
	if !ok || slices.ContainsFunc(workspaces, func(w workspace) bool { return w.ID == "" }) {
		return nil, c.unexpected(route)
	}
	// The route is not known to have pages, but a list that was cut short would look like deleted workspaces.
	if !isEmpty(next) {
		byID := func(w workspace) (rbac.Key, bool) { return rbac.Key(w.ID), true }
		return readPages(ctx, c, route, "workspaces", byID)
	}
	return workspaces, nil
}

func (c *Client) tenants(ctx context.Context, w workspace) ([]tenant, error) {
	byName := func(t tenant) (rbac.Key, bool) { return rbac.KeyOf(t.Name), true }
	return readPages(ctx, c, w.route("/tenant"), "tenants", byName)
}
