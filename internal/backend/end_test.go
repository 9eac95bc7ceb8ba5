package backend_test

import (
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"permctl/internal/backend"
	"permctl/internal/fault"
	"permctl/internal/teamtest"
)

func TestAnEndIsOneInstantOrAnError(t *testing.T) {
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
		"4h":                     "use --for",
		"12":                     "is not a time",
	} {
		end, err := backend.ParseEnd(text, now)
		got := end.UTC().Format(time.RFC3339)
		if err != nil {
			got = fault.From(err).Message + fault.From(err).Hint
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
