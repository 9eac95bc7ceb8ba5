package edit

import (
	"fmt"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// entryName is how a file names one thing.
type entryName struct {
	Mention
	from rbac.Name // its renamed_from
}

// identity is a thing in the store. The zero value is none.
type identity struct {
	id   rbac.ID
	name rbac.Name
}

// identify says which stored thing each of a section's entries is, and the name
// that it is to have. An entry for a new thing has no id.
func (a *applier) identify(kind rbac.Kind, entries []entryName, find func(rbac.Name) identity) []identity {
	listed, renamed := map[rbac.Key]entryName{}, map[rbac.Key]bool{}
	for _, e := range entries {
		listed[rbac.KeyOf(e.Name)] = e
	}
	return lists.Map(entries, func(e entryName) identity {
		stored, from := find(e.Name), rbac.KeyOf(e.from)
		if stored.id == 0 || from == rbac.KeyOf(e.Name) { // only a rename changes the spelling
			stored.name = e.Name
		}
		if e.from == "" || from == rbac.KeyOf(e.Name) {
			return stored
		}
		old := find(e.from)
		reused, isListed := listed[from]
		var err error
		switch {
		case renamed[from]:
			err = fault.Invalidf("two %ss are renamed from %q", kind, e.from).
				WithHint("Keep renamed_from on one of them.")
		case reused.from != "", isListed && old.id != 0 && stored.id == 0:
			err = fault.Invalidf("%s %q is renamed from %q, which the file lists too", kind, e.Name, e.from).
				WithHint("Apply the rename first, and use the old name again in a second change.")
		case old.id != 0 && stored.id != 0 && !isListed:
			err = fault.Refusedf("%s %q is renamed from %q, but both exist", kind, e.Name, e.from).
				WithHint("If the rename is done, remove renamed_from. If not, remove %s first.", e.Name)
		case old.id != 0 && stored.id == 0:
			stored.id = old.id
			a.renamed[old.id] = e.Name
		case stored.id == 0 && !a.work.isEmpty():
			a.work.warn("%s: there is no %s %q to rename, so %s is a new one", a.edit.at(e.Line), kind, e.from, e.Name)
		}
		renamed[from] = true
		a.check(e.Line, err)
		return stored
	})
}

// possibleRenames warns where a change removes one thing and adds another of the same kind.
func possibleRenames(changes []rbac.Change) (warnings []string) {
	type section struct {
		kind      rbac.Kind
		workspace rbac.ID // of tenants
	}
	var sections []section
	added, removed := map[section][]rbac.Name{}, map[section][]rbac.Name{}
	for run := range rbac.Records(changes) {
		c := run[0]
		s := section{kind: c.Kind}
		if c.Kind == rbac.KindTenant {
			s.workspace = c.Place.Workspace
		}
		if c.Creates() {
			added[s] = append(added[s], c.Name)
		}
		if c.Removes() {
			removed[s] = append(removed[s], c.Name)
			if len(removed[s]) == 1 {
				sections = append(sections, s)
			}
		}
	}
	for _, s := range sections {
		if len(added[s]) > 0 {
			count, noun := len(removed[s]), string(s.kind)
			oldName := english.Plural(count, string(removed[s][0]), "OLD")
			warnings = append(warnings, fmt.Sprintf("this removes the %s %s and adds %s; if that is a rename, "+
				"put renamed_from: %s on the new one, or all that refers to the old one is lost",
				english.Plural(count, noun, noun+"s"), english.Some(removed[s], 5), english.Some(added[s], 5), oldName))
		}
	}
	return warnings
}
