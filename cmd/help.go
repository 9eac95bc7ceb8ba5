package cmd

import (
	"strings"

	"github.com/spf13/cobra"
)

const helpWidth = 80

// everydayExamples starts the help. It must end within the first 24 lines.
const everydayExamples = `
	# Make a role, and give it to a member
	permctl role create QA --from Readonly content=RU
	permctl assign QA dev
	# Give one member the same access as another
	permctl perms copy contractor dev
	# Change a permission for many members at once
	permctl perms bulk-edit export=off --holders-of Developer -w shop
	# See whether a member can do something, and why
	permctl explain contractor record.edit -w shop
	# See every permission of each role, or of a member
	permctl matrix -m contractor
	# Start a new team with its first Admin
	permctl member invite you@example.com --role Admin`

var helpTopics = [...]struct{ name, short, text string }{
	{"exit-codes", "What each exit code means", `
		0    Done. For can, the answer is yes.
		1    A negative answer, and nothing else: can says no, an expectation is broken,
		     lint has a finding, or there is a difference under --exit-code,
		     --fail-on-gain or xano verify.
		2    Any error: a bad flag, an unknown name, a refused change, No at a prompt,
		     a store out of reach. It is never a yes or a no.
		130  Interrupted, with nothing written.`},
	{"questions", "How to ask about a grant or an action", `
		A question is one of these. "permctl catalog" lists the names.

		  update content    a level and a permission; "u content" is the same
		  run-debug         a toggle
		  backup.restore    an action: a task, with all the grants behind it
		  "POST /api:meta/workspace/3/release"
		                    a route of the Metadata API, or its whole URL; the path
		                    gives the workspace by its Xano id, and the tenant

		-w and -t name the place. --via api asks about the Metadata API, not the UI.
		An action is asked on the live datasource unless --datasource names another;
		a grant is asked on none unless it does.

		A member is an email or, if only one member has it, the part before the @ or a
		display name.`},
	{"settings", "How to write a permission's value", `
		Settings apply left to right.

		  content=RU          exactly these levels; also -RU- or read,update
		  content+=D          add levels to what the member or role has
		  content-=CUD        take levels away
		  run-debug=off       a toggle: on, off, enabled, disabled, true, false, yes, no
		  content=full        everything; none is nothing
		  "Files=Read only"   a permission's title, and the words that the imports read
		  content=inherit     remove the override, so that the role decides again
		  content=unmodified  leave it as it is
		  all=none            every permission that can be set there; or full, inherit

		+= and -= store nothing where the value would not change, so Inherit stays
		Inherit. = always stores. With --for or --until, += and -= are always stored, and
		apply to whatever lies beneath them at each time.`},
	{"times", "How to write a start, an end, or a time in the past", `
		--for takes a length, and counts from the start. --starting and --until take a
		time, up to 366 days ahead. A member's own start and end, in member invite and
		member set, can be ten years ahead.
		  4h, 2d, 1w               a length
		  18:00, 6pm               a time of day: the next one
		  friday, "friday 18:00"   a weekday: the next one
		  tomorrow, 2027-03-01     a day, from its first moment
		  "2027-03-01 18:00"       local time; add UTC, or write 2027-03-01T18:00:00Z
		Local is the zone that TZ names, such as Asia/Tokyo, or else the system's.
		For --until, "next" is after the start. A start needs an end, but for a joiner
		(member invite) and a leaver (assign Suspended). member set also takes
		--starting now, --until now and --until never.

		--at, --since and the --until of who-can and log look back. They take a
		revision, an age such as 3d, a date, a time, yesterday or today. A weekday is
		the most recent one, and "next friday" is the first one after today. In that
		--until, a day counts whole, and a weekday is the first one after --since.

		Temporary values apply in the order in which they were written. To end one
		early, undo the revision that began it: "permctl perms list --temporary" has it.`},
	{"stores", "How the store is chosen", `
		The store is the first of --store, --profile, PERMCTL_STORE, PERMCTL_PROFILE, the
		current profile, and a SQLite file in your data folder. "permctl whoami" says
		which it is.

		  team.db           a SQLite file, made by the first write
		  team.yaml         an access file (.yaml, .yml or .json), read-only
		  postgres://…      a PostgreSQL database
		  https://…         a permctl server; the token is in PERMCTL_TOKEN or a profile

		A local write is recorded under PERMCTL_ACTOR, or else the system user.`},
}

// addHelp adds the topics, and makes a mistyped command an error under help and --help too.
func (a *app) addHelp(root *cobra.Command) {
	for _, topic := range helpTopics {
		root.AddCommand(&cobra.Command{Use: topic.name, Short: topic.short, Long: unindent(topic.text, "")})
	}
	root.SetUsageFunc(printUsage)
	showHelp := root.HelpFunc()
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		if cmd.HasSubCommands() {
			a.helpErr = unknownCommand(cmd, cmd.Flags().Args())
		}
		if a.helpErr == nil {
			showHelp(cmd, args)
		}
	})
	help := command("help [COMMAND | TOPIC]", "Show help for a command or a topic",
		"permctl help settings", between(0, unlimited))
	help.RunE = func(_ *cobra.Command, args []string) error {
		cmd, rest, _ := root.Find(args) // it fails only for a root that has no Args
		if len(rest) > 0 {
			return unknownCommand(cmd, rest)
		}
		cmd.InitDefaultHelpFlag()
		return cmd.Help()
	}
	completeArgs(help, func(c completion) []string {
		cmd, _, _ := root.Find(c.args)
		names := subcommands(cmd)
		for _, topic := range helpTopics {
			if cmd == root {
				names = append(names, topic.name)
			}
		}
		return names
	})
	root.SetHelpCommand(help)
}

// printUsage is cobra's usage with the flags wrapped, and without the cost of a template.
func printUsage(cmd *cobra.Command) error {
	var sections []string
	add := func(title, body string) {
		if body != "" {
			sections = append(sections, title+"\n"+strings.TrimRight(body, "\n"))
		}
	}
	list := func(pick func(*cobra.Command) bool) (body string) {
		for _, sub := range cmd.Commands() {
			if pick(sub) {
				body += "  " + sub.Name() + strings.Repeat(" ", sub.NamePadding()-len(sub.Name())+1) + sub.Short + "\n"
			}
		}
		return body
	}
	if cmd.HasSubCommands() {
		add("Usage:", "  "+cmd.CommandPath()+" COMMAND")
	} else {
		add("Usage:", "  "+cmd.UseLine())
	}
	add("Examples:", cmd.Example)
	title := "Commands:"
	for _, group := range cmd.Groups() {
		add(group.Title, list(func(sub *cobra.Command) bool { return sub.GroupID == group.ID }))
		title = "Other commands:"
	}
	add(title, list(func(sub *cobra.Command) bool { return sub.GroupID == "" && sub.IsAvailableCommand() }))
	add("Help topics (permctl help TOPIC):", list((*cobra.Command).IsAdditionalHelpTopicCommand))
	add("Flags:", cmd.LocalFlags().FlagUsagesWrapped(helpWidth))
	add("Flags of every command:", cmd.InheritedFlags().FlagUsagesWrapped(helpWidth))
	cmd.Println(strings.Join(sections, "\n\n"))
	return nil
}
