package cmd

import (
	"testing"
	"time"

	"permctl/internal/base/when"
)

func TestAnEndInWordsIsCountedFromTheStart(t *testing.T) {
	friday := when.Clock{Now: time.Date(2027, 1, 1, 12, 0, 0, 0, time.UTC)}
	for text, want := range map[termText]string{
		{until: "18:00"}:                           "2027-01-01 18:00 UTC",
		{until: "sunday"}:                          "2027-01-03 00:00 UTC",
		{starting: "monday", until: "18:00"}:       "2027-01-04 18:00 UTC",
		{starting: "monday", until: "sunday"}:      "2027-01-10 00:00 UTC",
		{starting: "22:00", until: "18:00"}:        "2027-01-02 18:00 UTC",
		{starting: "2027-02-01", until: "tuesday"}: "2027-02-02 00:00 UTC",
	} {
		term, err := text.parse(friday)
		if err != nil {
			t.Fatalf("%+v: %v", text, err)
		}
		if got := when.UTC(*term.Until); got != want {
			t.Errorf("%+v ends at %s, want %s", text, got, want)
		}
	}
}
