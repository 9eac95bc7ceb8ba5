package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/audit/period"
	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/base/when"
	"permctl/internal/explain"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/output/record"
	"permctl/internal/output/ui"
	"permctl/internal/storage/history"
)

// WhoCould prints who was allowed something at any time during a period.
func WhoCould(p *ui.Printer, a period.Answer, countsIndirect bool) error {
	draw := func(page *ui.Page) {
		if first, isLater := a.HistoryBegins(); isLater && first.After(a.End.Time) {
			page.Lead(ui.Warn, "Not known: all of that period lies before the store's history.")
		} else {
			drawPeriod(page, a)
		}
		for _, note := range periodNotes(a) {
			drawNote(page, note)
		}
	}
	if p.ForScripts() {
		defer p.Warn(periodNotes(a)...)
	}
	if countsIndirect {
		return ui.Many(p, lists.Map(a.Holdings, record.IndirectPeriodHolderOf), draw)
	}
	return ui.Many(p, lists.Map(a.Holdings, record.PeriodHolderOf), draw)
}

// periodNotes say what the answer cannot know, or only expects.
func periodNotes(a period.Answer) (notes []string) {
	if first, isLater := a.HistoryBegins(); isLater {
		notes = append(notes,
			"The store's history begins on "+when.UTC(first)+". permctl knows nothing of the time before.")
	}
	if a.End.Time.After(a.Now) {
		notes = append(notes, "The time after "+when.UTC(a.Now)+" is answered from what is planned.")
	}
	if a.HasNamesake {
		notes = append(notes, fmt.Sprintf("Another place called %s was removed, and is not covered. "+
			"To see it too, ask without -w and -t.", a.Place))
	}
	return notes
}

func drawPeriod(page *ui.Page, a period.Answer) {
	members := lists.Distinct(lists.Map(a.Holdings, memberOf))
	count, where := english.Count(len(members), "member"), ""
	if len(members) == 0 {
		count = "Nobody"
	}
	if a.Place != (rbac.PlaceName{}) {
		where = " in " + a.Place.String()
	}
	page.Lead(ui.Plain, fmt.Sprintf("%s could %s%s at some time from %s to %s.",
		count, taskWords(a.Topic), where,
		describeBound(a.Start, a.StartsAtRevision), describeBound(a.End, a.EndsAtRevision)))
	places := lists.Distinct(lists.Map(a.Holdings, func(h period.Holding) rbac.PlaceName { return h.Place }))
	t := periodTable{a, len(places) > 1 || len(places) == 1 && places[0] != a.Place}
	t.drawPartial(page, slices.DeleteFunc(slices.Clone(a.Holdings), a.IsThroughout))
	t.drawThroughout(page, slices.DeleteFunc(slices.Clone(a.Holdings), func(h period.Holding) bool {
		return !a.IsThroughout(h)
	}))
}

// taskWords gives what follows "could": "delete records", or "use Read on Files".
func taskWords(topic rbac.Topic) string {
	if topic.Action != nil {
		return topic.Action.Phrase
	}
	return "use " + explain.GrantName(topic.Grant)
}

// describeBound shows the weekday too, since a period is often given by weekdays.
func describeBound(i history.Instant, isRevision bool) string {
	text := i.Time.UTC().Weekday().String() + " " + when.WithLocal(i.Time)
	switch {
	case !isRevision:
		return text
	case i.Revision == 0:
		return "the store's beginning"
	}
	return fmt.Sprintf("revision %d (%s)", i.Revision, text)
}

type periodTable struct {
	period.Answer
	namesPlaces bool
}

func memberOf(h period.Holding) string {
	if h.IsRemoved {
		return string(h.Member) + " (removed)"
	}
	return string(h.Member)
}

