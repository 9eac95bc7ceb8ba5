package when_test

import (
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/dev/teamtest"
)

func TestAnEndIsOneInstantOrAnError(t *testing.T) {
	// This is a Friday.
	now := time.Date(2027, 1, 1, 12, 0, 0, 0, teamtest.Must(time.LoadLocation("Europe/Berlin"))(t))
	for text, want := range map[string]string{
		"2027-01-04 08:00":       "2027-01-04T07:00:00Z",
		"2027-07-01":             "2027-06-30T22:00:00Z",
		"tomorrow":               "2027-01-01T23:00:00Z",
		"2027-03-28 03:00":       "2027-03-28T01:00:00Z",
		"2027-03-28 02:30":       "does not exist",
		"2027-10-31 02:30":       "occurs twice",
		"2027-10-31T02:30+01:00": "2027-10-31T01:30:00Z",
		"2027-03-28 02:30 UTC":   "2027-03-28T02:30:00Z",
		"18:00":                  "2027-01-01T17:00:00Z",
		"6 PM":                   "2027-01-01T17:00:00Z",
		"12:00":                  "2027-01-02T11:00:00Z",
		"9:30":                   "2027-01-02T08:30:00Z",
		"11:30 UTC":              "2027-01-01T11:30:00Z",
		"Monday":                 "2027-01-03T23:00:00Z",
		"friday":                 "2027-01-07T23:00:00Z",
		"fri 18:00":              "2027-01-01T17:00:00Z",
		"friday  8am":            "2027-01-08T07:00:00Z",
		"tomorrow 08:00":         "2027-01-02T07:00:00Z",
		"25:00":                  "is not a time",
		"monday noonish":         "is not a time",
		"":                       "is not a time",
		"4h":                     "use --for",
		"12":                     "is not a time",
	} {
		end, err := when.ParseFuture(text, when.Clock{Now: now}, now)
		got := end.UTC().Format(time.RFC3339)
		if err != nil {
			got = fault.From(err).Message + fault.From(err).Hint
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestAnEndInWordsComesAfterTheStart(t *testing.T) {
	now := time.Date(2027, 3, 25, 12, 0, 0, 0, teamtest.Must(time.LoadLocation("Europe/Berlin"))(t))
	start := teamtest.Must(when.ParseFuture("saturday 20:00", when.Clock{Now: now}, now))(t)
	for text, want := range map[string]string{
		"08:00":    "2027-03-28T06:00:00Z", // in summer time
		"friday":   "2027-04-01T22:00:00Z",
		"tomorrow": "2027-03-25T23:00:00Z",
	} {
		end := teamtest.Must(when.ParseFuture(text, when.Clock{Now: now}, start))(t)
		if end.UTC().Format(time.RFC3339) != want {
			t.Errorf("%s: got %s, want %s", text, end.UTC(), want)
		}
	}
}

func TestADayIsItsFirstMomentWhereTheClocksSkipMidnight(t *testing.T) {
	now := time.Date(2027, 9, 1, 12, 0, 0, 0, teamtest.Must(time.LoadLocation("America/Santiago"))(t))
	for _, text := range []string{"2027-09-05", "sunday"} {
		end := teamtest.Must(when.ParseFuture(text, when.Clock{Now: now}, now))(t)
		if end.Format(time.DateTime) != "2027-09-05 01:00:00" {
			t.Errorf("%s: got %s", text, end)
		}
	}
}
