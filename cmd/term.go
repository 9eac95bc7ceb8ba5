package cmd

import (
	"regexp"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/model/edit"
)

// termText is a write's term as it was typed. An end such as "friday" can be read only once the start is known.
type termText struct{ starting, length, until string }

// termFlags lets a write be temporary, and returns a function that parses its term.
func (a *app) termFlags(cmd *cobra.Command) func() (edit.Term, error) {
	var t termText
	t.addFlags(cmd, "let it start at `TIME`, such as monday or 2026-12-24",
		"let it end after `AGE`, such as 30m, 4h or 2d",
		"let it end at `TIME`, such as 18:00 or \"2027-01-04 08:00\"")
	return func() (edit.Term, error) { return t.parse(a.clock()) }
}

func (t *termText) addFlags(cmd *cobra.Command, startingUsage, forUsage, untilUsage string) {
	singleFlag(cmd.Flags(), &t.starting, "starting", "", startingUsage, nonEmpty)
	singleFlag(cmd.Flags(), &t.length, "for", "", forUsage, nonEmpty)
	singleFlag(cmd.Flags(), &t.until, "until", "", untilUsage, nonEmpty)
	days := completeWords("tomorrow", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
	completeFlag(cmd, "starting", days)
	completeFlag(cmd, "for", completeWords("30m", "1h", "4h", "1d", "1w"))
	completeFlag(cmd, "until", days)
}

// parseDates reads the term as a member's own dates, which can also be the words now and never.
func (t termText) parseDates(clock when.Clock, e *edit.SetMember) error {
	takeWord := func(text *string) edit.Date {
		date := edit.Date{Now: strings.EqualFold(*text, "now"), Never: strings.EqualFold(*text, "never")}
		if !date.IsZero() {
			*text = ""
		}
		return date
	}
	e.Starting, e.Until = takeWord(&t.starting), takeWord(&t.until)
	term, err := t.parse(clock)
	if term.Starting != nil {
		e.Starting = edit.On(*term.Starting)
	}
	if term.Until != nil {
		e.Until = edit.On(*term.Until)
	}
	e.Seconds = term.Seconds
	return err
}

func (t termText) parse(clock when.Clock) (term edit.Term, _ error) {
	start := clock.Now
	if t.starting != "" {
		at, err := when.ParseFuture(t.starting, clock, start)
		if err != nil {
			return term, prefixWithFlag("starting", err)
		}
		start, term.Starting = at, &at
	}
	if t.length != "" {
		age, ok := when.ParseAge(t.length)
		if !ok {
			return term, fault.Invalidf("--for: %q is not a length of time", fault.Clip(t.length)).
				WithHint("Give one such as 30m, 4h or 2d. For a date, use --until.")
		}
		term.Seconds = new(int64(age / time.Second))
	}
	if t.until != "" {
		at, err := when.ParseFuture(t.until, clock, start)
		if err != nil {
			return term, prefixWithFlag("until", err)
		}
		term.Until = &at
	}
	return term, nil
}

// term asks for an end and a start, but only if other questions were asked, so that a complete command line runs
// without a prompt. A start needs an end, except for a leaver.
func (i *interview) term(mayLeave bool) {
	if !i.app.prompted || !i.lacks("for", "until") {
		return
	}
	t := termText{starting: strings.Join(flagValues(i.cmd, "starting"), "")}
	check := func(t termText) error {
		term, err := t.parse(i.app.clock())
		if err == nil && (t.length != "" || t.until != "" || !mayLeave) {
			_, err = term.Span(i.app.now())
		}
		return err
	}
	end := i.input("For how long? (4h, 2d, until friday; Enter for no end)", func(text string) error {
		return check(t.withEnd(text))
	})
	t = t.withEnd(end)
	if i.lacks("starting") && (t != termText{} || mayLeave) {
		start := i.input("Starting when? (monday, 09:00, a date; Enter for now)", func(text string) error {
			return check(termText{strings.TrimSpace(text), t.length, t.until})
		})
		t.starting = strings.TrimSpace(start)
	}
	for flag, text := range map[string]string{"starting": t.starting, "for": t.length, "until": t.until} {
		if text != "" {
			i.set(flag, text)
		}
	}
}

// withEnd reads an answer as a length, such as 4h, or else as the time of the end.
func (t termText) withEnd(answer string) termText {
	answer = regexp.MustCompile(`(?i)^(for|until) +`).ReplaceAllString(strings.TrimSpace(answer), "")
	if _, isAge := when.ParseAge(answer); isAge {
		t.length = answer
	} else {
		t.until = answer
	}
	return t
}