// drawPartial draws the spans of each member. Members with the same spans share them.
func (t periodTable) drawPartial(page *ui.Page, holdings []period.Holding) {
	if len(holdings) == 0 {
		return
	}
	page.Heading("For part of that time")
	spansOf := func(own []period.Holding) []string {
		slices.SortStableFunc(own, func(a, b period.Holding) int {
			return valueOf(a.From).Compare(valueOf(b.From))
		})
		return lists.Map(lists.GroupBy(own, t.spanWords), func(alike []period.Holding) string {
			return english.Capital(strings.TrimPrefix(t.in(alike)+", ", ", ") + t.spanWords(alike[0]))
		})
	}
	allSpans := func(own []period.Holding) string { return fmt.Sprint(spansOf(own)) }
	for _, alike := range lists.GroupBy(lists.GroupBy(holdings, memberOf), allSpans) {
		names := lists.Map(alike, func(own []period.Holding) string { return memberOf(own[0]) })
		page.Say(ui.Warn, english.And(names))
		for _, span := range spansOf(alike[0]) {
			page.Point("  ", ui.Cell{Text: "•", Tone: ui.Dim}, span)
		}
	}
}

func valueOf(i *history.Instant) history.Instant { return *cmp.Or(i, &history.Instant{}) }

func (t periodTable) in(holdings []period.Holding) string {
	if !t.namesPlaces {
		return ""
	}
	return "in " + english.And(lists.Map(holdings, func(h period.Holding) string { return h.Place.String() }))
}

// spanWords says from when to when a member could, what began and ended that, and how long it went on in Xano.
func (t periodTable) spanWords(h period.Holding) string {
	words := []string{"as " + string(h.Role) + waysSuffix(h.Ways)}
	if h.From != nil {
		words = append(words, "from "+describeInstant(*h.From))
	}
	if h.Until != nil {
		words = append(words, "until "+describeInstant(*h.Until))
	} else {
		words = append(words, "to the end of the period")
	}
	text := strings.Join(words, " ") + "."
	if h.Lag == nil {
		return text
	}
	lag := "Still in Xano"
	if h.Lag.Until != nil {
		lag = "In Xano until " + when.UTC(*h.Lag.Until)
	}
	if h.Lag.MayNotHaveReachedXano {
		lag += ", if it was carried over"
	}
	return text + " " + lag + "."
}

func waysSuffix(ways []indirect.Way) string {
	if len(ways) == 0 {
		return ""
	}
	return " (ways: " + wayNames(ways) + ")"
}

func describeInstant(i history.Instant) string {
	if i.IsDate {
		return when.UTC(i.Time) + " (a planned date)"
	}
	return fmt.Sprintf("%s (revision %d)", when.UTC(i.Time), i.Revision)
}

// drawThroughout names those who could for the whole period. Members who could at the same places share a line.
func (t periodTable) drawThroughout(page *ui.Page, holdings []period.Holding) {
	if len(holdings) == 0 {
		return
	}
	if _, isLater := t.HistoryBegins(); isLater {
		page.Heading("From the store's first revision on")
	} else {
		page.Heading("For all of that time")
	}
	for _, alike := range lists.GroupBy(lists.GroupBy(holdings, memberOf), t.in) {
		text := english.And(lists.Map(alike, func(own []period.Holding) string {
			return memberOf(own[0]) + waysSuffix(own[0].Ways)
		}))
		if t.namesPlaces {
			page.Point("  ", ui.Cell{Text: "•", Tone: ui.Dim}, english.Capital(t.in(alike[0]))+": "+text)
		} else {
			page.Say(ui.Plain, text)
		}
	}
}

// Lingerers says who cannot do something here, but still can in Xano. It follows the table of who can.
func Lingerers(p *ui.Printer, found []period.Lingerer, namesPlaces bool) error {
	if len(found) == 0 {
		return nil
	}
	in := func(l period.Lingerer) string {
		if !namesPlaces {
			return ""
		}
		return " in " + english.And(lists.Map(l.Places, rbac.PlaceName.String))
	}
	groups := lists.Map(lists.GroupBy(found, in), func(alike []period.Lingerer) string {
		return english.And(lists.Map(alike, func(l period.Lingerer) rbac.Email { return l.Member })) + in(alike[0])
	})
	note := "Not here, but still in Xano, by the last mark: " + strings.Join(groups, "; ") + "."
	if p.ForScripts() {
		p.Warn(note)
		return nil
	}
	return p.Draw(func(page *ui.Page) {
		page.Continue()
		page.Say(ui.Warn, note)
	})
}
