package ui

import (
	"context"
	"errors"
	"io"
	"os"
	"regexp"

	"github.com/AlecAivazis/survey/v2"
	"github.com/AlecAivazis/survey/v2/core"
	"github.com/AlecAivazis/survey/v2/terminal"

	"permctl/internal/fault"
)

const promptRows = 12

// Prompter asks a person. Ctrl-C is context.Canceled, and the end of input is an error too.
type Prompter interface {
	// Select returns the index of one option. Typing narrows the list.
	Select(question string, options []string) (int, error)
	// MultiSelect returns the indexes of at least atLeast options.
	MultiSelect(question string, options []string, atLeast int) ([]int, error)
	// Input returns a line that check accepts.
	Input(question string, check func(string) error) (string, error)
	// Secret returns a line that is not shown.
	Secret(question string) (string, error)
	// Confirm defaults to No.
	Confirm(question string) (bool, error)
}

// Prompter returns the way to ask the person at the terminal, or nil if there is none.
func (p *Printer) Prompter() Prompter {
	if !p.Interactive() {
		return nil
	}
	// Survey takes these only as globals. Its own hint is wider than 80 columns.
	core.DisableColor = !hasColor(p.Err)
	survey.MultiSelectQuestionTemplate = regexp.MustCompile(`Use arrows to move.*type to filter`).
		ReplaceAllString(survey.MultiSelectQuestionTemplate, "space picks, → all, type to filter")
	return surveyPrompter{p}
}

type surveyPrompter struct{ *Printer }

func (s surveyPrompter) Select(question string, options []string) (int, error) {
	return ask[int](s, &survey.Select{Message: Clean(question), Options: cleanAll(options)})
}

func (s surveyPrompter) MultiSelect(question string, options []string, atLeast int) ([]int, error) {
	prompt := &survey.MultiSelect{Message: Clean(question), Options: cleanAll(options)}
	return ask[[]int](s, prompt, survey.WithValidator(func(answer any) error {
		if chosen, _ := answer.([]core.OptionAnswer); len(chosen) < atLeast {
			return errors.New("choose at least one, with the space bar")
		}
		return nil
	}))
}

func (s surveyPrompter) Input(question string, check func(string) error) (string, error) {
	return ask[string](s, &survey.Input{Message: Clean(question)}, survey.WithValidator(func(answer any) error {
		text, _ := answer.(string)
		return check(text)
	}))
}

func (s surveyPrompter) Secret(question string) (string, error) {
	return ask[string](s, &survey.Password{Message: Clean(question)})
}

func (s surveyPrompter) Confirm(question string) (bool, error) {
	return ask[bool](s, &survey.Confirm{Message: Clean(question)})
}

func ask[T any](s surveyPrompter, prompt survey.Prompt, options ...survey.AskOpt) (answer T, err error) {
	s.StopProgress()
	keys := &keyboard{File: terminalOf(s.In)}
	options = append(options, survey.WithStdio(keys, terminalOf(s.Err), s.Err), survey.WithPageSize(promptRows))
	switch err := survey.AskOne(prompt, &answer, options...); {
	case keys.ended:
		_, _ = io.WriteString(s.Err, "\n")
		return answer, fault.Invalidf("the input ended at a prompt, so nothing was written")
	case errors.Is(err, terminal.InterruptErr):
		return answer, context.Canceled
	default:
		return answer, err
	}
}

func cleanAll(texts []string) []string {
	cleaned := make([]string, len(texts))
	for i, text := range texts {
		cleaned[i] = Clean(text)
	}
	return cleaned
}

// keyboard makes Ctrl-D the end of input, where survey would take it as
// choosing the default. Survey is sent Ctrl-C instead, on which every prompt stops cleanly.
type keyboard struct {
	*os.File
	ended bool
}

func (k *keyboard) Read(p []byte) (int, error) {
	n, err := k.File.Read(p)
	k.ended = k.ended || errors.Is(err, io.EOF)
	for i := range n {
		if p[i] == terminal.KeyEndTransmission {
			p[i], k.ended = terminal.KeyInterrupt, true
		}
	}
	return n, err
}
