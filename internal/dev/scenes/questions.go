package scenes

import (
	"slices"

	"permctl/internal/base/lists"
	"permctl/internal/dev/teamtest"
	"permctl/internal/explain"
	"permctl/internal/explain/ticket"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
	"permctl/internal/output/view"
)

// Can asks one question in shop.
func Can(ref rbac.MemberRef, topic string) Scene {
	return func(s *Story, p *ui.Printer) error {
		return view.Can(p, s.Now(), s.question(ref, topic, Shop))
	}
}

// CanIndirectly asks one question in shop, and counts the indirect ways too.
func CanIndirectly(ref rbac.MemberRef, topic string) Scene {
	return func(s *Story, p *ui.Printer) error {
		return view.CanIndirectly(p, s.Now(), s.question(ref, topic, Shop))
	}
}

func (s *Story) batch() []rbac.Question {
	return []rbac.Question{
		s.question("contractor", "record.edit", Shop),
		s.question("dev", "workspace.enter", Payroll),
		s.question("owner", "record.edit", Acme),
	}
}

// Answers answers a batch of three questions.
func Answers(s *Story, p *ui.Printer) error {
	return view.Answers(p, lists.Map(s.batch(), s.Now().Answer))
}

// IndirectAnswers answers the same batch, and counts the indirect ways too.
func IndirectAnswers(s *Story, p *ui.Printer) error {
	answer := func(q rbac.Question) indirect.Answer { return indirect.Ask(s.Now(), q) }
	return view.IndirectAnswers(p, lists.Map(s.batch(), answer))
}

// Why is what explain is asked.
type Why struct {
	Member     rbac.MemberRef
	Topic      string
	Place      rbac.PlaceName
	AccessFile string

	Indirect, Brief, Verbose bool
}

// Scene explains the answer.
func (w Why) Scene(s *Story, p *ui.Printer) error {
	topics, depth, err := explain.ParseTopics(w.Topic)
	if err != nil {
		return err
	}
	v := s.explanations()
	v.AccessFile, p.Verbose = w.AccessFile, w.Verbose
	if err := v.Ask(s.member(w.Member), rbac.Ask{PlaceName: w.Place}, topics, depth); err != nil {
		return err
	}
	switch {
	case w.Indirect:
		return v.PrintIndirect(p)
	case w.Brief:
		return v.PrintReply(p)
	}
	return v.Print(p)
}

// TicketFrom reads a member's ticket, and answers it.
func TicketFrom(ref rbac.MemberRef, text string) Scene {
	return func(s *Story, p *ui.Printer) error {
		v := s.explanations()
		answer := view.TicketAnswer{Ticket: teamtest.Must(ticket.Read(text, v.State, rbac.Ask{}))(s.t)}
		for _, reading := range answer.Readings {
			v.Rows = teamtest.Must(reading.Rows(v.State, s.member(ref)))(s.t)
			v.IsGuess, v.NamesWorkspace = true, reading.NamesWorkspace()
			answer.Answers = append(answer.Answers, view.ReadingAnswer{Reading: reading, Answer: v})
		}
		return answer.Print(p)
	}
}

// WhoCan lists the members who are allowed something at a place.
func WhoCan(topic string, place rbac.PlaceName) Scene {
	return func(s *Story, p *ui.Printer) error {
		return view.WhoCan(p, s.Now(), teamtest.Must(s.Now().OpenQuestions(s.ask("", topic, place)))(s.t))
	}
}

// WhoCanIndirectly lists the members who have any way to edit a record in shop.
func WhoCanIndirectly(s *Story, p *ui.Printer) error {
	return view.WhoCanIndirectly(p, s.Now(), teamtest.Must(s.Now().OpenQuestions(s.ask("", "record.edit", Shop)))(s.t))
}

// RoleMatrix shows the permissions of three roles.
func RoleMatrix(s *Story, p *ui.Printer) error {
	roles := []*rbac.Role{s.role("Developer"), s.role("Support"), s.role("Release Bot")}
	return view.RoleMatrix(p, roles, record.MatrixFilter{})
}

// TeamMatrix shows every member in some workspaces, or in all of them, with the given layout and filters.
func TeamMatrix(m view.Matrix, workspaces ...rbac.Name) Scene {
	return func(s *Story, p *ui.Printer) error {
		m.State, m.Members, m.Places = s.Now(), s.Now().Members(), nil
		for _, w := range m.State.Workspaces() {
			if len(workspaces) == 0 || slices.Contains(workspaces, w.Name) {
				m.Places = append(m.Places, rbac.Place{Workspace: w})
			}
		}
		return m.Print(p)
	}
}

// Matrix shows the access of some members at some places.
func Matrix(via rbac.Via, members []rbac.MemberRef, places ...rbac.PlaceName) Scene {
	return func(s *Story, p *ui.Printer) error {
		m := view.Matrix{State: s.Now(), Members: lists.Map(members, s.member), Via: via}
		for _, name := range places {
			m.Places = append(m.Places, teamtest.Must(m.State.Place(name))(s.t))
		}
		return m.Print(p)
	}
}
