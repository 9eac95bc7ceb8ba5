package backend_test

import (
	"testing"
	"time"

	"permctl/internal/base/when"
	"permctl/internal/storage/backend"
)

func noon() time.Time {
	return time.Date(2026, 3, 10, 12, 0, 0, 0, time.FixedZone("two ahead", 2*60*60))
}

// moments map what users type to the time in UTC, or to "" if it is an error.
func moments() map[string]string {
	return map[string]string{
		"2h": "2026-03-10T08:00:00Z", "3d": "2026-03-07T10:00:00Z", "1w1d12h": "2026-03-01T22:00:00Z",
		"2026-03-01": "2026-02-28T22:00:00Z", "2026-03-01 09:30": "2026-03-01T07:30:00Z", "2026-03-01T09:30:15": "2026-03-01T07:30:15Z",
		"2026-03-01T09:30:00.25Z": "2026-03-01T09:30:00.25Z", "2026-03-01T09:30:00-05:00": "2026-03-01T14:30:00Z",
		"2026-03-01 09:30 UTC": "2026-03-01T09:30:00Z",
		"":                     "", "-1": "", "-2h": "", "2x": "", "h": "", "2h x3d": "", "1.5h": "", "01/02/2026": "", "2026-02-30": "", "999999999999d": "",
	}
}

func TestParseMoment(t *testing.T) {
	for text, want := range moments() {
		m, err := backend.ParseMoment(text, when.Clock{Now: noon()})
		if (err != nil) != (want == "") || err == nil && m.Time.UTC().Format(time.RFC3339Nano) != want {
			t.Errorf("%q gives %v, %v; want %q", text, m.Time, err, want)
		}
	}
	m, err := backend.ParseMoment("2026", when.Clock{Now: noon()})
	if err != nil || m.Revision == nil || *m.Revision != 2026 {
		t.Errorf("a bare number gives %+v, %v; want a revision", m, err)
	}
}

func FuzzParseMoment(f *testing.F) {
	for text := range moments() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := backend.ParseMoment(text, when.Clock{Now: noon()})
		if err == nil && (m.Revision == nil) == (m.Time == nil) {
			t.Errorf("%q gives %+v, want a revision or a time", text, m)
		}
		if age, ok := when.ParseAge(text); ok && age < 0 {
			t.Errorf("%q is the age %v", text, age)
		}
	})
}
