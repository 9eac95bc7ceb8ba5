package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/explain"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/storage/accessfile"
)

// maxFixes is the largest number of places for which a fix is printed in full.
const maxFixes = 6

// drawFix shows how to allow what is denied, and what else that opens.
func drawFix(page *ui.Page, s *rbac.State, e explain.Explanation, accessFile string) {
	if e.Admission != nil {
		drawAdmission(page, *e.Admission, accessFile)
	}
	if len(e.Fixes) == 0 {
		return
	}
	rows := sideEffects(e, drawFixes(page, s, "To allow it", e.Fixes, accessFile))
	if len(rows) > 0 {
		page.Say(ui.Plain, "That would also open:")
		drawTruncated(page, nil, rows, func(row moveRow) []ui.Cell { return ui.Row(row.where, row.what) })
	}
	if warning := sensitivityWarning(e.Fixes, accessFile); warning != "" {
		page.Say(ui.Plain, warning)
	}
}

// drawShortFix is drawFix in fewer lines. The notes share a line with its first words.
func drawShortFix(page *ui.Page, s *rbac.State, e explain.Explanation, notes []string, accessFile string) {
	shown := drawFixes(page, s, strings.Join(append(notes, "To allow it"), " "), e.Fixes, accessFile)
	after := strings.TrimSpace(sideEffectsInBrief(e, shown) + " " + sensitivityWarning(e.Fixes, accessFile))
	if after != "" {
		page.Say(ui.Plain, after)
	}
}

func sensitivityWarning(fixes []*rbac.Fix, accessFile string) string {
	switch sensitive := slices.DeleteFunc(slices.Clone(fixes), func(f *rbac.Fix) bool { return !f.IsSensitive() }); {
	case len(sensitive) == 0:
		return ""
	case accessFile == "" && slices.ContainsFunc(sensitive, func(f *rbac.Fix) bool { return f.Until.IsZero() }):
		return "This is sensitive access: add --for 4h to have it end by itself."
	}
	return "This is sensitive access."
}

// drawAdmission shows how to let in someone who has not started, or whose end has passed.
func drawAdmission(page *ui.Page, a explain.Admission, accessFile string) {
	switch {
	case accessFile != "" && a.HasEnded:
		page.Say(ui.Plain, "To bring them back, give them until: never, or a later date, in "+accessFile+".")
	case accessFile != "":
		page.Say(ui.Plain, "To let them in sooner, give them an earlier starting date in "+accessFile+".")
	case a.HasEnded:
		page.Say(ui.Plain, "To bring them back for good (add --until to give them a new end):")
		page.Commands(a.Command)
	default:
		page.Say(ui.Plain, "To let them in now:")
		page.Commands(a.Command)
	}
}

// drawFixes shows commands or, if the team is kept in an access file, the lines to put there.
// It returns the fixes that it showed.
func drawFixes(page *ui.Page, s *rbac.State, purpose string, fixes []*rbac.Fix, accessFile string) []*rbac.Fix {
	shown := fixes
	if !page.Verbose() {
		shown = fixes[:min(len(fixes), maxFixes)]
	}
	if accessFile != "" {
		page.Say(ui.Plain, purpose+", merge these lines into "+accessFile+":")
		drawYAML(page, accessfile.ExportFix(s, shown[0].Member, shown))
	} else {
		page.Say(ui.Plain, purpose+":")
		page.Commands(slices.Concat(lists.Map(shown, cmdline.Fix)...)...)
	}
	if rest := len(fixes) - len(shown); rest > 0 {
		more := english.Count(rest, "more place")
		page.Say(ui.Plain, fmt.Sprintf("The same goes for %s; --verbose shows them all.", more))
	}
	return shown
}

// beyondTheQuestion returns what some fixes give beyond what was asked for, and the workspaces that they open.
func beyondTheQuestion(e explain.Explanation, fixes []*rbac.Fix) (extra []rbac.Difference, whole []rbac.PlaceName) {
	for _, fix := range fixes {
		gains := movesOf(fix.Opens(), func(d rbac.Difference) rbac.Levels { return d.Right &^ d.Left })
		whole = append(whole, workspacesEnteredOrLeft(gains)...)
		for _, d := range gains {
			first, last := fix.Steps[0].Place, fix.Steps[len(fix.Steps)-1].Place
			if d.Place == last || d.Place.Tenant == nil && first.Tenant == nil {
				d.Right &^= missingLevels(e.Decision, d.Permission)
			}
			if d.Right != rbac.None {
				extra = append(extra, d)
			}
		}
	}
	return extra, lists.Distinct(whole)
}

// sideEffects lists what some fixes give beyond what was asked for. What is sensitive comes first.
func sideEffects(e explain.Explanation, fixes []*rbac.Fix) []moveRow {
	extra, whole := beyondTheQuestion(e, fixes)
	if len(extra) == 0 {
		return nil
	}
	slices.SortStableFunc(extra, func(a, b rbac.Difference) int {
		rank := func(d rbac.Difference) rbac.Levels { return min(d.Right&d.Permission.Sensitive(), 1) }
		return cmp.Compare(rank(b), rank(a))
	})
	return moveRows(extra, whole, "the workspace as a whole", true)
}

// sideEffectsInBrief is sideEffects in a sentence. It names every sensitive permission, and counts the others.
func sideEffectsInBrief(e explain.Explanation, fixes []*rbac.Fix) string {
	extra, whole := beyondTheQuestion(e, fixes)
	if len(extra) == 0 {
		return ""
	}
	name := func(d rbac.Difference) string { return d.Permission.String() }
	sensitive := lists.Distinct(lists.Map(slices.DeleteFunc(slices.Clone(extra), func(d rbac.Difference) bool {
		return !isSensitiveMove(d)
	}), name))
	if len(whole) > 0 && len(sensitive) == 0 {
		return "That opens all of " + somePlaces(whole) + "."
	} else if len(whole) > 0 {
		return "That opens all of " + somePlaces(whole) + ", with " + english.And(sensitive) + "."
	}
	names := lists.Distinct(append(sensitive, lists.Map(extra, name)...))
	places := lists.Distinct(lists.Map(extra, func(d rbac.Difference) rbac.PlaceName { return d.Place.Name() }))
	what := english.Some(names, max(len(sensitive), fewNames))
	return fmt.Sprintf("That also gives %s in %s.", what, somePlaces(places))
}

// missingLevels returns the levels of a permission that a decision found missing.
func missingLevels(d rbac.Decision, p rbac.Permission) (levels rbac.Levels) {
	if asked := d.Topic.MainGrant(); asked.Permission == p {
		levels = asked.Level // the decision may have checked a different level in its place
	}
	for _, c := range d.Checks {
		if !c.OK && c.OnGrant() && c.Grant.Permission == p {
			levels |= c.Grant.Level
		}
	}
	return levels
}
