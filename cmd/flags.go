package cmd

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"permctl/internal/base/fault"
	"permctl/internal/base/when"
	"permctl/internal/model/rbac"
)

// parsedFlag is a flag whose text is parsed into a typed value. Unlike pflag's own flags, it refuses a second value
// instead of quietly dropping the first.
type parsedFlag struct {
	store   func(string) error
	kind    string
	repeats bool
	given   []string
}

func (f *parsedFlag) String() string { return "" }
func (f *parsedFlag) Type() string   { return f.kind }

func (f *parsedFlag) Set(text string) error {
	switch {
	case slices.Contains(f.given, text):
		return nil
	case len(f.given) > 0 && !f.repeats:
		return fault.Invalidf("it is given twice").WithHint("This command takes one.")
	}
	f.given = append(f.given, text)
	return f.store(text)
}

func addFlag[T any](
	flags *pflag.FlagSet, long, short, usage string, parse func(string) (T, error), keep func(T),
) *parsedFlag {
	flag := &parsedFlag{kind: "string", store: func(text string) error {
		value, err := parse(text)
		if err == nil {
			keep(value)
		}
		return err
	}}
	flags.VarP(flag, long, short, usage)
	return flag
}

// singleFlag adds a flag that takes one value.
func singleFlag[T any](flags *pflag.FlagSet, value *T, long, short, usage string, parse func(string) (T, error)) {
	addFlag(flags, long, short, usage, parse, func(v T) { *value = v })
}

// optionalFlag adds a flag whose value stays nil unless it is given.
func optionalFlag[T any](flags *pflag.FlagSet, value **T, long, usage string, parse func(string) (T, error)) {
	addFlag(flags, long, "", usage, parse, func(v T) { *value = &v })
}

// repeatedFlag adds a flag that takes one value each time, and never splits it at commas.
func repeatedFlag[T any](flags *pflag.FlagSet, values *[]T, long, short, usage string, parse func(string) (T, error)) {
	flag := addFlag(flags, long, short, usage+" (repeatable)", parse, func(v T) { *values = append(*values, v) })
	flag.repeats, flag.kind = true, "stringArray"
}

// optionalBoolFlag adds a flag that is --name or --name=BOOL.
func optionalBoolFlag(flags *pflag.FlagSet, value **bool, long, usage string) {
	addFlag(flags, long, "", usage, rbac.ParseBool, func(v bool) { *value = &v }).kind = "bool"
	flags.Lookup(long).NoOptDefVal = "true"
}

// flagValues returns the values of a parsedFlag as they were typed.
func flagValues(cmd *cobra.Command, long string) []string {
	if flag, ok := cmd.Flags().Lookup(long).Value.(*parsedFlag); ok {
		return flag.given
	}
	return nil
}

// anyText accepts any value, even an empty value.
func anyText[S ~string](value string) (S, error) { return S(value), nil }

// nonEmpty refuses an empty value, which would otherwise look as if the flag were not given.
func nonEmpty[S ~string](value string) (S, error) {
	if strings.TrimSpace(value) == "" {
		return "", fault.Invalidf("the value is empty").WithHint("Give one, or leave the flag out.")
	}
	return S(value), nil
}

func (a *app) clock() when.Clock { return when.NewClock(a.now(), os.Getenv("TZ")) }

// parsePastTime parses a flag that takes a time in the past, but no revision.
func (a *app) parsePastTime(value string) (time.Time, error) {
	return when.ParsePast(value, a.clock())
}

// requireFlags refuses a command that lacks one of the flags.
func requireFlags(cmd *cobra.Command, flags ...string) error {
	for _, long := range flags {
		if flag := cmd.Flags().Lookup(long); !flag.Changed {
			_, usage := pflag.UnquoteUsage(flag)
			return usageError(cmd, "%s needs --%s: %s", strings.Join(commandWords(cmd), " "), long, usage)
		}
	}
	return nil
}

// requireAnyFlag refuses a set command that has none of the flags, and so nothing to set.
func requireAnyFlag(cmd *cobra.Command, flags ...string) error {
	if !slices.ContainsFunc(flags, cmd.Flags().Changed) {
		return usageError(cmd, "nothing to set: give --%s", strings.Join(flags, " or --"))
	}
	return nil
}

func (a *app) workspaceFlag(cmd *cobra.Command, workspace *rbac.Name, usage string) {
	singleFlag(cmd.Flags(), workspace, "workspace", "w", usage, nonEmpty)
	completeFlag(cmd, "workspace", a.completeWorkspaces)
}

