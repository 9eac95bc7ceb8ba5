package xano

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/url"

	"permctl/internal/fault"
	"permctl/internal/rbac"
)

const (
	tenantsPerPage = 100 // the most that Xano allows
	maxPages       = 1000
)

type workspace struct {
	ID   Scalar    `json:"id"`
	Name rbac.Name `json:"name"`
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
	var workspaces []workspace
	if json.Unmarshal(data, &workspaces) != nil || workspaces == nil {
		return nil, c.unexpected(route)
	}
	for _, w := range workspaces {
		if w.ID == "" {
			return nil, c.unexpected(route)
		}
	}
	return workspaces, nil
}

// tenants follows nextPage where a reply has it, and else goes on until a page brings nothing new.
func (c *Client) tenants(ctx context.Context, w workspace) ([]tenant, error) {
	var tenants []tenant
	seen := map[rbac.Key]bool{}
	route := fmt.Sprintf("/workspace/%s/tenant", url.PathEscape(string(w.ID)))
	for number := 1; number <= maxPages; {
		data, err := c.get(ctx, fmt.Sprintf("%s?page=%d&per_page=%d", route, number, tenantsPerPage))
		if err != nil {
			return nil, err
		}
		page, ok := parsePage(data)
		if !ok {
			return nil, c.unexpected(route)
		}
		known := len(tenants)
		for _, t := range page.Items {
			if !seen[rbac.KeyOf(t.Name)] {
				tenants, seen[rbac.KeyOf(t.Name)] = append(tenants, t), true
			}
		}
		next := number + 1
		switch {
		case page.NextPage == nil && len(tenants) == known, string(page.NextPage) == "null":
			return tenants, nil
		case page.NextPage != nil && (json.Unmarshal(page.NextPage, &next) != nil || next <= number):
			return nil, c.failure(fault.Unavailable, route, "its pages do not advance").WithHint(tryAgain)
		}
		number = next
	}
	return nil, c.failure(fault.TooLarge, route, fmt.Sprintf("the list is past the limit of %d pages", maxPages)).WithHint(checkOrigin)
}

type tenantPage struct {
	Items    []tenant        `json:"items"`
	Tenants  []tenant        `json:"tenants"`
	NextPage json.RawMessage `json:"nextPage"`
}

// parsePage takes a bare array, {items, nextPage} or {tenants}, and returns the tenants in Items.
func parsePage(data []byte) (page tenantPage, ok bool) {
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("[")) {
		ok = json.Unmarshal(data, &page.Items) == nil
		return page, ok
	}
	if ok = json.Unmarshal(data, &page) == nil; page.Items == nil {
		page.Items = page.Tenants
	}
	return page, ok && page.Items != nil
}
