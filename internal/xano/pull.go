package xano

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// unknownProxy stands for a proxy whose address could not be read. Leaving the proxy out could cause a wrong yes.
const unknownProxy rbac.ProxyURL = "https://unknown.invalid"

// Instance is all that permctl can read of a Xano instance.
type Instance struct {
	Pull     edit.Pull
	Warnings []string

	// Withheld has the permissions of a custom role that Pull lacks, because their numbers need the assumed bit order.
	Withheld []string

	workspaces    []workspace       // in the same order as Pull.Workspaces
	tenantsUnread map[rbac.Key]bool // the workspaces whose tenants the token may not list
}

// Read reads the token's member and role, the workspaces, and their tenants.
func (c *Client) Read(ctx context.Context, assumeBitOrder bool) (*Instance, error) {
	me, err := c.Me(ctx)
	if err != nil {
		return nil, err
	}
	workspaces, err := c.workspaces(ctx)
	if err != nil {
		return nil, err
	}
	in := &Instance{tenantsUnread: map[rbac.Key]bool{}}
	in.addMember(me, assumeBitOrder)
	for _, w := range withDistinctNames(workspaces) {
		if !in.usable(w.Name, "workspace") {
			continue
		}
		tenants, err := c.tenants(ctx, w)
		if status := refusalStatus(err); status != 0 {
			in.tenantsUnread[rbac.KeyOf(w.Name)] = true
			in.warn("the tenants of %s were not read: Xano answered %d", w.Name, status)
		} else if err != nil {
			return nil, err
		}
		pulled := edit.PulledWorkspace{Name: w.Name, XanoID: w.xanoID()}
		for _, t := range tenants {
			if in.usable(t.Name, "tenant") {
				pulled.Tenants, w.tenants = append(pulled.Tenants, in.tenant(w, t)), append(w.tenants, t)
			}
		}
		in.Pull.Workspaces, in.workspaces = append(in.Pull.Workspaces, pulled), append(in.workspaces, w)
	}
	return in, nil
}

// DisplayNameNotes has a sentence for each workspace whose tenants have display names, which a store does not keep.
func (in *Instance) DisplayNameNotes() (notes []string) {
	for _, w := range in.workspaces {
		if slices.ContainsFunc(w.tenants, func(t tenant) bool { return t.label() != string(t.Name) }) {
			labels := lists.Map(w.tenants, tenant.label)
			notes = append(notes, fmt.Sprintf("Tenants in %s: %s.", w.Name, english.And(labels)))
		}
	}
	return notes
}

// ApprovalNote names the tenants whose deploys need approval, or is "".
func (in *Instance) ApprovalNote() string {
	var places []string
	for _, w := range in.workspaces {
		for _, t := range w.tenants {
			if t.needsApproval() {
				places = append(places, string(w.Name)+"/"+t.label())
			}
		}
	}
	if len(places) == 0 {
		return ""
	}
	return "Deploys to " + english.And(places) +
		" need approval in Xano. permctl's answers do not take that into account."
}

func (in *Instance) warn(format string, args ...any) {
	in.Warnings = append(in.Warnings, fmt.Sprintf(format, args...))
}

func (in *Instance) usable(name rbac.Name, noun string) bool {
	err := name.Check(noun)
	if err != nil {
		in.warn("a %s was left out: %v", noun, err)
	}
	return err == nil
}

// withDistinctNames renames workspaces that share a name to "Name (id)".
func withDistinctNames(workspaces []workspace) []workspace {
	count := map[rbac.Key]int{}
	for i, w := range workspaces {
		workspaces[i].Name = rbac.Name(strings.TrimSpace(string(w.Name)))
		count[rbac.KeyOf(workspaces[i].Name)]++
	}
	for i, w := range workspaces {
		if count[rbac.KeyOf(w.Name)] > 1 {
			workspaces[i].Name = rbac.Name(fmt.Sprintf("%s (%s)", w.Name, w.ID))
		}
	}
	return workspaces
}

func (in *Instance) addMember(me *Me, assumeBitOrder bool) {
	in.Pull.Email, in.Pull.Name, in.Pull.Role = me.Email, me.Name, me.Role
	_, predefined := rbac.PredefinedRole(me.Role, rbac.Cloud)
	for p := range rbac.Permissions() {
		v := me.RolePermissions.Value(p)
		if v.Reading == Assumed && !assumeBitOrder && !predefined {
			in.Withheld = append(in.Withheld, p.String()+"="+v.Raw)
			continue
		}
		in.Pull.Permissions.Set(p, v.Levels)
		if v.Doubtful() {
			in.warn("%s", describeUncertainty("role", p, v))
		}
	}
	if note := me.OverridesNote(); note != "" {
		in.warn("%s", note)
	}
}

func (in *Instance) tenant(w workspace, t tenant) edit.PulledTenant {
	place := rbac.PlaceName{Workspace: w.Name, Tenant: t.Name}
	pulled := edit.PulledTenant{Name: t.Name, TenantPatch: edit.TenantPatch{Active: new(true)}}
	if tier, err := rbac.ParseTier(strings.TrimPrefix(t.License, "tier")); err == nil {
		pulled.Tier = &tier
	} else {
		in.warn("the tier of %s is not known: its license is %q", place, fault.Clip(t.License))
	}
	var access struct {
		Enabled bool `json:"enabled"`
	}
	if isEmpty(t.RBAC) || json.Unmarshal(t.RBAC, &access) == nil {
		pulled.RBAC = &access.Enabled
	} else {
		in.warn("it is not known whether %s has RBAC on", place)
	}
	pulled.ProxyURL = new(proxyURL(t.Proxy))
	if *pulled.ProxyURL == unknownProxy {
		in.warn("the proxy of %s is in a form that is not known, and is recorded as %s", place, unknownProxy)
	}
	return pulled
}

// proxyURL drops any password from the address.
func proxyURL(raw json.RawMessage) rbac.ProxyURL {
	if isEmpty(raw) || string(raw) == `""` || string(raw) == "false" {
		return ""
	}
	var text string
	if json.Unmarshal(raw, &text) != nil {
		return unknownProxy
	}
	u, err := url.Parse(text)
	if err != nil {
		return unknownProxy
	}
	u.User = nil
	if proxy, err := rbac.ParseProxyURL(u.String()); err == nil {
		return proxy
	}
	return unknownProxy
}
