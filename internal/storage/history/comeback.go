package history

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"permctl/internal/base/when"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// Comebacks returns a remark for each member whom a write adds again after their removal, or whose suspension the write
// lifts. The remark says who removed or suspended the member, and when. Applying an outdated access file can bring
// leavers back in this way.
func Comebacks(ctx context.Context, b backend.Backend, o edit.Outcome) ([]edit.Remark, error) {
	back := slices.DeleteFunc(slices.Clone(o.Changes), func(c rbac.Change) bool {
		wasOut := c.Creates() || c.Before.Role == rbac.Suspended
		return !isRole(c) || !wasOut || c.Removes() || c.After.Role == rbac.Suspended
	})
	if len(back) == 0 || o.Revision == 0 {
		return nil, nil
	}
	entries, err := b.History(ctx, backend.Query{To: o.Revision, Kind: rbac.KindMember, Changes: true})
	if err != nil {
		return nil, err
	}
	slices.SortFunc(entries, func(a, b rbac.Entry) int { return cmp.Compare(a.Revision, b.Revision) })
	removed, suspended := map[rbac.Key]*rbac.Entry{}, map[rbac.ID]*rbac.Entry{}
	for i := range entries {
		for _, c := range entries[i].Changes {
			switch {
			case !isRole(c):
			case c.Removes():
				removed[rbac.KeyOf(c.Name)] = &entries[i]
			case c.After.Role == rbac.Suspended && !c.Creates():
				suspended[c.Subject] = &entries[i]
			}
		}
	}
	var remarks []edit.Remark
	for _, c := range back {
		verb, e := "suspended", suspended[c.Subject]
		if c.Creates() {
			verb, e = "removed", removed[rbac.KeyOf(c.Name)]
		}
		if e != nil {
			text := fmt.Sprintf("%s by %s on %s, in revision %d", verb, e.Actor, when.UTC(e.Time), e.Revision)
			remarks = append(remarks, edit.Remark{Kind: edit.ComesBack, Who: string(c.Name), Text: text})
		}
	}
	return remarks, nil
}

func isRole(c rbac.Change) bool { return c.Kind == rbac.KindMember && c.Field == rbac.FieldRole }
