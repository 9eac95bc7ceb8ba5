package when_test

import (
	"testing"
	"time"

	"permctl/internal/base/when"
)

func TestDaysInAPeriod(t *testing.T) {
	tokyo := when.NewClock(time.Date(2027, 3, 10, 3, 0, 0, 0, time.UTC), "Asia/Tokyo") // Wednesday noon there
	lastThursday := time.Date(2027, 3, 4, 10, 0, 0, 0, tokyo.Now.Location())
	for _, c := range []struct{ text, since, until, untilAfterThursday string }{
		{"monday", "03-08 00:00:00", "03-08 23:59:59", "03-08 23:59:59"},
		{"Wed", "03-10 00:00:00", "03-10 23:59:59", "03-10 23:59:59"},
		{"thursday", "03-04 00:00:00", "03-04 23:59:59", "03-04 23:59:59"},
		{"thursday 9am", "03-04 09:00:00", "03-04 09:00:00", "03-11 09:00:00"},
		{"wednesday 18:00", "03-03 18:00:00", "03-03 18:00:00", "03-10 18:00:00"},
		{"next wednesday", "03-17 00:00:00", "03-17 23:59:59", "03-17 23:59:59"},
		{"next friday", "03-12 00:00:00", "03-12 23:59:59", "03-12 23:59:59"},
		{"yesterday", "03-09 00:00:00", "03-09 23:59:59", "03-09 23:59:59"},
		{"2027-03-01", "03-01 00:00:00", "03-01 23:59:59", "03-01 23:59:59"},
		{"2027-03-01 00:00", "03-01 00:00:00", "03-01 00:00:00", "03-01 00:00:00"},
		{"2027-03-01T00:00:00Z", "03-01 09:00:00", "03-01 09:00:00", "03-01 09:00:00"},
		{"2d", "03-08 12:00:00", "03-08 12:00:00", "03-08 12:00:00"},
	} {
		check := func(want string) func(time.Time, bool, error) {
			return func(at time.Time, isTime bool, err error) {
				if got := at.In(tokyo.Now.Location()).Format("01-02 15:04:05"); got != want || !isTime || err != nil {
					t.Errorf("%s: got %s, %v, %v; want %s", c.text, got, isTime, err, want)
				}
			}
		}
		check(c.since)(tokyo.Past(c.text))
		check(c.until)(tokyo.Until(c.text, time.Time{}))
		check(c.untilAfterThursday)(tokyo.Until(c.text, lastThursday))
	}
	for _, text := range []string{"next", "next today", "monday noonish", "next week"} {
		if _, isTime, _ := tokyo.Past(text); isTime {
			t.Errorf("%q is read as a time", text)
		}
	}
	if at, err := when.ParseFuture("next wednesday 18:00", tokyo, tokyo.Now); err != nil || at.Day() != 17 {
		t.Errorf("next wednesday 18:00 as an end: got %s, %v", at, err)
	}
}
