// Package lint finds access that is allowed by the model but probably not meant.
package lint

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// Severity says how much a finding matters.
type Severity string

// The severities. Never is above them all, as a threshold that nothing reaches.
const (
	Info    Severity = "info"
	Warning Severity = "warning"
	Error   Severity = "error"
	Never   Severity = "never"
)

// Severities lists the thresholds from the lowest.
func Severities() []Severity { return []Severity{Info, Warning, Error, Never} }

// ParseSeverity reads a threshold.
func ParseSeverity(text string) (Severity, error) {
	return rbac.ParseChoice("severity", text, Severities()...)
}

// Rule names a kind of finding.
type Rule string

// Finding is a possible mistake that a rule found.
type Finding struct {
	Rule     Rule            `json:"rule"`
	Severity Severity        `json:"severity"`
	Subject  string          `json:"subject"` // a member's email or a role's name
	Text     string          `json:"text"`
	Fix      []fault.Command `json:"fix"`
	Edit     edit.Edit       `json:"-"` // what the fix does, or nil
	See      fault.Command   `json:"-"` // a command that explains the finding, or nil
}

// RestrictionBypassed is the only rule that never fails a job. It finds something in most teams, and would break the
// jobs that were written before the rule existed.
const RestrictionBypassed Rule = "restriction-bypassed"

// Fails reports whether the finding fails a job with a threshold.
func (f Finding) Fails(threshold Severity) bool {
	reachesThreshold := slices.Index(Severities(), f.Severity) >= slices.Index(Severities(), threshold)
	return f.Rule != RestrictionBypassed && reachesThreshold
}

var rules = [...]struct {
	name     Rule
	severity Severity
	find     func(*linter)
}{
	{"no-admin", Error, (*linter).noAdmin},
	{"cluster-secrets", Error, (*linter).clusterSecrets},
	{"standalone-secrets", Warning, (*linter).standaloneSecrets},
	{"unrestricted-role", Warning, (*linter).unrestrictedRole},
	{"export-reveals-env", Warning, (*linter).exportRevealsEnv},
	{"debug-writes-live", Warning, (*linter).debugWritesLive},
	{"write-without-read", Warning, (*linter).writeWithoutRead},
	{"single-admin", Info, (*linter).singleAdmin},
	{"unused-role", Info, (*linter).unusedRole},
	{"redundant-override", Info, (*linter).redundantOverride},
	{"inert-override", Info, (*linter).inertOverride},
	{RestrictionBypassed, Info, (*linter).restrictionBypassed},
}

// Rules lists the rules, from the gravest.
func Rules() []Rule {
	names := make([]Rule, len(rules))
	for i, r := range rules {
		names[i] = r.name
	}
	return names
}

// Skip leaves out a rule or, if it has a subject, that subject's findings under it.
type Skip struct {
	Rule    Rule
	Subject string
}

// ParseSkip reads RULE or RULE:SUBJECT.
func ParseSkip(text string) (Skip, error) {
	name, subject, hasSubject := strings.Cut(text, ":")
	if hasSubject && subject == "" {
		return Skip{}, fault.Invalidf("%q has no subject after the colon", text).
			WithHint("Name a member or a role, or drop the colon.")
	}
	rule, err := rbac.ParseChoice("rule", name, Rules()...)
	if err != nil {
		return Skip{}, fault.From(err).OrSee("lint", "--help")
	}
	return Skip{rule, subject}, nil
}

// Run lints a whole team by its regular roles and lasting values: a temporary value is deliberate, and ends by itself.
// A skip whose subject is no member or role is an error.
func Run(stored *rbac.Stored, skips []Skip) ([]Finding, error) { return RunIn(stored, nil, skips) }

// RunIn is Run, but if some workspaces are given, it passes over members' overrides and tenant roles in all the others.
func RunIn(stored *rbac.Stored, workspaces []*rbac.Workspace, skips []Skip) ([]Finding, error) {
	s := stored.Regular()
	l := &linter{State: s, stored: stored, members: s.Members(), skipped: map[Skip]bool{}}
	if len(workspaces) > 0 {
		l.members = lists.Map(l.members, func(m *rbac.Member) *rbac.Member {
			narrowed := m.Clone()
			narrowed.DropLayers(func(place rbac.PlaceID) bool {
				return !slices.ContainsFunc(workspaces, func(w *rbac.Workspace) bool { return w.ID == place.Workspace })
			})
			return narrowed
		})
	}
	l.custom = slices.DeleteFunc(s.Roles(), (*rbac.Role).Predefined)
	for _, skip := range skips {
		subject, err := l.subject(skip.Subject)
		if err != nil {
			return nil, err
		}
		l.skipped[Skip{skip.Rule, subject}] = true
	}
	for _, rule := range rules {
		l.rule, l.severity = rule.name, rule.severity
		if !l.skipped[Skip{Rule: rule.name}] {
			rule.find(l)
		}
	}
	return l.findings, nil
}

type linter struct {
	*rbac.State
	stored  *rbac.Stored
	members []*rbac.Member
	custom  []*rbac.Role
	skipped map[Skip]bool

	rule     Rule // being run
	severity Severity
	findings []Finding
}

// subject spells a skip's subject as findings do.
func (l *linter) subject(name string) (string, error) {
	if name == "" {
		return "", nil
	}
	role, roleErr := l.Role(rbac.Name(name))
	if roleErr == nil {
		return string(role.Name), nil
	}
	m, err := l.Member(rbac.MemberRef(name))
	if err == nil {
		return string(m.Email), nil
	}
	if len(fault.Near(rbac.Name(name), l.RoleNames())) > 0 {
		err = roleErr
	}
	return "", err
}

func (l *linter) report(subject string, fix fix, format string, args ...any) {
	finding := Finding{Subject: subject, Text: fmt.Sprintf(format, args...), Edit: fix.edit}
	if fix.command != nil {
		finding.Fix = []fault.Command{fix.command}
	}
	l.add(finding)
}

// add puts a finding under the rule that is being run.
func (l *linter) add(f Finding) {
	if l.skipped[Skip{l.rule, f.Subject}] {
		return
	}
	f.Rule, f.Severity, f.Fix = l.rule, l.severity, append([]fault.Command{}, f.Fix...)
	l.findings = append(l.findings, f)
}
