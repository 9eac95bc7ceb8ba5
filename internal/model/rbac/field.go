package rbac

import (
	"slices"
	"strconv"
)

// Field names one value of a thing: one of the constants, the JSON name of a
// setting, or a permission's name. The names are part of the store's format.
type Field string

// The fields that code refers to.
const (
	FieldName        Field = "name"
	FieldEmail       Field = "email"
	FieldRole        Field = "role"
	FieldDeployment  Field = "deployment"
	FieldDescription Field = "description"
	FieldXanoID      Field = "xano_id"
)

// Field returns the field that holds the permission in a role or an override.
func (p Permission) Field() Field { return Field(p.String()) }

// field is one value of a record, with a function that sets it.
// Each record lists its fields once, for both Diff and Revert. A nil record has none.
type field struct {
	name     Field
	recorded Recorded
	set      func(Recorded) error
}

func (i *Instance) fields() []field {
	return []field{
		textField(FieldDeployment, &i.Deployment),
		numberField("tenant_slots", &i.TenantSlots),
		numberField("tier3_slots", &i.Tier3Slots),
		numberField("clusters", &i.Clusters),
	}
}

func (w *Workspace) fields() []field {
	if w == nil {
		return nil
	}
	return []field{
		textField(FieldName, &w.Name),
		boolField("marketplace", &w.Marketplace),
		parsedField(FieldXanoID, &w.XanoID, w.XanoID.String(), ParseXanoID),
	}
}

func (t *Tenant) fields() []field {
	if t == nil {
		return nil
	}
	return []field{
		textField(FieldName, &t.Name),
		numberField("tier", &t.Tier),
		boolField("rbac", &t.RBAC),
		textField("proxy_url", &t.ProxyURL),
		boolField("active", &t.Active),
	}
}

func (r *Role) fields() []field {
	if r == nil {
		return nil
	}
	fields := []field{textField(FieldName, &r.Name), textField(FieldDescription, &r.Description)}
	for p := range Permissions() {
		fields = append(fields, parsedField(p.Field(), &r.Values[p], p.Format(r.Values[p]), p.ParseValue))
	}
	return fields
}

func (m *Member) fields(s *Team) []field {
	if m == nil {
		return nil
	}
	return []field{
		textField(FieldEmail, &m.Email),
		textField(FieldName, &m.Name),
		{FieldRole, s.RecordRole(m.Role), func(c Recorded) error { m.Role = c.Role; return nil }},
	}
}

// Recorded returns what the history would have for a field of the instance, a workspace, a tenant or a role.
func (s *Team) Recorded(a Address) Recorded {
	var fields []field
	switch a.Kind {
	case KindInstance:
		fields = new(s.Instance).fields()
	case KindWorkspace:
		fields = s.workspaces.get(a.Subject).fields()
	case KindTenant:
		fields = s.tenants.get(a.Subject).fields()
	default:
		fields = s.roles.get(a.Subject).fields()
	}
	if i := slices.IndexFunc(fields, func(f field) bool { return f.name == a.Field }); i >= 0 {
		return fields[i].recorded
	}
	return Recorded{}
}

// RecordRole returns a role as one side of a change. For 0, that side is not set.
func (s *Team) RecordRole(id ID) Recorded {
	if r := s.roles.get(id); r != nil {
		return Recorded{Set: true, Text: string(r.Name), Role: id}
	}
	return Recorded{}
}

func (o *Overrides) recorded(p Permission) Recorded {
	if levels, ok := o.Get(p); ok {
		return Recorded{Set: true, Text: p.Format(levels)}
	}
	return Recorded{}
}

func parsedField[T any](name Field, value *T, text string, parse func(string) (T, error)) field {
	return field{name, Recorded{Set: true, Text: text}, func(c Recorded) (err error) {
		*value, err = parse(c.Text)
		return err
	}}
}

func textField[T ~string](name Field, value *T) field {
	return parsedField(name, value, string(*value), func(text string) (T, error) { return T(text), nil })
}

func boolField(name Field, value *bool) field {
	return parsedField(name, value, strconv.FormatBool(*value), strconv.ParseBool)
}

func numberField[T ~int](name Field, value *T) field {
	return parsedField(name, value, strconv.Itoa(int(*value)), func(text string) (T, error) {
		n, err := strconv.Atoi(text)
		return T(n), err
	})
}
