package xano

import (
	"context"
	"encoding/json"
	"net/url"
	"slices"

	"permctl/internal/model/rbac"
)

type workspace struct {
	ID   Scalar    `json:"id"`
	Name rbac.Name `json:"name"`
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
