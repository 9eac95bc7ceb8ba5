package guess

import (
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/cmdline"
	"permctl/internal/model/rbac"
)

// reading is a guess with one meaning for each word. A form takes the parts that it uses.
type reading struct {
	verbs  []verb
	nouns  []noun
	flags  []string // real flags, which are passed on as they are
	unused []part
	team   func() *rbac.State
}

func newReading(parts []part, team func() *rbac.State) reading {
	r := reading{team: team}
	var pending mark
	var marked kind
	for _, p := range parts {
		switch p.kind {
		case verbWord:
			if r.has(level) || r.has(phrase) {
				r.refuse() // in "add dev delete files", add is not a level, and delete is not the verb
			}
			r.verbs = append(r.verbs, verb(p.text))
		case nounWord:
			r.nouns = append(r.nouns, noun(p.text))
		case realFlag:
			r.flags = append(r.flags, p.flag...)
		case markWord:
			pending, marked = p.mark, 0
		default:
			if p.mark == unmarked && (marked == 0 || marked == p.kind) {
				p.mark, marked = pending, p.kind
			}
			r.unused = append(r.unused, p)
		}
	}
	return r
}

// does reports whether every verb of the guess is one of these. A guess without a verb needs noVerb among them.
func (r *reading) does(verbs ...verb) bool {
	if len(r.verbs) == 0 {
		return slices.Contains(verbs, noVerb)
	}
	return isSubset(r.verbs, verbs)
}

func (r *reading) says(verbs ...verb) bool { return overlaps(r.verbs, verbs) }

func (r *reading) mentions(nouns ...noun) bool { return overlaps(r.nouns, nouns) }

// isAbout reports whether every noun of the guess is one of these, or only says what one of its names is, as
// "workspace" does in "in workspace shop".
func (r *reading) isAbout(nouns ...noun) bool {
	return !slices.ContainsFunc(r.nouns, func(n noun) bool { return !slices.Contains(nouns, n) && !r.has(n.kind()) })
}

// isMainly is isAbout for a form that must not be chosen by the name alone if the guess has a noun.
func (r *reading) isMainly(n noun) bool { return r.isAbout(n) && (len(r.nouns) == 0 || r.mentions(n)) }

func isSubset[T comparable](some, all []T) bool {
	return !slices.ContainsFunc(some, func(item T) bool { return !slices.Contains(all, item) })
}

func overlaps[T comparable](a, b []T) bool {
	return slices.ContainsFunc(a, func(item T) bool { return slices.Contains(b, item) })
}

func (r *reading) has(k kind) bool {
	return slices.ContainsFunc(r.unused, func(p part) bool { return p.kind == k })
}

func (r *reading) hasMarked(k kind, m mark) bool {
	return slices.ContainsFunc(r.unused, func(p part) bool { return p.kind == k && p.mark == m })
}

// hasDoubtfulRole reports whether a role of the reading is more likely to be a member.
func (r *reading) hasDoubtfulRole() bool {
	return !r.mentions(roles) && slices.ContainsFunc(r.unused, func(p part) bool { return p.doubtful })
}

func (r *reading) takeParts(wanted func(part) bool) (taken []part) {
	var rest []part
	for _, p := range r.unused {
		if wanted(p) {
			taken = append(taken, p)
		} else {
			rest = append(rest, p)
		}
	}
	r.unused = rest
	return taken
}

// takeMarked uses the parts of a kind that have one of the marks, and returns their texts.
func (r *reading) takeMarked(k kind, marks ...mark) []string {
	taken := r.takeParts(func(p part) bool { return p.kind == k && slices.Contains(marks, p.mark) })
	return lists.Map(taken, func(p part) string { return p.text })
}

// take uses the parts of a kind, for a form in which "from" and "to" make no difference.
func (r *reading) take(k kind) []string { return r.takeMarked(k, unmarked, from, to) }

// takePlaces returns the -w and -t flags. A tenant implies its workspace if only one workspace has such a tenant.
func (r *reading) takePlaces() []string {
	inWorkspaces, inTenants := r.take(workspace), r.take(tenant)
	if len(inWorkspaces) == 0 && len(inTenants) > 0 {
		if inWorkspaces = workspacesWith(r.team(), inTenants[0]); len(inWorkspaces) > 1 {
			r.refuse()
		}
	}
	return append(cmdline.Flagged("-w", inWorkspaces), cmdline.Flagged("-t", inTenants)...)
}

// refuse makes sure that the form's command is not suggested.
func (r *reading) refuse() { r.unused = append(slices.Clip(r.unused), part{}) }

// only returns the single item of a list, and refuses the reading if there are more or none.
func (r *reading) only(items []string) []string {
	if len(items) != 1 {
		r.refuse()
	}
	return items
}

// some refuses the reading if a list is empty.
func (r *reading) some(items []string) []string {
	if len(items) == 0 {
		r.refuse()
	}
	return items
}

// command joins the words of a command's name and its arguments, as a form's only result.
func command(name string, args ...[]string) []fault.Command {
	return []fault.Command{append(strings.Fields(name), slices.Concat(args...)...)}
}
