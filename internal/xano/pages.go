package xano

import (
	"context"
	"encoding/json"
	"fmt"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

const (
	perPage  = 100 // the most that Xano allows
	maxPages = 1000
)

// readPages follows nextPage where a reply has it, and else goes on until a page brings nothing new. identify returns
// the key that identifies an item, and whether the item is wanted. Reading stops after a page that has an unwanted
// item.
func readPages[T any](
	ctx context.Context, c *Client, route, listName string, identify func(T) (_ rbac.Key, wanted bool),
) ([]T, error) {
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
			key, wanted := identify(item)
			last = last || !wanted
			if wanted && !seen[key] {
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
	cause := fmt.Sprintf("the list is past the limit of %d pages", maxPages)
	return nil, c.failure(fault.TooLarge, route, cause).WithHint(checkOrigin)
}

// parsePage takes a bare array, or an object with the list under "items" or under its own name.
func parsePage[T any](data []byte, listName string) (items []T, nextPage json.RawMessage, ok bool) {
	var page map[string]json.RawMessage
	if json.Unmarshal(data, &page) == nil {
		data = page["items"]
		if data == nil || string(data) == "null" {
			data = page[listName]
		}
	}
	ok = json.Unmarshal(data, &items) == nil
	return items, page["nextPage"], ok && items != nil
}
