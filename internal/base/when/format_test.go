package when_test

import (
	"slices"
	"testing"
	"time"

	"permctl/internal/base/when"
)

func TestATimeIsWrittenInUTCAndInTheReadersZone(t *testing.T) {
	local := time.Local
	t.Cleanup(func() { time.Local = local })
	at := time.Date(2027, 3, 2, 1, 30, 0, 0, time.FixedZone("", 3*3600))
	const utc = "2027-03-01 22:30 UTC"
	for hours, want := range map[int]string{
		0: utc, -5: utc + " (local: 17:30 HERE)", 2: utc + " (local: 2027-03-02 00:30 HERE)",
	} {
		time.Local = time.FixedZone("HERE", hours*3600)
		if got := when.WithLocal(at); got != want || when.UTC(at) != utc || when.Day(at) != "2027-03-01" {
			t.Errorf("got %q, %q and %q, want %q", got, when.UTC(at), when.Day(at), want)
		}
	}
}

func TestNewestKeepsTheOrderOfItemsWithTheSameTime(t *testing.T) {
	tens := func(n int64) time.Time { return time.Unix(n/10, 0) }
	for limit, want := range map[int][]int64{0: {30, 21, 22, 10}, 3: {30, 21, 22}, 1: {30}, 5: {30, 21, 22, 10}} {
		if got := when.Newest([]int64{10, 21, 30, 22}, tens, limit); !slices.Equal(got, want) {
			t.Errorf("limit %d: got %v, want %v", limit, got, want)
		}
	}
}
