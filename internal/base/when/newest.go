package when

import (
	"slices"
	"time"
)

// Newest sorts items by their times, newest first, and keeps at most limit of them, or all for 0.
func Newest[T any](items []T, timeOf func(T) time.Time, limit int) []T {
	slices.SortStableFunc(items, func(a, b T) int { return timeOf(b).Compare(timeOf(a)) })
	if limit > 0 && len(items) > limit {
		return items[:limit]
	}
	return items
}
