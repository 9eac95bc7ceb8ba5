package history

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"permctl/internal/base/lists"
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
	var added, suspended []impact.DateShift
	for _, s := range o.Dates {
		if s.IsComeback {
			suspended = append(suspended, s)
		} else if s.Before.Role == 0 && s.After.Role != rbac.Suspended {
			added = append(added, s)
		}
	}
	remarks, err := backAfterRemoval(ctx, b, o.Revision, added)
	if err != nil {
		return nil, err
	}
	const membersPerQuery = 1000 // a server limits the subjects of a query
	for some := range slices.Chunk(suspended, membersPerQuery) {
		more, err := backAfterSuspension(ctx, b, o.Revision, some)
		if err != nil {
			return nil, err
		}
		remarks = append(remarks, more...)
	}
	return remarks, nil
}

// backAfterRemoval has a remark for each new member whose email is that of a member who was removed.
func backAfterRemoval(
	ctx context.Context, b backend.Backend, upTo rbac.Revision, added []impact.DateShift,
) (remarks []edit.Remark, _ error) {
	if len(added) == 0 {
		return nil, nil
	}
	entries, err := b.History(ctx, backend.Query{To: upTo, Kind: rbac.KindMember, Changes: true})
	if err != nil {
		return nil, err
	}
	removed := map[rbac.Key]string{}
	for _, e := range slices.Backward(entries) {
		for _, c := range e.Changes {
			if c.Field == rbac.FieldRole && c.Removes() {
				removed[rbac.KeyOf(c.Name)] = "removed" + byWhom(e)
			}
		}
	}
	for _, s := range added {
		if text, wasRemoved := removed[rbac.KeyOf(s.Email)]; wasRemoved {
			remarks = append(remarks, edit.Remark{Kind: edit.ComesBack, Who: string(s.Email), Text: text})
		}
	}
	return remarks, nil
}

// backAfterSuspension has a remark for each member. It names the write that suspended them or, if their end simply
// came, that end.
func backAfterSuspension(
	ctx context.Context, b backend.Backend, upTo rbac.Revision, back []impact.DateShift,
) ([]edit.Remark, error) {
	ends := map[rbac.ID]time.Time{}
	for _, s := range back {
		ends[s.Member] = s.Before.End
	}
	entries, err := b.History(ctx, backend.Query{To: upTo, Subjects: slices.Sorted(maps.Keys(ends)), Changes: true})
	if err != nil {
		return nil, err
	}
	causes := map[rbac.ID]string{}
	for _, e := range slices.Backward(entries) {
		for _, c := range e.Changes {
			end := ends[c.Subject]
			switch {
			case !c.IsToOwnRole() || !end.IsZero() && e.Time.Sub(end).Abs() >= time.Second:
			case c.Kind == rbac.KindTemporary:
				if !end.IsZero() && c.Fate(e.Time).Stops() {
					causes[c.Subject] = "suspended" + byWhom(e)
				}
			case c.After.Role == rbac.Suspended && c.Creates():
				causes[c.Subject] = "added as Suspended" + byWhom(e)
			case c.After.Role == rbac.Suspended:
				causes[c.Subject] = "suspended" + byWhom(e)
			}
		}
	}
	return lists.Map(back, func(s impact.DateShift) edit.Remark {
		text := "Suspended"
		if s.Before.HasEnded() {
			text += " since their end on " + when.UTC(s.Before.End)
		}
		return edit.Remark{Kind: edit.ComesBack, Who: string(s.Email), Text: cmp.Or(causes[s.Member], text)}
	}), nil
}

func byWhom(e rbac.Entry) string {
	return fmt.Sprintf(" by %s on %s, in revision %d", e.Actor, when.UTC(e.Time), e.Revision)
}
