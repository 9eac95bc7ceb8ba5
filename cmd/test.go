package cmd

import (
	"slices"

	"github.com/spf13/cobra"

	"permctl/internal/base/fault"
	"permctl/internal/explain"
	"permctl/internal/model/edit"
	"permctl/internal/model/expect"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
	"permctl/internal/storage/accessfile"
)

func (a *app) testCommand() *cobra.Command {
	var path string
	cmd := command("test [-f FILE]", `Check an access file's expectations against the store

		It explains each one that is broken, and then exits 1. Without -f, the store must
		be an access file, and its own expectations are checked. -o junit writes a
		report for CI.`, `
		permctl test -f access.yaml
		permctl --store access.yaml test -o junit > report.xml`, exactly(0))
	fileFlag(cmd, &path)
	return a.reads(cmd, func([]string) error {
		team, err := a.teamToTest(path)
		if err != nil {
			return err
		}
		s, err := a.load(rbac.Everything())
		if err != nil {
			return err
		}
		v := view.Expectations{State: s, Explainers: map[*rbac.Member]*explain.Explainer{}}
		v.FileWith = func(rbac.Email) string { return a.accessFile() }
		problems := slices.Clone(team.Problems)
		v.Results, err = expect.Check(s, team.Expect)
		problems.Add(fault.Position{}, err)
		if len(problems) > 0 {
			return problems.Err()
		}
		if len(v.Results) == 0 {
			return fault.Invalidf("%s has no expectations, so there is nothing to test", team.File).
				WithHint("Add some under the key expect, such as: - {role: Readonly, cannot: record.edit}")
		}
		for _, r := range v.Results {
			for _, q := range r.Wrong[:min(len(r.Wrong), view.MaxExplained)] {
				if v.Explainers[q.Member], err = a.explainer(s, q.Member); err != nil {
					return err
				}
			}
		}
		return exitWithAnswer(len(expect.Broken(v.Results)) == 0, v.Print(a.Printer))
	})
}

func (a *app) teamToTest(path string) (edit.Team, error) {
	if path != "" {
		file, err := a.readAccessFile(path)
		a.Warn(file.Warnings()...)
		return file.Team, err
	}
	file, err := storeAs[*accessfile.Store](a, failIfMissing, "test without -f",
		"Name the access file that has the expectations with -f.")
	if err != nil {
		return edit.Team{}, err
	}
	return file.Team, nil
}
