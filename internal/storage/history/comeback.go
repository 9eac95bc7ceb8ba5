package history

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"permctl/internal/base/when"
	"permctl/internal/model/edit"
	"permctl/internal/model/impact"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// Comebacks returns a remark for each member to whom a write gives access after they were removed, or after they were
// Suspended with no return planned. The remark says who removed or suspended the member, and when. Applying an outdated
// access file can bring leavers back in this way.
func Comebacks(ctx context.Context, b backend.Backend, o edit.Outcome) ([]edit.Remark, error) {
	back := slices.DeleteFunc(slices.Clone(o.Dates), func(s impact.DateShift) bool {
		isNew := s.Before.Role == 0 && s.After.Role != rbac.Suspended
		return !isNew && !s.IsComeback()
	})
	if len(back) == 0 {
		return nil, nil
	}
	entries, err := b.History(ctx, backend.Query{To: o.Revision, Kind: rbac.KindMember, Changes: true})
	if err != nil {
		return nil, err
	}
	removed, suspended := map[rbac.Key]string{}, map[rbac.ID]string{}
	for _, e := range slices.Backward(entries) {
		byWhom := fmt.Sprintf(" by %s on %s, in revision %d", e.Actor, when.UTC(e.Time), e.Revision)
		for _, c := range e.Changes {
			switch {
			case c.Field != rbac.FieldRole:
			case c.Removes():
				removed[rbac.KeyOf(c.Name)] = "removed" + byWhom
			case c.After.Role == rbac.Suspended && c.Creates():
				suspended[c.Subject] = "added as Suspended" + byWhom
			case c.After.Role == rbac.Suspended:
				suspended[c.Subject] = "suspended" + byWhom
			}
		}
	}
	var remarks []edit.Remark
	for _, s := range back {
		text := cmp.Or(suspended[s.Member], "Suspended")
		if s.Before.Role == 0 {
			text = removed[rbac.KeyOf(s.Email)]
		} else if s.Before.HasEnded() {
			text = "Suspended since their end on " + when.UTC(s.Before.End)
		}
		if text != "" {
			remarks = append(remarks, edit.Remark{Kind: edit.ComesBack, Who: string(s.Email), Text: text})
		}
	}
	return remarks, nil
}
