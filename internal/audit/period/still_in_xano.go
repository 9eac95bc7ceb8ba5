package period

import (
	"cmp"
	"context"

	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// Lingerer is a member who cannot do something here, but who still could in Xano when it was last marked as done.
type Lingerer struct {
	Member rbac.Email // as Xano has it
	Places []rbac.PlaceName
}

// StillInXano asks a question at the store's last mark, and returns those for whom it was yes then but is no now.
// The question is asked at the named place, or else at every place that Xano has.
func StillInXano(
	ctx context.Context, b backend.Backend, now *rbac.State, ask rbac.Ask, countsIndirect bool,
) (found []Lingerer, _ error) {
	mark, err := backend.LastMark(ctx, b)
	if mark == nil {
		return nil, err
	}
	located, err := now.Locate(ask)
	if err != nil {
		return nil, err
	}
	q, err := now.Situation(located.PlaceName, located.Via, located.Datasource)
	if q.Topic = located.Topic; err != nil {
		return nil, err
	}
	then := now.Stored().At(mark.Time)
	if mark.Revision != now.Revision {
		if then, err = b.Load(ctx, rbac.Everything(), mark.Moment()); err != nil {
			return nil, err
		}
	}
	named, exists := then.SamePlace(q.Place, &now.Team)
	if !exists {
		return nil, nil
	}
	allows := indirect.AllowsFunc(countsIndirect)
	places := then.PlacesToAsk(q.Topic, named)
	for _, m := range then.Members() {
		lingerer, here := Lingerer{Member: m.Email}, q
		here.Member = cmp.Or(now.FindMember(m.Email), now.MemberByID(m.ID))
		for _, q.Place = range places {
			if q.Member = m; !allows(then, q) {
				continue
			}
			here.Place, exists = now.SamePlace(q.Place, &then.Team)
			if !exists || here.Member == nil || !allows(now, here) {
				lingerer.Places = append(lingerer.Places, q.Place.Name())
			}
		}
		if len(lingerer.Places) > 0 {
			found = append(found, lingerer)
		}
	}
	return found, nil
}
