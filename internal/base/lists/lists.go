// Package lists has the few operations on slices that the standard library lacks and permctl uses throughout.
package lists

// Map returns f of each item, and never nil.
func Map[T, U any](items []T, f func(T) U) []U {
	out := make([]U, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}

// Try is Map for a function that can fail. It stops at the first error.
func Try[T, U any](items []T, f func(T) (U, error)) (_ []U, err error) {
	out := make([]U, len(items))
	for i, item := range items {
		if out[i], err = f(item); err != nil {
			return nil, err
		}
	}
	return out, nil
}

// Strings returns items of a named string type as plain strings.
func Strings[S ~string](items []S) []string {
	return Map(items, func(item S) string { return string(item) })
}

// GroupBy gathers the items that have the same key, in the order in which each key first appears.
func GroupBy[T any, K comparable](items []T, key func(T) K) [][]T {
	var groups [][]T
	index := map[K]int{}
	for _, item := range items {
		k := key(item)
		i, seen := index[k]
		if !seen {
			i = len(groups)
			index[k] = i
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], item)
	}
	return groups
}

// Resolve looks up each name, in order and without repeats. It stops at the first error.
func Resolve[N any, T comparable](names []N, lookup func(N) (T, error)) ([]T, error) {
	var results []T
	seen := map[T]bool{}
	for _, name := range names {
		result, err := lookup(name)
		if err != nil {
			return nil, err
		}
		if !seen[result] {
			seen[result] = true
			results = append(results, result)
		}
	}
	return results, nil
}

// Distinct returns each item once, in the order in which they first appear.
func Distinct[T comparable](items []T) []T {
	if len(items) < 2 {
		return items
	}
	distinct, _ := Resolve(items, func(item T) (T, error) { return item, nil })
	return distinct
}
