package api

import (
	"time"

	"permctl/internal/model/rbac"
)

// Mark is a backend.Mark. The request to add a mark is a Moment.
type Mark struct {
	Revision rbac.Revision `json:"revision"`
	Time     time.Time     `json:"time"`
	Actor    rbac.Actor    `json:"actor"`
	Marked   time.Time     `json:"marked"`
}

// LastMark is the reply of the route that reads the last mark.
type LastMark struct {
	Mark *Mark `json:"mark"`
}
