package when_test

import (
	"strings"
	"testing"
	"time"

	"permctl/internal/base/when"
)

func TestBothParsersGoByTZOrRefuse(t *testing.T) {
	now := time.Date(2027, 9, 5, 20, 0, 0, 0, time.UTC)
	const refused = "is not a known zone"
	for _, c := range []struct{ tz, text, want string }{
		{"", "2027-03-01 18:00", "2027-03-01T18:00:00Z"},
		{"UTC0", "2027-03-01 18:00", "2027-03-01T18:00:00Z"},
		{":Asia/Tokyo", "2027-03-01 18:00", "2027-03-01T09:00:00Z"},
		{"America/Santiago", "2027-09-05", "2027-09-05T04:00:00Z"}, // the clocks skip midnight
		{"America/Santiago", "today", "2027-09-05T04:00:00Z"},
		{"America/Havana", "2027-11-07", "2027-11-07T04:00:00Z"}, // they repeat it
		{"JST-9", "2027-03-01 18:00", refused},
		{"JST-9", "2027-03-01", refused},
		{"JST-9", "today", refused},
		{"GMT0BST", "today", refused},
		{"Local", "today", refused},
		{"/no/such/file", "today", refused},
		{"JST-9", "2027-03-01 18:00 UTC", "2027-03-01T18:00:00Z"},
		{"JST-9", "2027-03-01T18:00:00+09:00", "2027-03-01T09:00:00Z"},
	} {
		check := func(at time.Time, err error) {
			got := at.UTC().Format(time.RFC3339)
			if err != nil {
				got = err.Error()
			}
			if !strings.Contains(got, c.want) {
				t.Errorf("TZ=%s, %s: got %s, want %s", c.tz, c.text, got, c.want)
			}
		}
		clock := when.NewClock(now, c.tz)
		check(when.ParsePast(c.text, clock))
		check(when.ParseFuture(c.text, clock, now))
	}
}