func (a *app) workspacesFlag(cmd *cobra.Command, workspaces *[]rbac.Name, usage string) {
	repeatedFlag(cmd.Flags(), workspaces, "workspace", "w", usage, nonEmpty)
	completeFlag(cmd, "workspace", a.completeWorkspaces)
}

func (a *app) tenantFlag(cmd *cobra.Command, tenant *rbac.Name) {
	singleFlag(cmd.Flags(), tenant, "tenant", "t", "the tenant `NAME`, in the workspace", nonEmpty)
	completeFlag(cmd, "tenant", a.completeTenants)
}

func (a *app) placeFlags(cmd *cobra.Command, place *rbac.PlaceName) {
	a.workspaceFlag(cmd, &place.Workspace, "the workspace `NAME`")
	a.tenantFlag(cmd, &place.Tenant)
}

func (a *app) memberFlag(cmd *cobra.Command, member *rbac.MemberRef, usage string) {
	singleFlag(cmd.Flags(), member, "member", "m", usage, nonEmpty)
	completeFlag(cmd, "member", a.completeMembers)
}

func (a *app) membersFlag(cmd *cobra.Command, members *[]string) {
	repeatedFlag(cmd.Flags(), members, "member", "m", "a `MEMBER`, or - to read them from standard input", nonEmpty)
	completeFlag(cmd, "member", a.completeMembers)
}

func (a *app) roleFlag(cmd *cobra.Command, role *rbac.Name, long, usage string) {
	singleFlag(cmd.Flags(), role, long, "", usage, nonEmpty)
	completeFlag(cmd, long, a.completeRoles)
}

func viaFlag(cmd *cobra.Command, via *rbac.Via) {
	parse := func(value string) (rbac.Via, error) { return rbac.ParseChoice("way in", value, rbac.UI, rbac.API) }
	singleFlag(cmd.Flags(), via, "via", "", "the `WAY` in: ui (the default), or api for the Metadata API", parse)
	completeFlag(cmd, "via", completeWords(rbac.UI, rbac.API))
}

func datasourceFlag(cmd *cobra.Command, datasource *rbac.Datasource) {
	singleFlag(cmd.Flags(), datasource, "datasource", "",
		"the datasource `NAME` (default: live for an action, none for a grant)", nonEmpty)
	completeFlag(cmd, "datasource", completeWords("live"))
}

func (a *app) questionFlags(cmd *cobra.Command, ask *rbac.Ask) {
	a.placeFlags(cmd, &ask.PlaceName)
	viaFlag(cmd, &ask.Via)
	datasourceFlag(cmd, &ask.Datasource)
}

func indirectFlag(cmd *cobra.Command, countIndirect *bool) {
	cmd.Flags().BoolVar(countIndirect, "indirect", false,
		"also count the known indirect ways, such as publishing logic that does it")
}

func ifNotExistsFlag(cmd *cobra.Command, value *bool) {
	cmd.Flags().BoolVar(value, "if-not-exists", false, "leave an existing one as it is, and exit 0")
}

func ifExistsFlag(cmd *cobra.Command, value *bool) {
	cmd.Flags().BoolVar(value, "if-exists", false, "only warn of a name that does not exist, and exit 0")
}

func (a *app) bomFlag(flags *pflag.FlagSet) {
	flags.BoolVar(&a.BOM, "bom", false, "start CSV with a byte order mark, so that Excel reads accents")
}

func ifRevisionFlag(cmd *cobra.Command, revision **rbac.Revision) {
	optionalFlag(cmd.Flags(), revision, "if-revision", "refuse unless the store is at revision `N`", rbac.ParseRevision)
}

// reads sets up a command that answers from the store, as it is now or at the time in --at.
func (a *app) reads(cmd *cobra.Command, run func(args []string) error) *cobra.Command {
	singleFlag(cmd.Flags(), &a.at, "at", "",
		"answer as of `WHEN`: a revision, a time, or an age such as 3d", a.parseMoment)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		a.usePager()
		err := a.withPrompts(cmd, args, run)
		if a.pastState != nil && fault.Is(err, fault.NotFound) {
			e := fault.From(err)
			e.Message += fmt.Sprintf(" at revision %d: --at takes names as they were then", a.pastState.Revision)
		}
		return err
	}
	return cmd
}
