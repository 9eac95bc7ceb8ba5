package cmd

import (
	"cmp"
	"time"

	"github.com/spf13/cobra"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
	"permctl/internal/output/view"
	"permctl/internal/storage/backend"
	"permctl/internal/xano"
)

// xanoSource is where the xano commands read from.
type xanoSource struct {
	*app
	profile        string
	from           string
	assumeBitOrder bool
}

func (a *app) xanoCommand() *cobra.Command {
	x := &xanoSource{app: a}
	readers := []*cobra.Command{x.whoami(), x.explain(), x.pull(), x.verify()}
	for _, sub := range readers {
		singleFlag(sub.Flags(), &x.profile, "xano-profile", "",
			"the profile `NAME` in Xano's credentials file", nonEmpty)
	}
	return group("xano", `Keep the store and a real Xano instance in step

		A change made in permctl does not reach Xano: steps lists what to do there by hand.
		All but steps and done read from Xano, and sign in from the credentials file of
		its own CLI.`, `
		permctl xano steps --since 0
		permctl xano whoami`,
		append([]*cobra.Command{a.xanoSteps(), a.xanoDone()}, readers...)...)
}

func (x *xanoSource) connect() (*xano.Client, error) {
	profile, err := xano.LoadProfile(x.profile)
	if err != nil {
		return nil, err
	}
	x.Notef("Reading %s (Xano profile %s).", profile.Origin, profile.Name)
	if profile.Insecure {
		x.Warn("the profile is marked insecure, so the instance's certificate is not checked")
	}
	x.Progress("Reading from Xano")
	return xano.NewClient(profile, x.allowHTTP)
}

// identityCommand sets up a command that answers from Xano's description of the token, fetched now or saved in a file.
func (x *xanoSource) identityCommand(cmd *cobra.Command, run func(*xano.Me) error) *cobra.Command {
	singleFlag(cmd.Flags(), &x.from, "from", "",
		"read what `FILE` holds of \"xano profile me -o json\", and not the instance", nonEmpty)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if x.from != "" && x.profile != "" {
			return usageError(cmd, "give --from or --xano-profile, not both")
		}
		x.usePager()
		me, err := x.me()
		if err != nil {
			return err
		}
		return run(me)
	}
	return cmd
}

func (x *xanoSource) me() (*xano.Me, error) {
	if x.from != "" {
		file, err := x.readFile(x.from)
		if err != nil {
			return nil, err
		}
		me, err := xano.ReadMe(file)
		if err == nil {
			me.CheckExpiry(x.now())
		}
		return me, err
	}
	client, err := x.connect()
	if err != nil {
		return nil, err
	}
	return client.Me(x.ctx)
}

func (x *xanoSource) whoami() *cobra.Command {
	cmd := command("whoami", "Show the token's member, and its role, scope and effective access", `
		permctl xano whoami
		permctl xano whoami --from me.json`, exactly(0))
	return x.identityCommand(cmd, func(me *xano.Me) error { return view.XanoWhoami(x.Printer, me) })
}

func (x *xanoSource) explain() *cobra.Command {
	var ask rbac.Ask
	cmd := command("explain QUESTION", `Say why the token gets a 403: its role, or its scope

		The question is about the Metadata API, and needs no store. Pass -t if it is about
		a tenant. Any check on the workspace or the tenant itself is shown as not known.`, `
		permctl xano explain release.create
		permctl xano explain update content --from me.json`, between(1, unlimited))
	x.placeFlags(cmd, &ask.PlaceName)
	datasourceFlag(cmd, &ask.Datasource)
	completeArgs(cmd, completeTopics)
	cmd.PreRunE = func(_ *cobra.Command, args []string) (err error) {
		ask.Topic, err = parseTopic(args)
		return err
	}
	return x.identityCommand(cmd, func(me *xano.Me) error {
		e, err := me.Explain(ask)
		if err != nil {
			return err
		}
		return view.XanoExplanation(x.Printer, e)
	})
}

func (x *xanoSource) bitOrderFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&x.assumeBitOrder, "assume-bit-order", false,
		"read a custom role's numbers from 1 to 14 as C=1, R=2, U=4, D=8")
}

func (x *xanoSource) read() (*xano.Client, *xano.Instance, error) {
	client, err := x.connect()
	if err != nil {
		return nil, nil, err
	}
	instance, err := client.Read(x.ctx, x.assumeBitOrder)
	if err != nil {
		return nil, nil, err
	}
	x.Warn(instance.Warnings...)
	if note := instance.ApprovalNote(); note != "" {
		x.Notef("%s", note)
	}
	return client, instance, nil
}

func (x *xanoSource) pull() *cobra.Command {
	cmd := command("pull", `Bring workspaces, tenants and the token's member into the store

		It is one ordinary write, which can be previewed and undone. It removes nothing.`, `
		permctl xano pull --dry-run
		permctl xano pull --xano-profile staging`, exactly(0))
	x.bitOrderFlag(cmd)
	return x.writes(cmd, func([]string) (write, error) {
		_, instance, err := x.read()
		if err != nil {
			return write{}, err
		}
		if len(instance.Withheld) > 0 {
			return write{}, fault.Refusedf("role %s has %s, and Xano does not say which bit is which level",
				instance.Pull.Role, english.Some(instance.Withheld, 5)).
				WithHint("Nothing was written. Pass --assume-bit-order to store them as C=1, R=2, U=4, D=8.")
		}
		for _, note := range instance.DisplayNameNotes() {
			x.Notef("%s", note)
		}
		return write{edit: instance.Pull, confirm: confirmAtTerminal}, nil
	})
}

func (x *xanoSource) verify() *cobra.Command {
	var activity bool
	var since *time.Time
	cmd := command("verify", `Exit 1 where the store and Xano differ

		It compares the workspaces, their tenants, and the token's member with their role.
		Xano has no route for other members, their roles or overrides. --activity reads
		the audit logs too, for anyone who did what the store denies them.`, `
		permctl xano verify -o json
		permctl xano verify --activity --since 14d`, exactly(0))
	x.bitOrderFlag(cmd)
	cmd.Flags().BoolVar(&activity, "activity", false, "hold each workspace's audit log against the store")
	optionalFlag(cmd.Flags(), &since, "since", "with --activity, read back to `TIME` (default 7d)", x.parsePastTime)
	return x.reads(cmd, func([]string) error {
		if since != nil && !activity {
			return usageError(cmd, "--since goes with --activity")
		}
		s, err := x.load(rbac.Everything())
		if err != nil {
			return err
		}
		if err := x.checkHasHistory("--activity"); activity && err != nil {
			return err
		}
		client, instance, err := x.read()
		if err != nil {
			return err
		}
		verdict, err := instance.Compare(s)
		if err != nil {
			return err
		}
		x.Warn(verdict.Warnings...)
		if activity {
			past := func(email rbac.Email, at time.Time) (*rbac.State, error) {
				return x.loadAt(rbac.Only(email.Ref()), backend.Moment{Time: &at})
			}
			from := *cmp.Or(since, new(x.now().AddDate(0, 0, -7)))
			if verdict.Activity, err = client.Activity(x.ctx, instance, from, s, past); err != nil {
				return err
			}
			x.Warn(verdict.Activity.Warnings...)
		}
		return exitWithAnswer(verdict.Agrees(), view.XanoVerdict(x.Printer, verdict))
	})
}
