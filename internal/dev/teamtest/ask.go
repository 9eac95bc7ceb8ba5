package teamtest

import (
	"time"

	"permctl/internal/model/rbac"
)

// AllowsAt answers a question as of another time, if nothing more is written.
func AllowsAt(s *rbac.State, q rbac.Question, at time.Time) bool {
	q.Member = s.MemberAt(s.AsStored(q.Member), at)
	return s.Allows(q)
}
