package e2e

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
)

// TestPrintedCommandsDoWhatTheySayAndLiftNoOtherLimit runs the commands that lint, explain and a write's report print,
// on random teams with dates and freezes.
func TestPrintedCommandsDoWhatTheySayAndLiftNoOtherLimit(t *testing.T) {
	for _, backend := range []string{"sqlite", "postgres", "server"} {
		t.Run(backend, func(t *testing.T) {
			seeds, rounds := 3, 12
			if backend == "sqlite" {
				seeds = 6
			} else {
				teamtest.Slow(t)
			}
			if testing.Short() {
				rounds = 1
			}
			ran := map[string]int{}
			teamtest.Seeds(t, seeds, func(t *testing.T, g teamtest.Generator) {
				team := newLimitedTeam(t, g, backend)
				team.ran = ran
				for range rounds {
					team.followReport()
					team.followLint()
					team.followExplain()
					team.followClosing()
				}
			})
			t.Log(ran)
			for _, source := range []string{"report", "lint", "fix", "closing"} {
				if ran[source] < seeds && !testing.Short() {
					t.Errorf("only %d commands came from a %s", ran[source], source)
				}
			}
		})
	}
}

// followLint runs the fix of one finding, which must end that finding.
func (team *limitedTeam) followLint() {
	type finding struct {
		Rule, Subject, Text string
		Fix                 [][]string
	}
	lint := func() []finding { return decode[[]finding](team.t, team.run("lint", "-o", "json").out) }
	findings := slices.DeleteFunc(lint(), func(f finding) bool { return len(f.Fix) == 0 })
	if len(findings) == 0 {
		return
	}
	f := teamtest.Pick(team.g, findings...)
	before, after := team.follow("lint", f.Fix...)
	team.checkLimitsHold(before, after, nil)
	if slices.ContainsFunc(lint(), func(other finding) bool { return other.Subject == f.Subject && other.Text == f.Text }) {
		team.fail("the fix leaves %+v", f)
	}
}

// followExplain runs the fix of a denial, which must allow it. It may lift a limit only on the levels that it names.
func (team *limitedTeam) followExplain() {
	ask := team.question("record.edit", "record.add", "record.delete", "record.view", "export")
	fix := decode[[]struct{ Fix [][]string }](team.t, team.run(append([]string{"explain", "-o", "json"}, ask...)...).out)[0].Fix
	if len(fix) == 0 {
		return
	}
	before, after := team.follow("fix", fix...)
	var named []rbac.Setting
	for _, word := range slices.Concat(fix...) {
		if setting, err := rbac.ParseSetting(word); err == nil {
			named = append(named, setting)
		}
	}
	team.checkLimitsHold(before, after, named)
	if team.run(append([]string{"can"}, ask...)...).code != 0 {
		team.fail("%q is still denied", ask)
	}
}

// followClosing runs the commands that close the ways to a task, which must leave no way open.
func (team *limitedTeam) followClosing() {
	ask := append(team.question("record.view", "record.edit", "record.delete"), "--indirect")
	r := decode[[]struct {
		Close [][]string
		Notes []string
	}](team.t, team.run(append([]string{"explain", "-o", "json"}, ask...)...).out)[0]
	advisesUndoOfLimit := regexp.MustCompile(`temporary (\S+-=\S+|\S+=none|\S+=off|.*role Suspended) lasts.*with undo`)
	if notes := strings.Join(r.Notes, "\n"); advisesUndoOfLimit.MatchString(notes) {
		team.fail("%q advises to lift a limit: %s", ask, notes)
	}
	if len(r.Close) == 0 {
		return
	}
	before, after := team.follow("closing", r.Close...)
	team.checkLimitsHold(before, after, nil)
	if team.run(append([]string{"can"}, ask...)...).code != 1 {
		team.fail("%q still has a way", ask)
	}
}

// followReport makes a write, and runs the commands in its report that bring a limit back or that set a limit.
func (team *limitedTeam) followReport() {
	start := team.load()
	report := team.try(teamtest.Pick(team.g, team.limit(), team.change(), team.change())...)
	written, bringsBack := team.load(), false
	printed := regexp.MustCompile(`(?s)(To\s+(?:bring|set|freeze|shut|reach)\s[^:]*):\n +permctl ([^\n]*)`)
	for _, found := range printed.FindAllStringSubmatch(strings.ReplaceAll(report, "\\\n", ""), -1) {
		before, after := team.follow("report", strings.Fields(found[2]))
		if strings.HasPrefix(found[2], "undo") { // which takes back the write that any other command would build on
			team.checkLimitsHold(start, after, nil)
			return
		}
		team.checkLimitsHold(before, after, nil)
		bringsBack = bringsBack || strings.Contains(found[1], "back")
		written = after
	}
	if bringsBack {
		team.checkLimitsHoldWhereWritten(start, written)
	}
}

// checkLimitsHold fails if a member gets, at any time, something that a limit kept from them at its place or in a tenant
// of that place. It allows the levels that some settings name.
func (team *limitedTeam) checkLimitsHold(before, after *rbac.Stored, named []rbac.Setting) {
	team.t.Helper()
	team.compareLimits(before, after, func(limit rbac.Temporary, place rbac.PlaceID) (allowed rbac.Levels) {
		if place != limit.Place && (limit.Place.Tenant != 0 || place.Workspace != limit.Place.Workspace) {
			return limit.Permission.Full()
		}
		for _, setting := range named {
			if setting.Covers(limit.Permission) {
				allowed |= setting.Levels
			}
		}
		return allowed
	})
}

// checkLimitsHoldWhereWritten is checkLimitsHold without the tenants of a workspace that has a limit.
func (team *limitedTeam) checkLimitsHoldWhereWritten(before, after *rbac.Stored) {
	team.t.Helper()
	team.compareLimits(before, after, func(limit rbac.Temporary, place rbac.PlaceID) rbac.Levels {
		if place != limit.Place {
			return limit.Permission.Full()
		}
		return rbac.None
	})
}

func (team *limitedTeam) compareLimits(before, after *rbac.Stored, mayGain func(rbac.Temporary, rbac.PlaceID) rbac.Levels) {
	team.t.Helper()
	now := after.Time.Add(time.Second)
	for _, old := range before.WithTemporary() {
		m := after.MemberByID(old.ID)
		for _, period := range rbac.Periods(now, old, m) {
			at := period.Start(now)
			was, is := before.MemberAt(old, at), after.MemberAt(m, at)
			if was.Role == rbac.Suspended && is.Role != rbac.Suspended {
				team.fail("%s is no longer Suspended at %s", m.Email, at)
			}
			for _, limit := range old.TemporaryInForce(at) {
				for _, place := range before.Places() {
					had, has := before.WithoutMembers().Standing(was, place), after.WithoutMembers().Standing(is, after.PlaceByID(place.ID()))
					gained := has.Granted(limit.Permission).Levels &^ had.Granted(limit.Permission).Levels
					if gained &= before.Takes(old, limit) &^ mayGain(limit, place.ID()); gained != rbac.None {
						team.fail("%s gets %s past %s in %s at %s", m.Email, gained.Letters(), limit.Setting(), place.Name(), at)
					}
				}
			}
		}
	}
}
