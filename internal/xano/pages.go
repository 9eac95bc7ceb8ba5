package xano

import (
	"context"
	"encoding/json"
	"fmt"

	"permctl/internal/fault"
	"permctl/internal/rbac"
)

const (
	perPage  = 100 // the most that Xano allows
	maxPages = 1000
)

// readPages follows nextPage where a reply has it, and else goes on until a page brings nothing new.
// Look gives what tells an item from others, and whether it is wanted. The page with one that is not is the last.
func readPages[T any](ctx context.Context, c *Client, route, listName string, look func(T) (_ rbac.Key, wanted bool)) ([]T, error) {
	var all []T
	seen := map[rbac.Key]bool{}
	for number := 1; number <= maxPages; {
		data, err := c.get(ctx, fmt.Sprintf("%s?page=%d&per_page=%d", route, number, perPage))
		if err != nil {
			return nil, err
		}
		items, nextPage, ok := parsePage[T](data, listName)
		if !ok {
			return nil, c.unexpected(route)
		}
		known, last := len(all), false
		for _, item := range items {
			key, wanted := look(item)
			if last = last || !wanted; wanted && !seen[key] {
				all, seen[key] = append(all, item), true
			}
		}
		next := number + 1
		switch {
		case last, nextPage == nil && len(all) == known, string(nextPage) == "null":
			return all, nil
		case nextPage != nil && (json.Unmarshal(nextPage, &next) != nil || next <= number):
			return nil, c.failure(fault.Unavailable, route, "its pages do not advance").WithHint(tryAgain)
		}
		number = next
	}
	return nil, c.failure(fault.TooLarge, route, fmt.Sprintf("the list is past the limit of %d pages", maxPages)).WithHint(checkOrigin)
}

// parsePage takes a bare array, or an object with the list under "items" or under its own name.
func parsePage[T any](data []byte, listName string) (items []T, nextPage json.RawMessage, ok bool) {
	var page map[string]json.RawMessage
	if json.Unmarshal(data, &page) == nil {
		if data = page["items"]; data == nil || string(data) == "null" {
			data = page[listName]
		}
	}
	ok = json.Unmarshal(data, &items) == nil
	return items, page["nextPage"], ok && items != nil
}
