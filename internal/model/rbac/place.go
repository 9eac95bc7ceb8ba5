package rbac

import (
	"cmp"
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"permctl/internal/base/fault"
)

// ID identifies a workspace, tenant, role or member for good: one counter serves
// them all, and a number is never given to a second thing. Zero is none.
type ID int64

// Workspace is a Xano workspace.
type Workspace struct {
	ID          ID
	Name        Name
	Marketplace bool
	XanoID      XanoID

	outOfScope bool // its overrides were not loaded
}

// XanoID is the number that Xano has for a workspace, or 0 if that is not recorded.
type XanoID int64

// ParseXanoID reads an id such as 3 or #3, or the word none.
func ParseXanoID(text string) (XanoID, error) {
	if strings.EqualFold(text, "none") {
		return 0, nil
	}
	n, err := strconv.ParseUint(strings.TrimPrefix(text, "#"), 10, 53)
	if err != nil || n == 0 {
		return 0, fault.Invalidf("%q is not a Xano id", fault.Clip(text)).
			WithHint("Give the workspace's number in Xano, from 1 up, or none.")
	}
	return XanoID(n), nil
}

// String spells the id as ParseXanoID reads it.
func (id XanoID) String() string {
	if id == 0 {
		return "none"
	}
	return strconv.FormatInt(int64(id), 10)
}

// Tier is a tenant's tier, from 1 to 3.
type Tier int

// ParseTier reads 1, 2 or 3.
func ParseTier(text string) (Tier, error) {
	n, err := strconv.Atoi(text)
	if err != nil {
		return 0, fault.Invalidf("there is no tier %q", fault.Clip(text)).WithHint("Choose from 1, 2 or 3.")
	}
	return Tier(n), Tier(n).Check()
}

// Check refuses a tier that Xano does not have.
func (t Tier) Check() error {
	if t < 1 || t > 3 {
		return fault.Invalidf("there is no tier %d", t).WithHint("Choose from 1, 2 or 3.")
	}
	return nil
}

// ProxyURL is the address that a tenant is reached through, or "" for none.
type ProxyURL string

// ParseProxyURL reads a web address, or "" for none.
func ParseProxyURL(text string) (ProxyURL, error) { return ProxyURL(text), ProxyURL(text).Check() }

// Check refuses what is not a web address, and one with a password, which every export would show.
func (p ProxyURL) Check() error {
	if p == "" {
		return nil
	}
	u, err := url.Parse(string(p))
	if err != nil || u.Host == "" || (u.Scheme != "http" && u.Scheme != "https") {
		return fault.Invalidf("the proxy URL is not a web address").
			WithHint("Give one such as https://proxy.example.com, or an empty value for none.")
	}
	if u.User != nil {
		return fault.Invalidf("the proxy URL holds a user name or password").
			WithHint("Leave them out: access depends only on whether there is a proxy.")
	}
	return CheckText("proxy URL", string(p))
}

// TenantSettings is all that can be set on a tenant but its name.
type TenantSettings struct {
	Tier     Tier     `json:"tier"`
	RBAC     bool     `json:"rbac"`
	ProxyURL ProxyURL `json:"proxy_url"`
	Active   bool     `json:"active"`
}

// DefaultTenantSettings returns the settings of a new tenant.
func DefaultTenantSettings() TenantSettings { return TenantSettings{Tier: 1, Active: true} }

// Tenant is an isolated environment that belongs to a workspace.
type Tenant struct {
	ID        ID
	Workspace ID
	Name      Name
	TenantSettings
}

// Place is a workspace, a tenant in it, or, when both are nil, the instance as a whole.
type Place struct {
	Workspace *Workspace
	Tenant    *Tenant
}

// ID returns the place's ids.
func (p Place) ID() PlaceID {
	var id PlaceID
	if p.Workspace != nil {
		id.Workspace = p.Workspace.ID
	}
	if p.Tenant != nil {
		id.Tenant = p.Tenant.ID
	}
	return id
}

// Name returns the place's names.
func (p Place) Name() PlaceName {
	var name PlaceName
	if p.Workspace != nil {
		name.Workspace = p.Workspace.Name
	}
	if p.Tenant != nil {
		name.Tenant = p.Tenant.Name
	}
	return name
}

// PlaceID is a place by ids.
type PlaceID struct {
	Workspace ID
	Tenant    ID
}

func (p PlaceID) compare(q PlaceID) int {
	if p.Workspace != q.Workspace {
		return cmp.Compare(p.Workspace, q.Workspace)
	}
	return cmp.Compare(p.Tenant, q.Tenant)
}

// PlaceName is a place by names.
type PlaceName struct {
	Workspace Name `json:"workspace"`
	Tenant    Name `json:"tenant"`
}

// String gives "shop", "shop/acme" or "the instance".
func (p PlaceName) String() string {
	switch {
	case p.Tenant != "":
		return fmt.Sprintf("%s/%s", p.Workspace, p.Tenant)
	case p.Workspace != "":
		return string(p.Workspace)
	}
	return "the instance"
}
