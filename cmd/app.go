package cmd

import (
	"context"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
	"permctl/internal/output/ui"
	"permctl/internal/remote/client"
	"permctl/internal/remote/config"
	"permctl/internal/storage/accessfile"
	"permctl/internal/storage/backend"
	"permctl/internal/storage/store"
)

// app is one run of permctl.
type app struct {
	*ui.Printer
	ctx     context.Context
	version string
	now     func() time.Time

	// The flags of all commands, and --at.
	storeFlag   config.Location
	profileFlag rbac.Name
	configFlag  string
	allowHTTP   bool
	at          backend.Moment

	// These are filled as they are needed.
	config    *config.Config
	choice    config.Choice
	backend   backend.Backend
	pastState *rbac.State // under --at, the team as it was

	questionnaires map[*cobra.Command]questionnaire // for the commands that can prompt for arguments
	prompted       bool                             // some arguments were asked for
	serving        bool
	helpErr        error
	interruptOnce  sync.Once // run by an interrupt or by holdInterrupts, whichever is first
}

func (a *app) loadConfig() (err error) {
	if a.config == nil {
		a.config, err = config.Load(a.configFlag)
	}
	return err
}

func (a *app) chooseStore() (err error) {
	if err := a.loadConfig(); err != nil {
		return err
	}
	a.choice, err = a.config.Choose(a.storeFlag, a.profileFlag)
	return err
}

// ifMissing says whether a store that does not exist yet is an error, or counts as empty.
type ifMissing bool

const (
	failIfMissing  ifMissing = false
	emptyIfMissing ifMissing = true
)

// open chooses and opens the store, the first time that it is called.
func (a *app) open(missing ifMissing) error {
	if a.backend != nil {
		return nil
	}
	if err := a.chooseStore(); err != nil {
		return err
	}
	isDefault := a.choice.Reason == config.ByDefault
	opened, err := a.connect(store.Options{
		MissingIsEmpty: bool(missing) || isDefault, MakeFolder: isDefault, LongLived: a.serving,
	})
	if err == nil {
		a.backend = opened
	}
	return err
}

func (a *app) connect(options store.Options) (backend.Backend, error) {
	switch location := a.choice.Location; location.Kind {
	case config.AccessFile:
		return a.openAccessFile(location.Reveal())
	case config.PostgreSQL:
		return store.OpenPostgres(location.Reveal(), location.String(), options)
	case config.Server:
		return a.connectToServer()
	default:
		return store.OpenFile(location.Reveal(), options)
	}
}

func (a *app) openAccessFile(path string) (backend.Backend, error) {
	file, err := a.readFile(path)
	if err != nil {
		return nil, err
	}
	opened, err := accessfile.NewStore(file)
	if err != nil {
		return nil, err
	}
	a.Warn(opened.Warnings()...)
	return opened, nil
}

func (a *app) connectToServer() (_ *client.Client, err error) {
	options := client.Options{URL: a.choice.Location.Reveal(), AllowHTTP: a.allowHTTP}
	if options.CAFile, err = a.config.CAFile(a.choice); err != nil {
		return nil, err
	}
	if options.Token, options.TokenSource, err = a.config.Token(a.ctx, a.choice); err != nil {
		return nil, err
	}
	return client.New(options)
}

// token describes the token in use, or is nil for a store that takes none.
func (a *app) token() (*backend.Token, error) {
	remote, ok := a.backend.(*client.Client)
	if !ok {
		return nil, nil
	}
	token, err := remote.Whoami(a.ctx)
	if err != nil {
		return nil, err
	}
	return &token, nil
}

// accessFile returns the path of the store if that is an access file, and otherwise "".
func (a *app) accessFile() string {
	if a.choice.Location.Kind != config.AccessFile {
		return ""
	}
	return a.choice.Location.String()
}

// checkHasHistory refuses a flag that compares with the past if the store is an access file, where nothing would seem
// to have changed.
func (a *app) checkHasHistory(flag string) error {
	if a.accessFile() == "" {
		return nil
	}
	return fault.Invalidf("an access file has no history for %s", flag).WithHint("Ask the store that it is applied to.")
}

// usePager lets a command that only reads send a tall result through a pager.
func (a *app) usePager() { a.UsePager(a.holdInterrupts) }

func (a *app) close() {
	if a.backend != nil {
		_ = a.backend.Close() // all that was written is committed
	}
}

// load reads a scope, as it is now or as --at says.
func (a *app) load(scope rbac.Scope) (*rbac.State, error) {
	state, err := a.loadAt(scope, a.at)
	if err == nil && !a.at.IsNow() {
		a.pastState = state
		if a.at.Time != nil && state.Revision == 0 && a.accessFile() == "" {
			a.Warn("the store was still empty at that time")
		}
	}
	return state, err
}

func (a *app) loadAt(scope rbac.Scope, at backend.Moment) (*rbac.State, error) {
	if err := a.open(failIfMissing); err != nil {
		return nil, err
	}
	a.Progress("Reading the store")
	return a.backend.Load(a.ctx, scope, at)
}

// storeAs returns the store as a T. If this kind of store is not a T, the error names the command that
// does not work on it, and gives the hint.
func storeAs[T any](a *app, missing ifMissing, command, hint string) (T, error) {
	var none T
	if err := a.open(missing); err != nil {
		return none, err
	}
	if capable, ok := a.backend.(T); ok {
		return capable, nil
	}
	return none, fault.Invalidf("%s does not work on %s", command, a.choice.Location).WithHint("%s", hint)
}
