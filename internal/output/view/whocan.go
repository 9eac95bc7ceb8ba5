package view

import (
	"crypto/sha256"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
)

// WhoCan prints who is allowed one thing at each of some places.
func WhoCan(p *ui.Printer, s *rbac.State, questions []rbac.Question) error {
	return holderTable[record.Holder]{
		members: s.Members(), column: "Granted by",
		find: func(q rbac.Question) (record.Holder, bool) {
			if !s.Allows(q) {
				return record.Holder{}, false
			}
			return record.HolderOf(s, q, s.AnswerChanges(q)), true
		},
		describe: func(h record.Holder, isShared bool) (record.Holder, string) { return h, grantedBy(s, h, isShared) },
	}.print(p, questions)
}

// grantedBy says where a holder's yes comes from, as explain does. A table that several places share names no place.
func grantedBy(s *rbac.State, h record.Holder, isShared bool) string {
	switch source := h.SpecificSource; {
	case source == rbac.FromTenantRole:
		place, _ := s.Place(h.PlaceName) // the holder was found there
		return "tenant role " + string(s.Standing(s.FindMember(h.Member), place).TenantRole.Name)
	case source == rbac.FromTenantOverride && isShared:
		return "the override on each tenant"
	case source == rbac.FromTenantOverride:
		return "the override on tenant " + string(h.Tenant)
	case source == rbac.FromWorkspaceOverride && isShared:
		return "the override on each workspace"
	case source == rbac.FromWorkspaceOverride:
		return "the override on " + string(h.Workspace)
	}
	return "role " + string(h.Role)
}

// WhoCanIndirectly prints who is allowed something at each of some places, counting indirect ways too.
func WhoCanIndirectly(p *ui.Printer, s *rbac.State, questions []rbac.Question) error {
	defer IndirectCaveats(p, s, questions...)
	return holderTable[record.IndirectHolder]{
		members: s.Members(), column: "Ways",
		find: func(q rbac.Question) (record.IndirectHolder, bool) {
			ways := indirect.Ways(s, q)
			if len(ways) == 0 {
				return record.IndirectHolder{}, false
			}
			holder := record.HolderOf(s, q, indirect.AnswerChanges(s, q))
			return record.IndirectHolder{Holder: holder, Ways: ways}, true
		},
		describe: func(h record.IndirectHolder, _ bool) (record.Holder, string) { return h.Holder, wayNames(h.Ways) },
	}.print(p, questions)
}

// holderTable finds and prints the members for whom an answer is yes, as records of type T.
type holderTable[T any] struct {
	members  []*rbac.Member
	column   string // the heading of the column that describe fills
	find     func(rbac.Question) (T, bool)
	describe func(found T, isShared bool) (_ record.Holder, how string)
}

// holdersAt asks the question for each member, and returns a record for each member who is allowed.
func (h holderTable[T]) holdersAt(q rbac.Question) (records []T) {
	for _, q.Member = range h.members {
		if found, allowed := h.find(q); allowed {
			records = append(records, found)
		}
	}
	return records
}

// print prints the holders. In the tables for people, places with the same holders share a table.
func (h holderTable[T]) print(p *ui.Printer, questions []rbac.Question) error {
	each := func(yield func(T) bool) {
		for _, q := range questions {
			for _, found := range h.holdersAt(q) {
				if !yield(found) {
					return
				}
			}
		}
	}
	return ui.Stream(p, each, func(page *ui.Page) {
		if len(questions) == 1 {
			h.draw(page, questions)
			return
		}
		for _, alike := range lists.GroupBy(questions, h.digest) {
			places := lists.Map(alike, func(q rbac.Question) string { return q.Place.Name().String() })
			page.Heading("In " + english.And(places))
			h.draw(page, alike)
		}
	})
}

// digest hashes the holders at a place, so that places with the same holders can be grouped.
func (h holderTable[T]) digest(q rbac.Question) [sha256.Size]byte {
	var text []byte
	for _, found := range h.holdersAt(q) {
		holder, how := h.describe(found, true)
		text = append(append(text, holder.Member...), withUntil(how, holder.Until)...)
	}
	return sha256.Sum256(text)
}

// draw writes the table of some places that have the same holders. Where long emails leave no room for the last
// column, its text heads the members who share it.
func (h holderTable[T]) draw(page *ui.Page, alike []rbac.Question) {
	list := ui.List{Header: []string{"Member", "Role", h.column}, Empty: "Nobody can."}
	for _, found := range h.holdersAt(alike[0]) {
		holder, how := h.describe(found, len(alike) > 1)
		row := ui.Row(string(holder.Member), string(holder.Role), withUntil(how, holder.Until))
		row[1].Whole = true
		list.Rows = append(list.Rows, row)
	}
	if len(list.Rows) == 0 || page.Fits(list) {
		page.List(list)
	} else {
		for _, rows := range lists.GroupBy(list.Rows, func(row []ui.Cell) string { return row[2].Text }) {
			page.Say(ui.Dim, h.column+": "+rows[0][2].Text)
			page.List(ui.List{Rows: lists.Map(rows, func(row []ui.Cell) []ui.Cell { return row[:2] }), Stack: true})
		}
	}
	if len(list.Rows) > 0 {
		page.Gap()
		page.Say(ui.Dim, english.Count(len(list.Rows), "member")+" can.")
	}
}
