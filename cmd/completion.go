package cmd

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/remote/config"
	"permctl/internal/storage/backend"
)

// completionWait keeps a slow store from hanging the shell.
const completionWait = 2 * time.Second

func (a *app) completionCommand() *cobra.Command {
	shells := []string{"bash", "zsh", "fish", "powershell"}
	cmd := command("completion SHELL", `Print the completion script for bash, zsh, fish or powershell

		It completes commands, flags, permissions and actions, and the store's members,
		roles, workspaces, tenants, revisions and tokens. Load it from your shell's
		start-up file. In bash it needs the bash-completion package.`, `
		permctl completion bash > ~/.permctl.bash   # then source that in ~/.bashrc
		permctl completion fish > ~/.config/fish/completions/permctl.fish`, exactly(1))
	completeArgs(cmd, completeWords(shells...), completeNothing)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		var script bytes.Buffer
		shell, err := rbac.ParseChoice("shell", args[0], shells...)
		switch root := cmd.Root(); shell {
		case "bash":
			err = root.GenBashCompletionV2(&script, true)
		case "zsh":
			err = root.GenZshCompletion(&script)
		case "fish":
			err = root.GenFishCompletion(&script, true)
		case "powershell":
			err = root.GenPowerShellCompletionWithDesc(&script)
		}
		if err != nil {
			return err
		}
		return a.Raw(script.Bytes())
	}
	return cmd
}

// completion is the command line so far.
type completion struct {
	cmd    *cobra.Command
	args   []string
	prefix string
}

// completer offers words, each perhaps with a tab and a description.
type completer func(completion) []string

func (offer completer) complete(cmd *cobra.Command, args []string, prefix string) ([]string, cobra.ShellCompDirective) {
	words := slices.DeleteFunc(offer(completion{cmd, args, prefix}), func(word string) bool {
		return !strings.HasPrefix(strings.ToLower(word), strings.ToLower(prefix))
	})
	if len(words) > 0 && strings.Contains(words[0], "=\t") {
		return words, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
	return words, cobra.ShellCompDirectiveNoFileComp
}

// completeArgs sets a completer for each argument. The last completer also serves all later arguments.
func completeArgs(cmd *cobra.Command, positions ...completer) {
	byPosition := func(c completion) []string { return positions[min(len(c.args), len(positions)-1)](c) }
	cmd.ValidArgsFunction = completer(byPosition).complete
}

func completeFlag(cmd *cobra.Command, flag string, offer completer) {
	if err := cmd.RegisterFlagCompletionFunc(flag, offer.complete); err != nil {
		panic(err)
	}
}

func completeNothing(completion) []string { return nil }

func completeWords[S ~string](choices ...S) completer {
	return func(completion) []string {
		return lists.Strings(choices)
	}
}

func completeSettings(c completion) (offers []string) {
	name, _, hasValue := strings.Cut(c.prefix, "=")
	if !hasValue {
		for p := range rbac.Permissions() {
			offers = append(offers, p.String()+"=\t"+p.Title())
		}
		return append(offers, "all=\tEvery permission")
	}
	values := []string{"full", "none", rbac.InheritWord}
	if p, ok := rbac.FindPermission(strings.TrimRight(name, "+-")); ok && p.IsToggle() {
		values = []string{"on", "off", rbac.InheritWord}
	} else if ok {
		values = append(values, "R", "RU", "CRU")
	}
	return lists.Map(values, func(value string) string { return name + "=" + value })
}

// completeTopics offers permissions after a level, and otherwise all that a question can start with.
func completeTopics(c completion) (offers []string) {
	levels := []string{"create", "read", "update", "delete"}
	afterLevel := len(c.args) > 0 && slices.Contains(levels, c.args[len(c.args)-1])
	for p := range rbac.Permissions() {
		if afterLevel != p.IsToggle() || !afterLevel && c.cmd.Name() == "explain" {
			offers = append(offers, p.String()+"\t"+p.Title())
		}
	}
	if afterLevel {
		return offers
	}
	for action := range rbac.Actions() {
		offers = append(offers, action.Name+"\t"+action.Phrase)
	}
	return append(offers, levels...)
}

// limitWait puts the time limit of a completion on all that follows.
func (a *app) limitWait() (cancel func()) {
	a.ctx, cancel = context.WithTimeout(a.ctx, completionWait)
	return cancel
}

// loadForCompletion loads a scope to complete from. A store that cannot be read counts as empty.
func (a *app) loadForCompletion(scope rbac.Scope) *rbac.State {
	defer a.limitWait()()
	s, err := a.load(scope)
	if err != nil {
		return rbac.Empty().InForce()
	}
	return s
}

func (a *app) completeMembers(completion) []string {
	return memberNames(a.loadForCompletion(rbac.EveryoneIn("")))
}
func (a *app) completeRoles(completion) []string { return roleNames(a.loadForCompletion(rbac.Only())) }

func (a *app) completeWorkspaces(completion) []string {
	return workspaceNames(a.loadForCompletion(rbac.Only()))
}

func (a *app) completeTenants(c completion) (names []string) {
	s := a.loadForCompletion(rbac.Only())
	named := lists.Map(flagValues(c.cmd, "workspace"), func(w string) rbac.Name { return rbac.Name(w) })
	workspaces, _ := pickWorkspaces(s, named...)
	for _, w := range workspaces {
		names = append(names, lists.Strings(s.TenantNames(w))...)
	}
	return names
}

// completeRevisions offers the latest revisions, each with what it did.
func (a *app) completeRevisions(completion) []string {
	const latest = 20
	defer a.limitWait()()
	if a.open(failIfMissing) != nil {
		return nil
	}
	entries, _ := a.backend.History(a.ctx, backend.Query{Limit: latest})
	return lists.Map(entries, func(e rbac.Entry) string {
		return fmt.Sprintf("%d\t%s", e.Revision, ui.Clean(e.Summary))
	})
}

// completeTokens offers the tokens that are not revoked yet, each with whose it is.
func (a *app) completeTokens(completion) (offers []string) {
	defer a.limitWait()()
	store, err := storeAs[backend.Tokens](a, failIfMissing, "token", "")
	if err != nil {
		return nil
	}
	tokens, _ := store.ListTokens(a.ctx)
	for _, t := range tokens {
		if t.Status != backend.Revoked {
			about := strings.TrimSpace(fmt.Sprintf("%s (%s) %s", t.Member, t.Scope, t.Name))
			offers = append(offers, string(t.ID)+"\t"+ui.Clean(about))
		}
	}
	return offers
}

func (a *app) completeProfiles(completion) []string {
	if a.loadConfig() != nil {
		return nil
	}
	return lists.Map(a.config.Profiles, func(p config.Profile) string { return string(p.Name) })
}

func memberNames(s *rbac.State) []string    { return lists.Strings(rbac.Emails(s.Members())) }
func roleNames(s *rbac.State) []string      { return lists.Strings(s.RoleNames()) }
func workspaceNames(s *rbac.State) []string { return lists.Strings(s.WorkspaceNames()) }
