package record

import (
	"cmp"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/xano"
)

// Drift is a value on which the store and Xano differ. Store or Xano is null if the value does not exist there.
type Drift struct {
	Kind rbac.Kind `json:"kind"`
	Name rbac.Name `json:"name"`
	rbac.PlaceName
	Field rbac.Field `json:"field"`
	Store *string    `json:"store"`
	Xano  *string    `json:"xano"`
}

// ActivityDrift describes an entry of Xano's audit log that the store would not have allowed.
func ActivityDrift(f xano.Finding) Drift {
	record := Drift{
		Kind: "activity", Name: rbac.Name(f.Email), PlaceName: rbac.PlaceName{Workspace: f.Workspace},
		Field: "member", Xano: new(fault.Clip(string(f.Type))),
	}
	if f.Grant != nil {
		record.Field = rbac.Field(f.Grant.String())
	}
	switch {
	case f.Stranger:
	case f.Grant == nil:
		record.Store = new("can only read")
	default:
		record.Store = new("cannot " + f.Grant.String())
	}
	if !f.Time.IsZero() {
		*record.Xano += " on " + when.UTC(f.Time)
	}
	return record
}

// Drifts lists the values that differ, and then the findings in the audit logs.
func Drifts(v xano.Verdict) []Drift {
	drifts := lists.Map(DriftChanges(v), func(change rbac.Change) Drift {
		c := changeOf(change)
		return Drift{c.Kind, c.Name, c.PlaceName, c.Field, c.Before, c.After}
	})
	if v.Activity != nil {
		drifts = append(drifts, lists.Map(v.Activity.Findings, ActivityDrift)...)
	}
	return drifts
}

// DriftChanges gives each difference as a change from the store's value to Xano's.
func DriftChanges(v xano.Verdict) (differences []rbac.Change) {
	changes := slices.Clone(v.Changes)
	for _, place := range v.OnlyInStore {
		name := cmp.Or(place.Tenant, place.Workspace)
		c := rbac.Change{
			Address: rbac.Address{Kind: rbac.KindWorkspace, Field: rbac.FieldName},
			Name:    name, Where: place, Before: rbac.Recorded{Set: true, Text: string(name)},
		}
		if place.Tenant != "" {
			c.Kind = rbac.KindTenant
		}
		changes = append(changes, c)
	}
	for i, c := range changes {
		if i > 0 && c.Creates() && c.Subject == changes[i-1].Subject {
			continue // an entity that the store lacks is one difference, not one for each field
		}
		differences = append(differences, c)
	}
	return differences
}

// XanoIdentity is a Xano token's member, and what the token can do.
type XanoIdentity struct {
	ID              xano.Scalar      `json:"id"`
	Name            string           `json:"name"`
	Email           rbac.Email       `json:"email"`
	Role            rbac.Name        `json:"role"`
	Expires         xano.Scalar      `json:"expires"`
	UnreadOverrides bool             `json:"unread_overrides"`
	Permissions     []XanoPermission `json:"permissions"`
}

// XanoPermission is one key of a role and a scope. A value that is not understood is given as Xano sent it, and a value
// that is not listed is null.
type XanoPermission struct {
	Permission *rbac.Permission `json:"permission"` // null for a key that the catalog lacks
	Key        xano.Key         `json:"key"`
	Role       *Value           `json:"role"`
	Scope      *Value           `json:"scope"`
	Effective  *Value           `json:"effective"`
	Assumed    bool             `json:"assumed"`
}

func xanoValue(p rbac.Permission, v xano.Value) *Value {
	switch v.Reading {
	case xano.Absent:
		return nil
	case xano.Unrecognized:
		return new(Value(v.Raw))
	default:
		return new(ValueOf(p, v.Levels))
	}
}

func rawValue(numbers xano.Numbers, key xano.Key) *Value {
	if raw, listed := numbers[key]; listed {
		return new(Value(fault.Clip(string(raw))))
	}
	return nil
}

// XanoIdentityOf describes a token: first each permission of the catalog, and then the keys that the catalog lacks.
func XanoIdentityOf(me *xano.Me) (XanoIdentity, error) {
	id := XanoIdentity{me.ID, me.Name, me.Email, me.Role, me.Expires, me.UnreadOverrides, nil}
	for p := range rbac.Permissions() {
		levels, assumed, err := me.Effective(p)
		if err != nil {
			return XanoIdentity{}, err
		}
		id.Permissions = append(id.Permissions, XanoPermission{
			&p, xano.Key(p.Key()), xanoValue(p, me.RolePermissions.Value(p)), xanoValue(p, me.Scope.Value(p)),
			new(ValueOf(p, levels)), assumed,
		})
	}
	for _, key := range me.OtherKeys() {
		other := XanoPermission{Key: key, Role: rawValue(me.RolePermissions, key), Scope: rawValue(me.Scope, key)}
		id.Permissions = append(id.Permissions, other)
	}
	return id, nil
}
