package period

import (
	"fmt"
	"testing"
	"time"

	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/history"
)

func day(n int) time.Time { return time.Date(2027, 3, n, 0, 0, 0, 0, time.UTC) }

func TestHowLongAccessGoesOnInXano(t *testing.T) {
	// Revision n is made on day n. Each mark is made a day after the list that it marks was printed.
	write := func(n int) *history.Instant { return &history.Instant{Time: day(n), Revision: rbac.Revision(n)} }
	date := func(n int) *history.Instant { return &history.Instant{Time: day(n), Revision: 1, IsDate: true} }
	marks := markList{{Revision: 3, Time: day(3), Marked: day(4)}, {Revision: 10, Time: day(10), Marked: day(11)}}
	for name, c := range map[string]struct {
		began, ended *history.Instant
		want         string
	}{
		"it has not ended":                   {write(1), nil, "no lag"},
		"its end is still to come":           {write(1), date(25), "no lag"},
		"it ended before the first mark":     {write(1), write(3), "no lag"},
		"the next mark covers its end":       {write(1), write(4), "until day 11"},
		"a mark covers its own revision":     {write(3), write(10), "until day 11"},
		"a mark covers a date at its time":   {write(1), date(10), "until day 11"},
		"a later date is not covered":        {write(1), date(11), "still"},
		"a later revision is not covered":    {write(10), write(11), "still"},
		"it came and went between two marks": {write(4), write(5), "until day 11, perhaps"},
		"it came and went after the last":    {date(11), date(12), "still, perhaps"},
	} {
		got := "no lag"
		if lag := marks.lagOf(span{Began: *c.began, Ended: c.ended}, day(20)); lag != nil {
			if got = "still"; lag.Until != nil {
				got = fmt.Sprint("until day ", lag.Until.Day())
			}
			if lag.MayNotHaveReachedXano {
				got += ", perhaps"
			}
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestTheWalkGoesBackToTheLastMarkBeforeThePeriod(t *testing.T) {
	marks := markList{{Revision: 1, Marked: day(4)}, {Revision: 2, Marked: day(11)}}
	for since, want := range map[int]backend.Mark{2: marks[0], 10: marks[0], 11: marks[1], 20: marks[1]} {
		if got := *marks.settledBy(day(since)); got != want {
			t.Errorf("for a period from day %d: got the mark of revision %d", since, got.Revision)
		}
	}
}
