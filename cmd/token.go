package cmd

import (
	"time"

	"github.com/spf13/cobra"

	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
	"permctl/internal/storage/backend"
)

const defaultLifetime = 90 * 24 * time.Hour

func (a *app) tokenCommand() *cobra.Command {
	return group("token", "Make and revoke the tokens that a server accepts", `
		permctl token create support --scope read
		permctl token list`,
		a.tokenCreate(), a.tokenList(), a.tokenRevoke())
}

// tokenStoreCommand sets up a command that works on the store's tokens.
func (a *app) tokenStoreCommand(
	cmd *cobra.Command, run func(tokens backend.Tokens, args []string) error,
) *cobra.Command {
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		tokens, err := storeAs[backend.Tokens](a, failIfMissing, "token",
			"Tokens are kept in a SQLite file, in PostgreSQL or on a server.")
		if err != nil {
			return err
		}
		a.holdInterrupts()
		return run(tokens, args)
	}
	return cmd
}

func (a *app) tokenCreate() *cobra.Command {
	var req backend.TokenRequest
	lifetime := defaultLifetime
	cmd := command("create MEMBER --scope read|write", `Make a token, and print it once

		A read token can ask anything. A write token can also change the team and manage
		tokens, while its member is an Admin. Make the first one directly on the store.`, `
		permctl token create owner --scope write --expires 30d --name laptop`, exactly(1))
	singleFlag(cmd.Flags(), &req.Scope, "scope", "", "its `SCOPE`, read or write", backend.ParseTokenScope)
	singleFlag(cmd.Flags(), &lifetime, "expires", "",
		"after an `AGE` such as 12h or 90d (the default), or never", parseLifetime)
	singleFlag(cmd.Flags(), &req.Name, "name", "", "`TEXT` that says what it is for", anyText)
	completeFlag(cmd, "scope", completeWords(backend.ReadScope, backend.WriteScope))
	completeArgs(cmd, a.completeMembers, completeNothing)
	return a.tokenStoreCommand(cmd, func(tokens backend.Tokens, args []string) error {
		if err := requireFlags(cmd, "scope"); err != nil {
			return err
		}
		req.Member, req.Lifetime = rbac.MemberRef(args[0]), int64(lifetime.Seconds())
		req.Actor = a.config.Actor()
		issued, err := tokens.CreateToken(a.ctx, req)
		if err != nil {
			return err
		}
		if issued.Status == backend.MemberSuspended {
			a.Warn(string(issued.Member) + " is Suspended, so the token does nothing for now")
		} else if err := issued.CheckMayWrite(); err != nil && issued.Scope == backend.WriteScope {
			a.Warn(err.Error() + ", so for now the token can only read")
		}
		return view.IssuedToken(a.Printer, issued)
	})
}

// parseLifetime gives 0 for never.
func parseLifetime(value string) (time.Duration, error) {
	if age, ok := when.ParseAge(value); value == "never" || ok && age > 0 {
		return age, nil
	}
	return 0, fault.Invalidf("%q is not a lifetime", value).WithHint("Give one such as 12h or 90d, or never.")
}

func (a *app) tokenList() *cobra.Command {
	cmd := command("list", "List the tokens", "permctl token list", exactly(0))
	return a.tokenStoreCommand(cmd, func(tokens backend.Tokens, _ []string) error {
		a.usePager()
		list, err := tokens.ListTokens(a.ctx)
		if err != nil {
			return err
		}
		return view.Tokens(a.Printer, list)
	})
}

func (a *app) tokenRevoke() *cobra.Command {
	cmd := command("revoke ID", "Stop a token from working, at once and for good",
		"permctl token revoke k7qm2xw4", exactly(1))
	cmd.Flags().BoolP("yes", "y", false, "accepted as on other removals; this one never asks")
	completeArgs(cmd, a.completeTokens, completeNothing)
	return a.tokenStoreCommand(cmd, func(tokens backend.Tokens, args []string) error {
		token, err := tokens.RevokeToken(a.ctx, backend.TokenID(args[0]), a.config.Actor())
		if err != nil {
			return err
		}
		return view.RevokedToken(a.Printer, token)
	})
}
