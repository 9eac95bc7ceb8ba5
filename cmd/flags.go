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
	"permctl/internal/storage/backend"
)

// parsedFlag is a flag whose text is parsed into a typed value. Unlike pflag's
// own, it refuses a second value instead of quietly dropping the first.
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

// single adds a flag that takes one value.
func single[T any](flags *pflag.FlagSet, value *T, long, short, usage string, parse func(string) (T, error)) {
	addFlag(flags, long, short, usage, parse, func(v T) { *value = v })
}

// optional adds a flag whose value stays nil unless it is given.
func optional[T any](flags *pflag.FlagSet, value **T, long, usage string, parse func(string) (T, error)) {
	addFlag(flags, long, "", usage, parse, func(v T) { *value = &v })
}

// repeated adds a flag that takes one value each time, and never splits it at commas.
func repeated[T any](flags *pflag.FlagSet, values *[]T, long, short, usage string, parse func(string) (T, error)) {
	flag := addFlag(flags, long, short, usage+" (repeatable)", parse, func(v T) { *values = append(*values, v) })
	flag.repeats, flag.kind = true, "stringArray"
}

// optionalBool adds a flag that is --name or --name=BOOL.
func optionalBool(flags *pflag.FlagSet, value **bool, long, usage string) {
	addFlag(flags, long, "", usage, rbac.ParseBool, func(v bool) { *value = &v }).kind = "bool"
	flags.Lookup(long).NoOptDefVal = "true"
}

// given returns the texts that one of these flags was given.
func given(cmd *cobra.Command, long string) []string {
	if flag, ok := cmd.Flags().Lookup(long).Value.(*parsedFlag); ok {
		return flag.given
	}
	return nil
}

// text takes any value, the empty one too.
func text[S ~string](value string) (S, error) { return S(value), nil }

// name refuses an empty value, which would otherwise look as if the flag were not given.
func name[S ~string](value string) (S, error) {
	if strings.TrimSpace(value) == "" {
		return "", fault.Invalidf("the value is empty").WithHint("Give one, or leave the flag out.")
	}
	return S(value), nil
}

func (a *app) clock() when.Clock { return when.NewClock(a.now(), os.Getenv("TZ")) }

func (a *app) moment(value string) (backend.Moment, error) {
	return backend.ParseMoment(value, a.clock())
}

// time parses a flag that takes a time in the past, but no revision.
func (a *app) time(value string) (time.Time, error) {
	return when.ParsePast(value, a.clock())
}

// require refuses a command that lacks one of the flags.
func require(cmd *cobra.Command, flags ...string) error {
	for _, long := range flags {
		if flag := cmd.Flags().Lookup(long); !flag.Changed {
			_, usage := pflag.UnquoteUsage(flag)
			return usageError(cmd, "%s needs --%s: %s", strings.Join(path(cmd), " "), long, usage)
		}
	}
	return nil
}

// requireAny refuses a set command that has none of the flags, and so nothing to set.
func requireAny(cmd *cobra.Command, flags ...string) error {
	if !slices.ContainsFunc(flags, cmd.Flags().Changed) {
		return usageError(cmd, "nothing to set: give --%s", strings.Join(flags, " or --"))
	}
	return nil
}

func (a *app) workspaceFlag(cmd *cobra.Command, workspace *rbac.Name, usage string) {
	single(cmd.Flags(), workspace, "workspace", "w", usage, name)
	completeFlag(cmd, "workspace", a.workspaces)
}

func (a *app) workspacesFlag(cmd *cobra.Command, workspaces *[]rbac.Name, usage string) {
	repeated(cmd.Flags(), workspaces, "workspace", "w", usage, name)
	completeFlag(cmd, "workspace", a.workspaces)
}

func (a *app) tenantFlag(cmd *cobra.Command, tenant *rbac.Name) {
	single(cmd.Flags(), tenant, "tenant", "t", "the tenant `NAME`, in the workspace", name)
	completeFlag(cmd, "tenant", a.tenants)
}

func (a *app) placeFlags(cmd *cobra.Command, place *rbac.PlaceName) {
	a.workspaceFlag(cmd, &place.Workspace, "the workspace `NAME`")
	a.tenantFlag(cmd, &place.Tenant)
}

func (a *app) memberFlag(cmd *cobra.Command, member *rbac.MemberRef, usage string) {
	single(cmd.Flags(), member, "member", "m", usage, name)
	completeFlag(cmd, "member", a.members)
}

func (a *app) membersFlag(cmd *cobra.Command, members *[]string) {
	repeated(cmd.Flags(), members, "member", "m", "a `MEMBER`, or - to read them from standard input", name)
	completeFlag(cmd, "member", a.members)
}

func (a *app) roleFlag(cmd *cobra.Command, role *rbac.Name, long, usage string) {
	single(cmd.Flags(), role, long, "", usage, name)
	completeFlag(cmd, long, a.roles)
}

func viaFlag(cmd *cobra.Command, via *rbac.Via) {
	parse := func(value string) (rbac.Via, error) { return rbac.ParseChoice("way in", value, rbac.UI, rbac.API) }
	single(cmd.Flags(), via, "via", "", "the `WAY` in: ui (the default), or api for the Metadata API", parse)
	completeFlag(cmd, "via", words(rbac.UI, rbac.API))
}

func datasourceFlag(cmd *cobra.Command, datasource *rbac.Datasource) {
	single(cmd.Flags(), datasource, "datasource", "",
		"the datasource `NAME` (default: live for an action, none for a grant)", name)
	completeFlag(cmd, "datasource", words("live"))
}

func (a *app) questionFlags(cmd *cobra.Command, ask *rbac.Ask) {
	a.placeFlags(cmd, &ask.PlaceName)
	viaFlag(cmd, &ask.Via)
	datasourceFlag(cmd, &ask.Datasource)
}

func indirectFlag(cmd *cobra.Command, everyWay *bool) {
	cmd.Flags().BoolVar(everyWay, "indirect", false,
		"also count the known ways round a no, such as publishing logic that does it")
}

func ifNotExistsFlag(cmd *cobra.Command, value *bool) {
	cmd.Flags().BoolVar(value, "if-not-exists", false, "leave an existing one as it is, and exit 0")
}

func ifRevisionFlag(cmd *cobra.Command, revision **rbac.Revision) {
	optional(cmd.Flags(), revision, "if-revision", "refuse unless the store is at revision `N`", rbac.ParseRevision)
}

// reads makes a command one that answers from the store, now or as --at says.
func (a *app) reads(cmd *cobra.Command, run func(args []string) error) *cobra.Command {
	single(cmd.Flags(), &a.at, "at", "", "answer as of `WHEN`: a revision, a time, or an age such as 3d", a.moment)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		err := a.withPrompts(cmd, args, run)
		if a.past != nil && fault.Is(err, fault.NotFound) {
			e := fault.From(err)
			e.Message += fmt.Sprintf(" at revision %d: --at takes names as they were then", a.past.Revision)
		}
		return err
	}
	return cmd
}
