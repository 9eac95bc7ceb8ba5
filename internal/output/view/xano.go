package view

import (
	"cmp"
	"fmt"

	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
	"permctl/internal/xano"
)

// XanoWhoami prints, for each permission, what the role gives, what the token's scope gives, and what takes effect.
func XanoWhoami(p *ui.Printer, me *xano.Me) error {
	id, err := record.XanoIdentityOf(me)
	if err != nil {
		return err
	}
	effective, others := map[rbac.Permission]ui.Cell{}, ui.List{Header: []string{"Key", "Role", "Scope"}}
	for _, entry := range id.Permissions {
		if entry.Permission == nil {
			none := new(record.Value(unlisted))
			others.Add(string(entry.Key), string(*cmp.Or(entry.Role, none)), string(*cmp.Or(entry.Scope, none)))
			continue
		}
		levels, assumed, err := me.Effective(*entry.Permission)
		if err != nil {
			return err
		}
		effective[*entry.Permission] = markUncertain(levelsCell(*entry.Permission, levels), assumed)
	}
	return ui.One(p, id, func(page *ui.Page) {
		page.Heading(fmt.Sprintf("%s has the role %s in Xano", me.Email, me.Role))
		if me.ExpiredOn.IsZero() {
			page.Say(ui.Plain, "The token expires: "+cmp.Or(string(me.Expires), "not known"))
		} else {
			page.Say(ui.Warn, "The token expired on "+when.UTC(me.ExpiredOn)+", so it allows nothing.")
		}
		if workspace := me.Binding.String(); workspace != "" {
			page.Say(ui.Warn, "The token is bound to "+workspace+".")
		}
		page.Gap()
		rows := permissionRows(func(p rbac.Permission) []ui.Cell {
			return []ui.Cell{xanoCell(p, me.RolePermissions.Value(p)), xanoCell(p, me.Scope.Value(p)), effective[p]}
		})
		page.Grid(ui.Grid{Header: []string{"Permission", "Role", "Token scope", "Effective"}, Rows: rows})
		page.Gap()
		page.Say(ui.Dim, levelsLegend)
		page.List(ui.List{Rows: [][]ui.Cell{
			ui.Row(unlisted, "not listed: in a role that grants nothing, and in a scope it is read as no limit"),
			ui.Row("?", "not certain: letters are an assumed reading of Xano's number or of a missing scope, "+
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
		return markUncertain(ui.Cell{Text: v.Raw}, true)
	default:
		return markUncertain(levelsCell(p, v.Levels), v.Doubtful())
	}
}

func markUncertain(cell ui.Cell, doubtful bool) ui.Cell {
	if doubtful {
		return ui.Cell{Text: cell.Text + " ?", Tone: ui.Warn}
	}
	return cell
}

// XanoExplanation prints why a token is allowed something, or not.
func XanoExplanation(p *ui.Printer, e xano.Explanation) error {
	return ui.Many(p, []xano.Explanation{e}, func(page *ui.Page) { drawAnswer(page, e.Explanation, "") })
}
