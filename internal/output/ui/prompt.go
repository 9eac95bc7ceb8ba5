package ui

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/AlecAivazis/survey/v2"
	"github.com/AlecAivazis/survey/v2/core"
	"github.com/AlecAivazis/survey/v2/terminal"

	"permctl/internal/base/fault"
)

// Prompter asks a person. Ctrl-C is context.Canceled, and the end of input is an error too.
type Prompter interface {
	// Select returns the index of one option. Typing narrows the list.
	Select(question string, options []Option) (int, error)
	// MultiSelect returns the indexes of at least one option.
	MultiSelect(question string, options []Option) ([]int, error)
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
	core.DisableColor = !hasColor(p.Err) // which survey takes only as a global
	return surveyPrompter{p}
}

type surveyPrompter struct{ *Printer }

func (s surveyPrompter) Select(question string, options []Option) (int, error) {
	chosen, err := s.pick(question, newPicker(options, false))
	if err != nil {
		return 0, err
	}
	return chosen[0], nil
}

func (s surveyPrompter) MultiSelect(question string, options []Option) ([]int, error) {
	return s.pick(question, newPicker(options, true))
}

// pick is used instead of survey's lists, in which a space ticks an option even in the middle of a typed name.
func (s surveyPrompter) pick(question string, p *picker) ([]int, error) {
	err := s.runPrompt(func(stdio terminal.Stdio) error { return p.run(Clean(question), stdio, widthOf(s.Err)) })
	if err != nil {
		return nil, err
	}
	return p.chosen(), nil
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
	err = s.runPrompt(func(stdio terminal.Stdio) error {
		return survey.AskOne(prompt, &answer, append(options, survey.WithStdio(stdio.In, stdio.Out, stdio.Err))...)
	})
	return answer, err
}

// runPrompt runs a prompt on the terminal, and turns Ctrl-C and the end of input into errors.
func (s surveyPrompter) runPrompt(prompt func(terminal.Stdio) error) error {
	s.StopProgress()
	keys := &keyboard{File: terminalOf(s.In)}
	switch err := prompt(terminal.Stdio{In: keys, Out: terminalOf(s.Err), Err: s.Err}); {
	case keys.ended:
		_, _ = io.WriteString(s.Err, "\n")
		return fault.Invalidf("the input ended at a prompt, so nothing was written")
	case errors.Is(err, terminal.InterruptErr):
		return context.Canceled
	default:
		return err
	}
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
