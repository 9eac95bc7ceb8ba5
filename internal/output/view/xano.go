package view

import (
	"cmp"
	"fmt"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/xano"
)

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

// XanoPermission is one key of a role and a scope. A value that is not
// understood is given as Xano sent it, and one that is not listed as null.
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
		return new(valueOf(p, v.Levels))
	}
}

func rawValue(numbers xano.Numbers, key xano.Key) *Value {
	if raw, listed := numbers[key]; listed {
		return new(Value(fault.Clip(string(raw))))
	}
	return nil
}

// XanoWhoami prints role × scope × effective, for each permission.
func XanoWhoami(p *ui.Printer, me *xano.Me) error {
	record := XanoIdentity{me.ID, me.Name, me.Email, me.Role, me.Expires, me.UnreadOverrides, nil}
	effective := map[rbac.Permission]ui.Cell{}
	for p := range rbac.Permissions() {
		levels, assumed, err := me.Effective(p)
		if err != nil {
			return err
		}
		effective[p] = doubted(levelsCell(p, levels), assumed)
		record.Permissions = append(record.Permissions, XanoPermission{
			&p, xano.Key(p.Key()), xanoValue(p, me.RolePermissions.Value(p)), xanoValue(p, me.Scope.Value(p)),
			new(valueOf(p, levels)), assumed,
		})
	}
	others := ui.List{Header: []string{"Key", "Role", "Scope"}}
	for _, key := range me.OtherKeys() {
		other := XanoPermission{Key: key, Role: rawValue(me.RolePermissions, key), Scope: rawValue(me.Scope, key)}
		record.Permissions = append(record.Permissions, other)
		none := new(Value(unlisted))
		others.Add(string(key), string(*cmp.Or(other.Role, none)), string(*cmp.Or(other.Scope, none)))
	}
	return ui.One(p, record, func(page *ui.Page) {
		page.Heading(fmt.Sprintf("%s has the role %s in Xano", me.Email, me.Role))
		page.Say(ui.Plain, "The token expires: "+cmp.Or(string(me.Expires), "not known"))
		page.Gap()
		rows := byGroup(func(p rbac.Permission) []ui.Cell {
			return []ui.Cell{xanoCell(p, me.RolePermissions.Value(p)), xanoCell(p, me.Scope.Value(p)), effective[p]}
		})
		page.Grid(ui.Grid{Header: []string{"Permission", "Role", "Token scope", "Effective"}, Rows: rows})
		page.Gap()
		page.Say(ui.Dim, levelsLegend)
		page.List(ui.List{Rows: [][]ui.Cell{
			ui.Row(unlisted, "not listed: in a role that grants nothing, and in a scope it limits nothing"),
			ui.Row("?", "not certain: letters are an assumed reading of Xano's number, "+
				"and a bare number is not understood and counts as not granted"),
		}})
		if len(others.Rows) > 0 {
			page.Heading("Keys that permctl does not know, as Xano sent them")
			page.List(others)
		}
		if note := me.OverridesNote(); note != "" {
			drawNote(page, note+".")
		}
	})
}

const unlisted = "·"

func xanoCell(p rbac.Permission, v xano.Value) ui.Cell {
	switch v.Reading {
	case xano.Absent:
		return ui.Cell{Text: unlisted, Tone: ui.Dim}
	case xano.Unrecognized:
		return doubted(ui.Cell{Text: v.Raw}, true)
	default:
		return doubted(levelsCell(p, v.Levels), v.Doubtful())
	}
}

func doubted(cell ui.Cell, doubtful bool) ui.Cell {
	if doubtful {
		return ui.Cell{Text: cell.Text + " ?", Tone: ui.Warn}
	}
	return cell
}

// XanoExplanation prints why a token is allowed something, or not.
func XanoExplanation(p *ui.Printer, e xano.Explanation) error {
	return ui.Many(p, []xano.Explanation{e}, func(page *ui.Page) { drawAnswer(page, e.Explanation, "") })
}
