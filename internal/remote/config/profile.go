package config

import (
	"context"
	"os"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/base/shell"
	"permctl/internal/model/rbac"
	"permctl/internal/storage/backend"
)

// Profile is a store with a name and, for a server, the way to sign in to it.
type Profile struct {
	Name         rbac.Name      `mapstructure:"name"          yaml:"name"`
	Store        string         `mapstructure:"store"         yaml:"store"`
	Token        backend.Secret `mapstructure:"token"         yaml:"token,omitempty"`
	TokenCommand string         `mapstructure:"token_command" yaml:"token_command,omitempty"`
	CAFile       string         `mapstructure:"ca_file"       yaml:"ca_file,omitempty"`
}

// Location returns the profile's store.
func (p Profile) Location() (Location, error) {
	location, err := ParseLocation(p.Store)
	if err != nil {
		e := fault.From(err)
		e.Message = "profile " + string(p.Name) + ": " + e.Message
		return Location{}, e
	}
	return location, nil
}

// Token returns the token for the chosen server, and where it is from. A profile's token is only
// ever used with the URL that came from that profile. PERMCTL_TOKEN wins over the profile's
// token, unless PERMCTL_STORE shows that PERMCTL_TOKEN is meant for another server.
func (c *Config) Token(ctx context.Context, choice Choice) (token backend.Secret, source string, err error) {
	p := choice.Profile
	own := p.Token != "" || p.TokenCommand != ""
	if !own || !c.env.IsSet(string(storeVariable)) {
		if token, err := c.lookup(tokenVariable); token != "" || err != nil {
			return backend.Secret(strings.TrimSpace(token)), string(tokenVariable), err
		}
	}
	source = "profile " + string(p.Name)
	switch {
	case p.Token != "":
		return p.Token, source, nil
	case p.TokenCommand != "":
		token, err = p.runTokenCommand(ctx)
		return token, source, err
	}
	return "", "", fault.New(fault.Unauthenticated, "there is no token for %s", choice.Location).
		WithHint("Set %s, or use a profile that has one. An Admin makes tokens with permctl token create.",
			tokenVariable)
}

func (p Profile) runTokenCommand(ctx context.Context) (backend.Secret, error) {
	command := shell.Command(ctx, p.TokenCommand)
	command.Stderr = os.Stderr
	out, err := command.Output()
	if err != nil {
		return "", fault.New(fault.Unauthenticated, "the token command of profile %s failed: %v", p.Name, err).
			WithHint("Run it by hand: it must print the token alone.")
	}
	return backend.Secret(strings.TrimSpace(string(out))), nil
}

// CAFile returns the file of certificate authorities to trust for the chosen server, or "" for the system's.
func (c *Config) CAFile(choice Choice) (string, error) {
	if choice.Profile.CAFile != "" {
		return choice.Profile.CAFile, nil
	}
	return c.lookup(caFileVariable)
}
