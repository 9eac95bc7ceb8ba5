package view

import (
	"crypto/sha256"
	"time"

	"permctl/internal/english"
	"permctl/internal/lists"
	"permctl/internal/rbac"
	"permctl/internal/ui"
)

// Holder is a member who is allowed something at a place.
type Holder struct {
	Member rbac.Email  `json:"member"`
	Role   rbac.Name   `json:"role"`
	Source rbac.Source `json:"source"` // of the question's main grant
	rbac.PlaceName
	Until *time.Time `json:"until"` // when the answer turns to no by itself

	SpecificSource rbac.Source `json:"specific_source"` // the most specific among all the grants that it needs
}

// holders lists those of the members for whom the answer to an open question is yes.
func holders(s *rbac.State, members []*rbac.Member, q rbac.Question) (records []Holder) {
	for _, q.Member = range members {
		if s.Allows(q) {
			standing := s.Standing(q.Member, q.Topic.Narrow(q.Place))
			main := standing.Granted(q.Topic.MainGrant().Permission).Source
			records = append(records,
				Holder{q.Member.Email, standing.Role.Name, main, q.Place.Name(), s.Turns(q), s.SpecificSource(q)})
		}
	}
	return records
}

// WhoCan prints who is allowed one thing at each of some places. For people, the places that agree share a table.
func WhoCan(p *ui.Printer, s *rbac.State, questions []rbac.Question) error {
	members := s.Members()
	each := func(yield func(Holder) bool) {
		for _, q := range questions {
			for _, h := range holders(s, members, q) {
				if !yield(h) {
					return
				}
			}
		}
	}
	return ui.Stream(p, each, func(page *ui.Page) {
		if len(questions) == 1 {
			drawHolders(page, holders(s, members, questions[0]))
			return
		}
		for _, alike := range lists.GroupBy(questions, func(q rbac.Question) [sha256.Size]byte { return digest(holders(s, members, q)) }) {
			page.Heading("In " + english.And(lists.Map(alike, func(q rbac.Question) string { return q.Place.Name().String() })))
			drawHolders(page, holders(s, members, alike[0]))
		}
	})
}

// digest is the same for the same holders at another place.
func digest(records []Holder) [sha256.Size]byte {
	var text []byte
	for _, h := range records {
		text = append(append(text, h.Member...), byte(h.SpecificSource))
		text = append(text, withUntil("", h.Until)...)
	}
	return sha256.Sum256(text)
}

func drawHolders(page *ui.Page, records []Holder) {
	list := ui.List{Header: []string{"Member", "Role", "Granted by"}, Empty: "Nobody can."}
	for _, h := range records {
		list.Add(string(h.Member), string(h.Role), withUntil(sourceWords(h.SpecificSource), h.Until))
	}
	page.List(list)
	if len(records) > 0 {
		page.Gap()
		page.Say(ui.Dim, english.Count(len(records), "member")+" can.")
	}
}
