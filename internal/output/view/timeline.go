package view

import (
	"cmp"
	"fmt"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
)

// Timeline lists all that happened, as Log lists revisions.
func Timeline(p *ui.Printer, all []history.Item, empty string) error {
	records := lists.Map(all, record.EventOf)
	return ui.Many(p, records, func(page *ui.Page) {
		list := ui.List{Header: []string{"When", "What"}, Empty: empty}
		for _, h := range records {
			kind := string(h.Kind)
			if h.Kind == backend.RevisionEvent {
				kind += " " + h.Revision.String()
			}
			stamp := ui.Cell{Text: when.UTC(h.Time), Below: []string{kind}, Tone: ui.Dim, Whole: true}
			list.Rows = append(list.Rows, []ui.Cell{stamp, {Text: h.Summary, Below: eventDetails(h)}})
		}
		page.List(list)
	})
}

func eventDetails(h record.Event) (lines []string) {
	by := "by " + cmp.Or(string(h.Actor), "someone who was not recorded")
	switch h.Kind {
	case backend.StartEvent, backend.EndEvent:
		by = fmt.Sprintf("set %s in revision %d", by, *h.Revision)
	case backend.ReviewEvent:
		by = "applied " + by
	default:
	}
	if h.Reason != "" {
		by += `: "` + h.Reason + `"`
	}
	lines = append(lines, by)
	if h.Review == nil {
		return lines
	}
	var kept []rbac.Email
	for _, d := range h.Review.Decisions {
		switch {
		case d.Note != "":
			lines = append(lines, fmt.Sprintf(`%s %s: "%s"`, d.Decision, d.Member, d.Note))
		case d.Decision != signoff.Keep:
			lines = append(lines, fmt.Sprintf("%s %s", d.Decision, d.Member))
		default:
			kept = append(kept, d.Member)
		}
	}
	for _, d := range h.Review.Notes {
		lines = append(lines, fmt.Sprintf(`no decision on %s: "%s"`, d.Member, d.Note))
	}
	if len(kept) > 0 {
		lines = append(lines, "keep "+english.Some(kept, sensitiveNames))
	}
	if len(h.Review.Undecided) > 0 {
		lines = append(lines, "undecided: "+english.Some(h.Review.Undecided, sensitiveNames))
	}
	return lines
}
