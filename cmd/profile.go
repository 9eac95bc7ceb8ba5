package cmd

import (
	"strings"

	"github.com/spf13/cobra"

	"permctl/internal/base/input"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
	"permctl/internal/remote/bearer"
	"permctl/internal/remote/client"
	"permctl/internal/remote/config"
	"permctl/internal/storage/backend"
)

func (a *app) profileCommand() *cobra.Command {
	return group("profile", "Keep stores and their tokens under names", `
		permctl profile add local --store team.db
		permctl profile use local`,
		a.profileAdd(), a.profileUse(), a.profileList(), a.profileRemove())
}

// configCommand sets up a command that works on the config file, and then lists the profiles.
func (a *app) configCommand(cmd *cobra.Command, run func(args []string) error) *cobra.Command {
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := a.loadConfig(); err != nil {
			return err
		}
		if err := a.config.CheckReadable(); err != nil {
			return err
		}
		if err := run(args); err != nil {
			return err
		}
		return view.Profiles(a.Printer, a.config.Contents)
	}
	return cmd
}

func (a *app) profileAdd() *cobra.Command {
	var p config.Profile
	var tokenStdin bool
	cmd := command("add NAME --store PATH|URL", `Add a profile

		A profile's token goes to that profile's URL alone. It is never an argument: give
		it on standard input, or name a command that prints it.`, `
		permctl profile add local --store team.db
		permctl profile add prod --store https://permctl.example.com --token-stdin < token`, exactly(1))
	cmd.Flags().BoolVar(&tokenStdin, "token-stdin", false,
		"read the token from standard input, and keep it in the config file")
	singleFlag(cmd.Flags(), &p.TokenCommand, "token-command", "",
		"a shell `COMMAND` that prints the token, run at each use", nonEmpty)
	singleFlag(cmd.Flags(), &p.CAFile, "ca-file", "",
		"trust the certificate authorities in the PEM `FILE`", absolutePath)
	return a.configCommand(cmd, func(args []string) (err error) {
		p.Name, p.Store = rbac.Name(args[0]), a.storeFlag.Reveal()
		switch {
		case p.Store == "":
			return requireFlags(cmd, "store")
		case tokenStdin && p.TokenCommand != "":
			return usageError(cmd, "give --token-stdin or --token-command, not both")
		case a.storeFlag.Kind != config.Server && (tokenStdin || p.TokenCommand != "" || p.CAFile != ""):
			return usageError(cmd, "only a server takes a token or a CA file")
		case a.storeFlag.IsFile():
			p.Store, err = absolutePath(p.Store)
		case p.CAFile != "":
			_, err = client.LoadAuthorities(p.CAFile)
		}
		if err == nil && tokenStdin {
			p.Token, err = a.readToken()
		}
		if err != nil {
			return err
		}
		return a.config.Add(p)
	})
}

// absolutePath makes a path absolute, so that a profile works from any folder.
func absolutePath(path string) (string, error) {
	if _, err := nonEmpty[string](path); err != nil {
		return "", err
	}
	return input.Absolute(path)
}

func (a *app) readToken() (token backend.Secret, err error) {
	var line string
	if prompter := a.Prompter(); prompter != nil {
		line, err = prompter.Secret("Token:")
	} else {
		line, err = a.readText(input.Stdin)
	}
	if err != nil {
		return "", err
	}
	token = backend.Secret(strings.TrimSpace(line))
	return token, bearer.CheckToken(token)
}

func (a *app) profileUse() *cobra.Command {
	var none bool
	nameOrNone := func(cmd *cobra.Command, args []string) error { return exactly(countTrue(!none))(cmd, args) }
	cmd := command("use NAME | --none", "Make a profile the current one, or go back to the default store", `
		permctl profile use local
		permctl profile use --none`, nameOrNone)
	cmd.Flags().BoolVar(&none, "none", false, "have no current profile")
	completeArgs(cmd, a.completeProfiles, completeNothing)
	return a.configCommand(cmd, func(args []string) error { return a.config.Use(rbac.Name(strings.Join(args, ""))) })
}

func (a *app) profileList() *cobra.Command {
	cmd := command("list", "List the profiles", "permctl profile list", exactly(0))
	return a.configCommand(cmd, func([]string) error {
		a.usePager()
		return nil
	})
}

func (a *app) profileRemove() *cobra.Command {
	cmd := command("remove NAME", "Remove a profile, which leaves its store as it is",
		"permctl profile remove local", exactly(1))
	cmd.Flags().BoolP("yes", "y", false, "accepted as on other removals; this one never asks")
	completeArgs(cmd, a.completeProfiles, completeNothing)
	return a.configCommand(cmd, func(args []string) error { return a.config.Remove(rbac.Name(args[0])) })
}
